package dev.ridgelet.app.events;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.events.Fault.Reason;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.DailyPrice;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.InstrumentFacts;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.feed.OrderlyFeed;
import dev.ridgelet.market.internal.table.Fact;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Decodes and checks an input record. It has no effects, so a bad record is known before any state is touched. */
public record InputDecoder(Set<String> markets, Deserializer<SpecificRecord> avro) {
    public static final int MOST_BYTES = 8 << 20;

    /** Allows for any time zone, and for a clock that is somewhat off. */
    public static final int MOST_DAYS_AHEAD = 2;

    /** How far ahead a corporate action or a fact may be announced. */
    private static final int MOST_DAYS_OF_NOTICE = 731;

    /** The header by which an operator vouches for a close. Its value is who they are. */
    public static final String CONFIRMED_BY = "ridgelet.confirmed-by";

    private static final String SCHEMA_ID = "__value_schema_id";

    public Input decode(String topic, Headers headers, byte @Nullable [] key, byte @Nullable [] value, long timestamp) {
        if (value == null) {
            return rejected(Reason.TOMBSTONE, "the record has no value. To replace a return, send the new one");
        }
        if (value.length > MOST_BYTES) {
            return rejected(
                    Reason.TOO_LARGE,
                    "the value has " + value.length + " bytes, and the limit is " + MOST_BYTES + ". Split the batch");
        }
        SpecificRecord event;
        List<Fault> rowFaults = new ArrayList<>(0);
        try {
            event = isAvro(value, headers)
                    ? avro.deserialize(topic, headers, value)
                    : JsonInput.read(value, rowFaults::add);
        } catch (SerializationException e) {
            return rejected(Reason.UNDECODABLE, String.valueOf(e.getMessage()));
        }
        Batch batch = (market, date, isPriced, rows) -> check(key, market, date, timestamp)
                .orElseGet(() -> Batches.of(market, date, isPriced, rows, rowFaults));
        if (event instanceof DailyReturn one) {
            var row = new BatchedReturn(one.getInstrument(), one.getValue(), one.getMarketCap(), one.getSector());
            return batch.of(one.getMarket(), one.getTradeDate(), false, List.of(row));
        } else if (event instanceof ReturnBatch many) {
            return batch.of(many.getMarket(), many.getTradeDate(), false, many.getReturns());
        } else if (event instanceof DailyPrice one) {
            var row = new BatchedReturn(one.getInstrument(), one.getClose(), one.getMarketCap(), one.getSector());
            return batch.of(one.getMarket(), one.getTradeDate(), true, List.of(row));
        } else if (event instanceof PriceBatch many) {
            List<BatchedReturn> rows = many.getPrices().stream()
                    .map(one ->
                            new BatchedReturn(one.getInstrument(), one.getClose(), one.getMarketCap(), one.getSector()))
                    .toList();
            return batch.of(many.getMarket(), many.getTradeDate(), true, rows);
        } else if (event instanceof CorporateAction action) {
            return checkPlace(key, action.getMarket(), "exDate", action.getExDate())
                    .orElseGet(() -> announced(
                            "exDate", action.getExDate(), timestamp, Reason.BAD_ACTION, () -> action(action)));
        } else if (event instanceof InstrumentFacts facts) {
            return checkPlace(key, facts.getMarket(), "date", facts.getDate())
                    .orElseGet(() -> announced("date", facts.getDate(), timestamp, Reason.BAD_FACT, () -> fact(facts)));
        } else if (event instanceof MarketClose close) {
            return check(key, close.getMarket(), close.getTradeDate(), timestamp)
                    .orElseGet(() -> close(close));
        }
        return rejected(Reason.UNDECODABLE, event.getSchema().getName() + " is not an input event");
    }

    private interface Batch {
        Input of(String market, LocalDate date, boolean isPriced, List<BatchedReturn> rows);
    }

    /** The same for a record of the commands topic. */
    public Input decodeCommand(String topic, Headers headers, byte @Nullable [] value) {
        try {
            SpecificRecord event = read(topic, headers, value, JsonInput::readCommand);
            return event instanceof OperatorCommand command
                    ? Commands.problem(command)
                            .map(problem -> rejected(Reason.BAD_COMMAND, problem))
                            .orElse(new Input.Command(command))
                    : rejected(Reason.BAD_COMMAND, event.getSchema().getName() + " is not a command");
        } catch (SerializationException e) {
            return rejected(Reason.BAD_COMMAND, String.valueOf(e.getMessage()));
        }
    }

    /** The same for a record of the positions topic. */
    public Input decodeReport(String topic, Headers headers, byte @Nullable [] value, long timestamp) {
        try {
            SpecificRecord event = read(topic, headers, value, JsonInput::readReport);
            return event instanceof Positions report
                    ? Reports.problem(report, Instant.ofEpochMilli(timestamp))
                            .map(problem -> rejected(Reason.BAD_REPORT, problem))
                            .orElse(new Input.Report(report))
                    : rejected(Reason.BAD_REPORT, event.getSchema().getName() + " is not a report of positions");
        } catch (SerializationException e) {
            return rejected(Reason.BAD_REPORT, String.valueOf(e.getMessage()));
        }
    }

    private SpecificRecord read(
            String topic, Headers headers, byte @Nullable [] value, Function<byte[], SpecificRecord> json) {
        if (value == null || value.length > MOST_BYTES) {
            throw new SerializationException("the record has no value, or one that is too large");
        }
        return isAvro(value, headers) ? avro.deserialize(topic, headers, value) : json.apply(value);
    }

    /** A header may name a JSON schema as well, and then the value is plain JSON. */
    static boolean isAvro(byte[] value, Headers headers) {
        return headers.lastHeader(SCHEMA_ID) != null
                ? !isBracketed(value)
                : value.length > 0 && (value[0] == 0 || value[0] == (byte) 0xC3);
    }

    private static boolean isBracketed(byte[] value) {
        String text = new String(value, ISO_8859_1).strip();
        return (text.startsWith("{") && text.endsWith("}")) || (text.startsWith("[") && text.endsWith("]"));
    }

    private Optional<Input> checkPlace(byte @Nullable [] key, String market, String field, LocalDate date) {
        if (!markets.contains(market)) {
            return Optional.of(rejected(
                    Reason.UNKNOWN_MARKET,
                    "the market " + BadInputException.quote(market) + " is not in the configuration"));
        }
        if (!Arrays.equals(key, market.getBytes(UTF_8))) {
            return Optional.of(rejected(
                    Reason.KEY_MISMATCH,
                    "the key must be the market, " + market + "; found "
                            + (key == null ? "no key" : BadInputException.quote(new String(key, UTF_8)))));
        }
        if (date.isBefore(Bounds.FIRST_DATE) || date.isAfter(Bounds.LAST_DATE)) {
            return Optional.of(rejected(
                    Reason.BAD_DATE,
                    field + " " + date + " is before " + Bounds.FIRST_DATE + " or after " + Bounds.LAST_DATE));
        }
        return Optional.empty();
    }

    private Optional<Input> check(byte @Nullable [] key, String market, LocalDate date, long timestamp) {
        return checkPlace(key, market, "tradeDate", date)
                .or(() -> isAhead(date, timestamp, MOST_DAYS_AHEAD)
                        ? Optional.of(rejected(
                                Reason.FUTURE_DATE,
                                "tradeDate " + date + " is more than two days after the record's timestamp, "
                                        + dateOf(timestamp)))
                        : Optional.empty());
    }

    private static boolean isAhead(LocalDate date, long timestamp, int mostDays) {
        return date.toEpochDay() - TimeUnit.MILLISECONDS.toDays(timestamp) > mostDays;
    }

    private static LocalDate dateOf(long timestamp) {
        return LocalDate.ofEpochDay(TimeUnit.MILLISECONDS.toDays(timestamp));
    }

    /** For what may come long before its date. Its own checks throw {@link IllegalArgumentException}. */
    private static Input announced(
            String field, LocalDate date, long timestamp, Reason ifBad, Supplier<Input> checked) {
        try {
            return isAhead(date, timestamp, MOST_DAYS_OF_NOTICE)
                    ? rejected(
                            Reason.FUTURE_DATE,
                            field + " " + date + " is more than two years after the record's timestamp, "
                                    + dateOf(timestamp))
                    : checked.get();
        } catch (IllegalArgumentException e) {
            return rejected(ifBad, String.valueOf(e.getMessage()));
        }
    }

    private static Input fact(InstrumentFacts event) {
        return new Input.MarketFact(
                event.getMarket(), Fact.of(event.getName(), event.getDate(), event.getValues(), event.getWithdrawn()));
    }

    private static Input action(CorporateAction event) {
        return new Input.Corporate(
                event.getMarket(),
                InstrumentAction.of(
                        event.getExDate(),
                        event.getInstrument(),
                        event.getKind(),
                        requireNonNullElse(event.getRatio(), Double.NaN),
                        requireNonNullElse(event.getAmount(), Double.NaN),
                        requireNonNullElse(event.getLastReturn(), Double.NaN),
                        requireNonNullElse(event.getNewName(), ""),
                        event.getWithdrawn()));
    }

    private static Input close(MarketClose close) {
        Optional<LocalDate> next = Optional.ofNullable(close.getNextTradeDate());
        long gap = next.map(date -> ChronoUnit.DAYS.between(close.getTradeDate(), date))
                .orElse(1L);
        return gap >= 1 && gap <= OrderlyFeed.LONGEST_CLOSURE
                ? new Input.Close(close.getMarket(), close.getTradeDate(), next)
                : rejected(
                        Reason.BAD_DATE,
                        "nextTradeDate " + close.getNextTradeDate() + " must be 1 to " + OrderlyFeed.LONGEST_CLOSURE
                                + " days after tradeDate " + close.getTradeDate());
    }

    private static Input rejected(Reason reason, String detail) {
        return new Input.Rejected(new Fault(reason, detail));
    }
}
