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
import dev.ridgelet.events.BatchedPrice;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.InstrumentFacts;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.events.ReportedPosition;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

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

    /**
     * Reads a feed's event. A row whose value is null has no return, and is left out.
     *
     * @param rowFaults hears of each row that is left out, or used in part, for a fault of its own
     * @throws SerializationException with a message that names the field at fault
     */
    static SpecificRecord read(byte[] bytes, Consumer<Fault> rowFaults) {
        JsonNode json = tree(bytes);
        String type = optional(json, "type", JsonInput::text).orElse("DailyReturn");
        String market = text(json, "market");
        LocalDate date = date(
                json,
                type.equals("CorporateAction") ? "exDate" : type.equals("InstrumentFacts") ? "date" : "tradeDate");
        Function<JsonNode, Stream<BatchedReturn>> returns = row -> row(row, "value", "return", rowFaults).stream();
        Function<JsonNode, Stream<BatchedPrice>> prices = row -> row(row, "close", "price", rowFaults).stream()
                .map(read ->
                        new BatchedPrice(read.getInstrument(), read.getValue(), read.getMarketCap(), read.getSector()));
        return switch (type) {
            case "DailyReturn" ->
                new ReturnBatch(market, date, returns.apply(json).toList());
            case "ReturnBatch" ->
                new ReturnBatch(
                        market, date, list(json, "returns").flatMap(returns).toList());
            case "DailyPrice" -> new PriceBatch(market, date, prices.apply(json).toList());
            case "PriceBatch" ->
                new PriceBatch(
                        market, date, list(json, "prices").flatMap(prices).toList());
            case "CorporateAction" ->
                new CorporateAction(
                        market,
                        date,
                        text(json, "instrument"),
                        text(json, "kind"),
                        optional(json, "ratio", JsonInput::number).orElse(null),
                        optional(json, "amount", JsonInput::number).orElse(null),
                        optional(json, "newName", JsonInput::text).orElse(null),
                        optional(json, "lastReturn", JsonInput::number).orElse(null),
                        isWithdrawn(json));
            case "InstrumentFacts" ->
                new InstrumentFacts(market, date, text(json, "name"), values(json), isWithdrawn(json));
            case "MarketClose" ->
                new MarketClose(
                        market,
                        date,
                        optional(json, "nextTradeDate", JsonInput::date).orElse(null));
            default ->
                throw new SerializationException(
                        "type must be DailyReturn, ReturnBatch, DailyPrice, PriceBatch, CorporateAction, InstrumentFacts or MarketClose; found "
                                + BadInputException.quote(type));
        };
    }

    private static boolean isWithdrawn(JsonNode json) {
        return json.hasNonNull("withdrawn")
                && field(json, "withdrawn", JsonNode::isBoolean, "true or false")
                        .asBoolean();
    }

    private static Map<String, Object> values(JsonNode json) {
        Map<String, Object> values = new LinkedHashMap<>();
        if (json.has("values") || !isWithdrawn(json)) {
            field(json, "values", JsonNode::isObject, "an object with a value for each instrument")
                    .forEachEntry((instrument, value) -> {
                        if (value.isNumber() || value.isTextual()) {
                            values.put(instrument, value.isNumber() ? (Object) value.doubleValue() : value.asText());
                        } else if (!value.isNull()) {
                            throw new SerializationException("the value of " + BadInputException.quote(instrument)
                                    + " must be a number or a string");
                        }
                    });
        }
        return values;
    }

    static OperatorCommand readCommand(byte[] bytes) {
        JsonNode json = tree(bytes);
        Function<String, Optional<String>> text = name -> optional(json, name, JsonInput::text);
        return new OperatorCommand(
                text(json, "commandId"),
                text(json, "action"),
                text(json, "issuedBy"),
                text.apply("reason").orElse(""),
                text.apply("portfolio").orElse(null),
                text.apply("rebalanceId").orElse(null),
                text.apply("instrument").orElse(null),
                text.apply("rule").orElse(null),
                text.apply("market").orElse(null),
                optional(json, "date", JsonInput::date).orElse(null),
                optional(json, "expiresAt", JsonInput::instant).orElse(null),
                optional(json, "syncTime", JsonInput::instant).orElse(null));
    }

    static Positions readReport(byte[] bytes) {
        JsonNode json = tree(bytes);
        return new Positions(
                text(json, "portfolio"),
                date(json, "date"),
                number(json, "cash"),
                list(json, "positions").map(JsonInput::position).toList(),
                optional(json, "reportedBy", JsonInput::text).orElse(""));
    }

    private static ReportedPosition position(JsonNode json) {
        String instrument = text(json, "instrument");
        try {
            return new ReportedPosition(
                    instrument,
                    optional(json, "market", JsonInput::text).orElse(null),
                    number(json, "quantity"),
                    number(json, "price"));
        } catch (SerializationException e) {
            throw new SerializationException(e.getMessage() + " for " + BadInputException.quote(instrument));
        }
    }

    private static <T> Optional<T> optional(JsonNode json, String name, BiFunction<JsonNode, String, T> read) {
        return json.hasNonNull(name) ? Optional.of(read.apply(json, name)) : Optional.empty();
    }

    private static Stream<JsonNode> list(JsonNode json, String name) {
        return field(json, name, JsonNode::isArray, "a list").valueStream();
    }

    private static JsonNode tree(byte[] bytes) {
        JsonNode json = anyTree(bytes);
        if (!json.isObject()) {
            throw new SerializationException("the value is neither Avro nor a JSON object");
        }
        return json;
    }

    /** Any JSON value, as maps, lists, strings and numbers. */
    static @Nullable Object plain(byte[] bytes) {
        return JSON.convertValue(anyTree(bytes), Object.class);
    }

    private static JsonNode anyTree(byte[] bytes) {
        try {
            return JSON.readTree(bytes);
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

    /** A row of a return or a price, which differ only in the name of their number. */
    private static Optional<BatchedReturn> row(JsonNode json, String field, String noun, Consumer<Fault> faults) {
        String instrument;
        Double value;
        try {
            instrument = text(json, "instrument");
            if (json.path(field).isNull()) {
                return Optional.empty();
            }
            value = number(json, field);
        } catch (SerializationException e) {
            String of = json.path("instrument").isTextual()
                    ? " for " + BadInputException.quote(json.path("instrument").asText())
                    : "";
            faults.accept(new Fault(Fault.Reason.UNDECODABLE, e.getMessage() + of));
            return Optional.empty();
        }
        return Optional.of(new BatchedReturn(
                instrument,
                value,
                description(json, noun, "marketCap", JsonInput::number, Fault.Reason.BAD_MARKET_CAP, faults)
                        .orElse(null),
                description(json, noun, "sector", JsonInput::text, Fault.Reason.BAD_NAME, faults)
                        .orElse(null)));
    }

    private static <T> Optional<T> description(
            JsonNode row,
            String noun,
            String name,
            BiFunction<JsonNode, String, T> read,
            Fault.Reason reason,
            Consumer<Fault> faults) {
        try {
            return optional(row, name, read);
        } catch (SerializationException e) {
            faults.accept(new Fault(
                    reason,
                    e.getMessage() + ", so the " + noun + " of " + BadInputException.quote(text(row, "instrument"))
                            + " was used without it"));
            return Optional.empty();
        }
    }

    private static Instant instant(JsonNode json, String name) {
        String text = text(json, name);
        try {
            return Instant.ofEpochMilli(Instant.parse(text).toEpochMilli());
        } catch (DateTimeParseException | ArithmeticException e) {
            throw new SerializationException(
                    name + " must be a time such as 2024-03-28T21:00:00Z; found " + BadInputException.quote(text));
        }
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
