package dev.ridgelet.app.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.events.Fault.Reason;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.OrderlyFeed;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Decodes and checks an input record. It has no effects, so a bad record is known before any state is touched. */
public final class InputDecoder {
    public static final int MOST_BYTES = 8 << 20;

    /** Allows for any time zone, and for a clock that is somewhat off. */
    public static final int MOST_DAYS_AHEAD = 2;

    /** The header by which an operator vouches for a close. Its value is who they are. */
    public static final String CONFIRMED_BY = "ridgelet.confirmed-by";

    private final Set<String> markets;
    private final Deserializer<SpecificRecord> avro;

    public InputDecoder(Set<String> markets, Deserializer<SpecificRecord> avro) {
        this.markets = markets;
        this.avro = avro;
    }

    public Input decode(String topic, byte @Nullable [] key, byte @Nullable [] value, long timestamp) {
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
            event = isAvro(value) ? avro.deserialize(topic, value) : JsonInput.read(value, rowFaults::add);
        } catch (SerializationException e) {
            return rejected(Reason.UNDECODABLE, String.valueOf(e.getMessage()));
        }
        if (event instanceof DailyReturn one) {
            return check(key, one.getMarket(), one.getTradeDate(), timestamp)
                    .orElseGet(() -> returns(
                            one.getMarket(),
                            one.getTradeDate(),
                            List.of(new BatchedReturn(
                                    one.getInstrument(), one.getValue(), one.getMarketCap(), one.getSector())),
                            rowFaults));
        } else if (event instanceof ReturnBatch batch) {
            return check(key, batch.getMarket(), batch.getTradeDate(), timestamp)
                    .orElseGet(() -> returns(batch.getMarket(), batch.getTradeDate(), batch.getReturns(), rowFaults));
        } else if (event instanceof MarketClose close) {
            return check(key, close.getMarket(), close.getTradeDate(), timestamp)
                    .orElseGet(() -> close(close));
        }
        return rejected(Reason.UNDECODABLE, event.getSchema().getName() + " is not an input event");
    }

    /** The same for a record of the commands topic. */
    public Input decodeCommand(String topic, byte @Nullable [] value) {
        return decodeOnly(
                OperatorCommand.class,
                "a command",
                topic,
                value,
                JsonInput::readCommand,
                Reason.BAD_COMMAND,
                command -> Commands.problem(command)
                        .map(problem -> rejected(Reason.BAD_COMMAND, problem))
                        .orElseGet(() -> new Input.Command(command)));
    }

    /** The same for a record of the positions topic. */
    public Input decodeReport(String topic, byte @Nullable [] value, long timestamp) {
        return decodeOnly(
                Positions.class,
                "a report of positions",
                topic,
                value,
                JsonInput::readReport,
                Reason.BAD_REPORT,
                report -> Reports.problem(report, Instant.ofEpochMilli(timestamp))
                        .map(problem -> rejected(Reason.BAD_REPORT, problem))
                        .orElseGet(() -> new Input.Report(report)));
    }

    private <T extends SpecificRecord> Input decodeOnly(
            Class<T> type,
            String noun,
            String topic,
            byte @Nullable [] value,
            Function<byte[], T> json,
            Reason reason,
            Function<T, Input> check) {
        if (value == null || value.length > MOST_BYTES) {
            return rejected(reason, "the record has no value, or one that is too large");
        }
        try {
            SpecificRecord event = isAvro(value) ? avro.deserialize(topic, value) : json.apply(value);
            return type.isInstance(event)
                    ? check.apply(type.cast(event))
                    : rejected(reason, event.getSchema().getName() + " is not " + noun);
        } catch (SerializationException e) {
            return rejected(reason, String.valueOf(e.getMessage()));
        }
    }

    private static boolean isAvro(byte[] value) {
        return value.length > 0 && (value[0] == 0 || value[0] == (byte) 0xC3);
    }

    private Optional<Input> check(byte @Nullable [] key, String market, LocalDate date, long timestamp) {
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
                    "tradeDate " + date + " is before " + Bounds.FIRST_DATE + " or after " + Bounds.LAST_DATE));
        }
        LocalDate sent = LocalDate.ofEpochDay(TimeUnit.MILLISECONDS.toDays(timestamp));
        return date.toEpochDay() - sent.toEpochDay() > MOST_DAYS_AHEAD
                ? Optional.of(rejected(
                        Reason.FUTURE_DATE,
                        "tradeDate " + date + " is more than two days after the record's timestamp, " + sent))
                : Optional.empty();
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

    /** A batch means the same as its rows sent singly, so a bad row costs only itself. */
    private static Input returns(String market, LocalDate date, List<BatchedReturn> batch, List<Fault> faults) {
        if (batch.size() > Bounds.INSTRUMENTS_PER_DAY) {
            return rejected(
                    Reason.TOO_MANY_INSTRUMENTS,
                    "the batch has " + batch.size() + " returns, and the limit is " + Bounds.INSTRUMENTS_PER_DAY);
        }
        long sent = batch.size()
                + faults.stream()
                        .filter(fault -> fault.reason() == Reason.UNDECODABLE)
                        .count();
        List<InstrumentReturn> rows = new ArrayList<>(batch.size());
        for (BatchedReturn row : batch) {
            row(row, rows::add).ifPresent(faults::add);
        }
        Optional<Fault> fault = faults.stream()
                .findFirst()
                .map(first -> sent == 1
                        ? first
                        : new Fault(
                                first.reason(),
                                faults.size() + " of " + sent + " returns are at fault, and the others were used: "
                                        + Phrases.list(faults.stream()
                                                .map(Fault::detail)
                                                .toList())));
        return new Input.Returns(market, date, rows, fault);
    }

    private static Optional<Fault> row(BatchedReturn row, Consumer<InstrumentReturn> rows) {
        String name = row.getInstrument();
        Optional<String> badName = Bounds.nameProblem(name);
        if (badName.isPresent()) {
            return fault(Reason.BAD_NAME, "the instrument " + BadInputException.quote(name) + " " + badName.get());
        }
        if (!Double.isFinite(row.getValue())) {
            return fault(Reason.NOT_FINITE, "the return of " + name + " is " + row.getValue());
        }
        Double cap = row.getMarketCap();
        String sector = requireNonNullElse(row.getSector(), "");
        boolean badCap = cap != null && !(cap > 0 && Double.isFinite(cap));
        Optional<String> badSector = sector.isEmpty() ? Optional.empty() : Bounds.nameProblem(sector);
        InstrumentReturn usable = new InstrumentReturn(
                name, row.getValue(), cap == null || badCap ? Double.NaN : cap, badSector.isPresent() ? "" : sector);
        rows.accept(usable);
        if (!usable.isPossible()) {
            return fault(Reason.BELOW_MINUS_ONE, "the return of " + name + " is " + row.getValue() + ", below -1");
        }
        return badCap
                ? fault(
                        Reason.BAD_MARKET_CAP,
                        "the marketCap of " + name + " is " + cap + ", so its return was used without it")
                : badSector.map(problem -> new Fault(
                        Reason.BAD_NAME,
                        "the sector of " + name + " " + problem + ", so its return was used without it"));
    }

    private static Optional<Fault> fault(Reason reason, String detail) {
        return Optional.of(new Fault(reason, detail));
    }

    private static Input rejected(Reason reason, String detail) {
        return new Input.Rejected(new Fault(reason, detail));
    }
}
