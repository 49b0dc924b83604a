package dev.ridgelet.app.events;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;

/** Input events in JSON. Fields that Ridgelet does not know are ignored, so a feed may carry its own. */
final class JsonInput {
    private static final int DEEPEST = 16;
    /** Enough for the largest batch with every field; it bounds the tree that a record can make. */
    private static final int MOST_TOKENS = 20 * Bounds.INSTRUMENTS_PER_DAY;

    private static final ObjectMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(DEEPEST)
                            .maxTokenCount(MOST_TOKENS)
                            .maxNameLength(256)
                            .build())
                    // So that NaN is refused for what it is.
                    .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private JsonInput() {}

    /** @throws SerializationException with a message that names the field at fault */
    static SpecificRecord read(byte[] bytes) {
        JsonNode json = tree(bytes);
        String type = json.hasNonNull("type") ? text(json, "type") : "DailyReturn";
        String market = text(json, "market");
        LocalDate date = date(json, "tradeDate");
        return switch (type) {
            case "DailyReturn" -> {
                BatchedReturn row = row(json);
                yield new DailyReturn(
                        market, date, row.getInstrument(), row.getValue(), row.getMarketCap(), row.getSector());
            }
            case "ReturnBatch" ->
                new ReturnBatch(
                        market,
                        date,
                        field(json, "returns", JsonNode::isArray, "a list")
                                .valueStream()
                                .map(JsonInput::row)
                                .toList());
            case "MarketClose" ->
                new MarketClose(market, date, json.hasNonNull("nextTradeDate") ? date(json, "nextTradeDate") : null);
            default ->
                throw new SerializationException(
                        "type must be DailyReturn, ReturnBatch or MarketClose; found " + BadInputException.quote(type));
        };
    }

    private static JsonNode tree(byte[] bytes) {
        try {
            JsonNode json = JSON.readTree(bytes);
            if (!json.isObject()) {
                throw new SerializationException("the value is neither Avro nor a JSON object");
            }
            return json;
        } catch (StreamConstraintsException e) {
            throw new SerializationException("the JSON passes a limit: " + DEEPEST + " levels, " + MOST_TOKENS
                    + " tokens, or the length of a name or number");
        } catch (IOException e) {
            String why = e instanceof JsonProcessingException json
                    ? json.getOriginalMessage()
                    : String.valueOf(e.getMessage());
            throw new SerializationException(
                    "the value is neither Avro nor valid JSON: " + BadInputException.quote(why));
        }
    }

    private static BatchedReturn row(JsonNode json) {
        return new BatchedReturn(
                text(json, "instrument"),
                number(json, "value"),
                json.hasNonNull("marketCap") ? number(json, "marketCap") : null,
                json.hasNonNull("sector") ? text(json, "sector") : null);
    }

    private static String text(JsonNode json, String name) {
        return field(json, name, JsonNode::isTextual, "a string").asText();
    }

    private static Double number(JsonNode json, String name) {
        JsonNode value =
                field(json, name, node -> node.isNumber() || node.asText().matches("NaN|-?Infinity"), "a number");
        return value.isNumber() ? value.doubleValue() : Double.parseDouble(value.asText());
    }

    private static LocalDate date(JsonNode json, String name) {
        String text = text(json, name);
        try {
            return LocalDate.parse(text);
        } catch (DateTimeParseException e) {
            throw new SerializationException(
                    name + " must be a date such as 2024-03-28; found " + BadInputException.quote(text));
        }
    }

    private static JsonNode field(JsonNode json, String name, Predicate<JsonNode> check, String kind) {
        JsonNode value = json.path(name);
        if (!check.test(value)) {
            throw new SerializationException(name + " must be " + kind + "; found "
                    + (value.isMissingNode()
                            ? "no such field"
                            : value.isContainerNode()
                                    ? "a list or an object"
                                    : BadInputException.quote(value.toString())));
        }
        return value;
    }
}
