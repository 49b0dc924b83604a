package dev.ridgelet.app.files.sheet;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.ridgelet.app.files.source.Encodings;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A JSON list of objects, as a table whose headings are the first object's fields. Nested values count as blank. */
final class JsonSheet implements Sheet {
    private static final JsonFactory JSON = new JsonFactory();

    private final Source source;
    private final JsonParser parser;
    private final Deque<Row> ready = new ArrayDeque<>();
    private List<String> headings = List.of();

    JsonSheet(Source source, Charset charset) throws IOException {
        this.source = source;
        parser = JSON.createParser(Encodings.open(source, charset));
    }

    @Override
    public @Nullable Row next() throws IOException {
        try {
            if (parser.currentToken() == null) {
                parser.nextToken();
            }
            while (ready.isEmpty()
                    && parser.getParsingContext().inArray()
                    && parser.nextToken() != JsonToken.END_ARRAY) {
                readObject();
            }
            if (ready.isEmpty() && parser.nextToken() != null) {
                throw source.error(line(), "there is more after the JSON list");
            }
            return ready.poll();
        } catch (JsonProcessingException e) {
            throw source.error(
                    line(), "the JSON is truncated or damaged: " + BadInputException.quote(e.getOriginalMessage()));
        }
    }

    private void readObject() throws IOException {
        long line = line();
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw source.error(line, "each item of the JSON list must be an object");
        }
        Map<String, String> fields = new LinkedHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            JsonToken value = parser.nextToken();
            fields.put(name, value.isScalarValue() && value != JsonToken.VALUE_NULL ? parser.getText() : "");
            parser.skipChildren();
        }
        if (headings.isEmpty()) {
            headings = List.copyOf(fields.keySet());
            ready.add(new Row(0, headings));
        }
        List<String> cells =
                headings.stream().map(name -> fields.getOrDefault(name, "")).toList();
        Optional.ofNullable(Row.of(line, cells)).ifPresent(ready::add);
    }

    private long line() {
        return parser.currentLocation().getLineNr();
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
