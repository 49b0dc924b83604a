package dev.ridgelet.app.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ridgelet.events.DeadLetter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Events as a person would write them: ISO dates, no union wrappers, and the event's name under "type". */
public final class PlainJson {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private PlainJson() {}

    public static ObjectNode of(SpecificRecord event) {
        ObjectNode json = NODES.objectNode().put("type", event.getSchema().getName());
        json.setAll(fields(event));
        if (event instanceof DeadLetter letter) {
            // The bytes themselves are in Base64, which nobody can read at a glance.
            text(letter.getKey()).ifPresent(text -> json.put("keyText", text));
            text(letter.getValue()).ifPresent(text -> json.put("valueText", text));
        }
        return json;
    }

    private static ObjectNode fields(SpecificRecord record) {
        ObjectNode json = NODES.objectNode();
        record.getSchema().getFields().forEach(field -> json.set(field.name(), node(record.get(field.pos()))));
        return json;
    }

    private static JsonNode node(@Nullable Object value) {
        if (value == null) {
            return NODES.nullNode();
        } else if (value instanceof SpecificRecord record) {
            return fields(record);
        } else if (value instanceof List<?> list) {
            return NODES.arrayNode().addAll(list.stream().map(PlainJson::node).toList());
        } else if (value instanceof Map<?, ?> map) {
            Map<String, JsonNode> sorted = new TreeMap<>();
            map.forEach((key, item) -> sorted.put(key.toString(), node(item)));
            return NODES.objectNode().setAll(sorted);
        } else if (value instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            return NODES.binaryNode(bytes);
        } else if (value instanceof Double number) {
            return NODES.numberNode(number);
        } else if (value instanceof Number number) {
            return NODES.numberNode(number.longValue());
        }
        return value instanceof Boolean flag ? NODES.booleanNode(flag) : NODES.textNode(value.toString());
    }

    private static Optional<String> text(@Nullable ByteBuffer bytes) {
        try {
            return bytes == null
                    ? Optional.empty()
                    : Optional.of(UTF_8.newDecoder().decode(bytes.duplicate()).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }
}
