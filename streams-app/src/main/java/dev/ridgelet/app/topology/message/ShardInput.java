package dev.ridgelet.app.topology.message;

import dev.ridgelet.app.events.Fault;
import dev.ridgelet.app.events.Forwarded;
import dev.ridgelet.app.events.Reports;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/** What a shard reads: mostly what the first stage tells every shard about a market. */
public sealed interface ShardInput extends Forwarded {
    int FORMAT = 1;

    // The codes of the kinds, which are part of the stored format.
    int CLOSED = 0;
    int MISROUTED = 1;
    int WAKE = 2;
    int RETRACTED = 3;
    int SYNCED = 4;
    int COMMAND = 5;
    int REPORT = 6;
    int PIECE = 7;
    int ANNOUNCED = 8;

    /** The market's feed has moved on, or an operator has withdrawn one of its dates. */
    record Closed(MarketUpdate update) implements ShardInput {}

    /** The market has taken or withdrawn a corporate action. */
    record Announced(InstrumentAction action) implements ShardInput {}

    /** This return, and perhaps others of its date, came on the wrong partition and was not used. */
    record Misrouted(LocalDate date, String instrument) implements ShardInput {}

    /** A shard's message to itself, so that it has an input to start on. {@code ShardProcessor} says why. */
    record Wake(int shard) implements ShardInput {}

    /** The shards now have everything that the market's feed sent before a sync with this time. */
    record Synced(Instant time) implements ShardInput {}

    /** A command for the portfolio that is the message's key. */
    record Command(OperatorCommand command) implements ShardInput {}

    /** The positions of the portfolio that is the message's key, with their record's place and timestamp. */
    record Report(Positions positions, int partition, long offset, long timestamp) implements ShardInput {
        public Reports.Id id() {
            return new Reports.Id(positions.getDate(), partition, offset);
        }

        public Outcome giveTo(Portfolio portfolio) {
            Cash balances = Cash.of(positions.getBalances());
            boolean converts =
                    !portfolio.mandate().get(PortfolioSettings.CURRENCY).isEmpty()
                            && !positions.getBalances().isEmpty();
            Outcome outcome = portfolio.take(
                    id().toString(),
                    positions.getDate(),
                    Reports.stakes(positions),
                    converts ? balances : Cash.of(positions.getCash()),
                    Optional.ofNullable(positions.getFlow()));
            return balances.unconverted(positions.getCash())
                    .filter(any -> !converts && outcome.isDone())
                    .map(words -> new Outcome(
                            true,
                            outcome.message() + " Note that " + words + ".",
                            outcome.instrument(),
                            outcome.rebalanceId(),
                            outcome.table(),
                            outcome.events()))
                    .orElse(outcome);
        }

        /** For a report that its portfolio refuses. The value is in single-object encoding, however it was sent. */
        public DeadLetter toDeadLetter(String topic, String detail) {
            return new DeadLetter(
                    Fault.Reason.BAD_REPORT.name(),
                    detail,
                    topic,
                    partition,
                    offset,
                    Instant.ofEpochMilli(timestamp),
                    null,
                    ByteBuffer.wrap(StoredEvent.of(positions).bytes()),
                    false);
        }
    }

    /** The shards that get this message, out of so many. */
    default Set<Integer> recipients(String key, int shards) {
        if (this instanceof Wake wake) {
            return Set.of(wake.shard);
        } else if (this instanceof Piece piece) {
            return piece.shards();
        } else if (this instanceof Command || this instanceof Report) {
            return Set.of(Topic.partitionOf(key, shards));
        }
        return IntStream.range(0, shards).boxed().collect(Collectors.toSet());
    }

    static Serde<ShardInput> serde() {
        return Serdes.serdeFrom((topic, input) -> input.toBytes(), (topic, bytes) -> fromBytes(bytes));
    }

    default byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        if (this instanceof Closed closed && closed.update.isRetraction()) {
            out.writeInt(RETRACTED);
            out.writeOptional(closed.update.table(), table -> out.writeBytes(table.toBytes()));
            out.writeDate(closed.update.completeThrough());
        } else if (this instanceof Closed closed) {
            out.writeInt(CLOSED);
            out.writeDate(closed.update.completeThrough());
            out.writeOptional(closed.update.table(), table -> out.writeBytes(table.toBytes()));
        } else if (this instanceof Misrouted misrouted) {
            out.writeInt(MISROUTED);
            out.writeDate(misrouted.date);
            out.writeText(misrouted.instrument);
        } else if (this instanceof Announced announced) {
            out.writeInt(ANNOUNCED);
            Adjustment.of(announced.action).writeTo(out);
            out.writeBoolean(announced.action.withdrawn());
        } else if (this instanceof Wake wake) {
            out.writeInt(WAKE);
            out.writeInt(wake.shard);
        } else if (this instanceof Synced synced) {
            out.writeInt(SYNCED);
            out.writeLong(synced.time.toEpochMilli());
        } else if (this instanceof Command sent) {
            out.writeInt(COMMAND);
            out.writeBytes(StoredEvent.of(sent.command).bytes());
        } else if (this instanceof Report report) {
            out.writeInt(REPORT);
            out.writeBytes(StoredEvent.of(report.positions).bytes());
            out.writeInt(report.partition);
            out.writeLong(report.offset);
            out.writeLong(report.timestamp);
        } else if (this instanceof Piece piece) {
            out.writeInt(PIECE);
            out.writeInt(piece.source());
            out.writeInt(piece.index());
            out.writeInt(piece.count());
            out.writeBytes(piece.bytes());
        }
        return out.toBytes();
    }

    /** Refuses a kind from a later release, which stops the instance and leaves the message unread. */
    static ShardInput fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "market update", FORMAT);
        int code = in.readInt();
        Supplier<Optional<DatedTable>> table = () -> in.readOptional(() -> DatedTable.fromBytes(in.readBytes()));
        return switch (code) {
            case CLOSED -> {
                LocalDate completeThrough = in.readDate();
                yield new Closed(new MarketUpdate(table.get(), completeThrough, false));
            }
            case RETRACTED -> new Closed(new MarketUpdate(table.get(), in.readDate(), true));
            case MISROUTED -> new Misrouted(in.readDate(), in.readText());
            case ANNOUNCED -> new Announced(Adjustment.readFrom(in).toAction(in.readBoolean()));
            case WAKE -> new Wake(in.readInt());

            case SYNCED -> new Synced(Instant.ofEpochMilli(in.readLong()));
            case REPORT ->
                new Report(StoredEvent.read(in, Positions.class), in.readInt(), in.readLong(), in.readLong());
            case PIECE -> new Piece(in.readInt(), in.readInt(), in.readInt(), in.readBytes(), Set.of());
            case COMMAND -> new Command(StoredEvent.read(in, OperatorCommand.class));
            default -> throw in.fromALaterRelease("is of kind " + code + ", which this release does not know");
        };
    }

    /**
     * Part of a message that is too large for one record.
     *
     * @param source the first stage's partition. Its pieces come in order, but others' may come between them.
     * @param shards those that get the whole message. They only route the piece, and are not written.
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Piece(int source, int index, int count, byte[] bytes, Set<Integer> shards) implements ShardInput {
        /** The message itself if it fits, and otherwise its pieces. */
        public static List<ShardInput> of(
                ShardInput message, int pieceBytes, int source, Supplier<Set<Integer>> shards) {
            byte[] whole = message.toBytes();
            if (whole.length <= pieceBytes) {
                return List.of(message);
            }
            List<byte[]> parts = cut(whole, pieceBytes);
            return IntStream.range(0, parts.size())
                    .<ShardInput>mapToObj(
                            index -> new Piece(source, index, parts.size(), parts.get(index), shards.get()))
                    .toList();
        }

        public static List<byte[]> cut(byte[] whole, int pieceBytes) {
            return IntStream.iterate(0, from -> from < whole.length, from -> from + pieceBytes)
                    .mapToObj(from -> Arrays.copyOfRange(whole, from, Math.min(whole.length, from + pieceBytes)))
                    .toList();
        }
    }
}
