package dev.ridgelet.app.topology.message;

import dev.ridgelet.app.events.Fault;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Reports;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketUpdate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/**
 * What a shard reads: mostly what the first stage tells every shard about a market. A new kind does not compile until it
 * can be written, read and handled.
 */
public sealed interface ShardInput extends Forwarded
        permits ShardInput.Closed,
                ShardInput.Misrouted,
                ShardInput.Wake,
                ShardInput.Synced,
                ShardInput.Command,
                ShardInput.Report,
                Piece {
    int FORMAT = 1;

    /** The codes are part of the stored format. */
    enum Kind {
        CLOSED(0),
        MISROUTED(1),
        WAKE(2),
        RETRACTED(3),
        SYNCED(4),
        COMMAND(5),
        REPORT(6),
        PIECE(7);

        private final int code;

        Kind(int code) {
            this.code = code;
        }
    }

    /** Takes every kind of message. */
    interface Handler {
        void closed(MarketUpdate update);

        void misrouted(Misrouted misrouted);

        void wake();

        void synced(Instant time);

        void command(OperatorCommand command);

        void report(Report report);

        void piece(Piece piece);
    }

    Kind kind();

    void writeTo(StoredWriter out);

    void passTo(Handler handler);

    /** The shards that get this message, out of so many. */
    default Set<Integer> recipients(String key, int shards) {
        return IntStream.range(0, shards).boxed().collect(Collectors.toSet());
    }

    /** The market's feed has moved on, or an operator has withdrawn one of its dates. */
    record Closed(MarketUpdate update) implements ShardInput {
        @Override
        public Kind kind() {
            return update.isRetraction() ? Kind.RETRACTED : Kind.CLOSED;
        }

        /** A retraction has its date last. */
        @Override
        public void writeTo(StoredWriter out) {
            if (!update.isRetraction()) {
                out.writeDate(update.completeThrough());
            }
            out.writeOptional(update.table(), table -> out.writeBytes(table.toBytes()));
            if (update.isRetraction()) {
                out.writeDate(update.completeThrough());
            }
        }

        private static Closed readFrom(StoredReader in, boolean isRetraction) {
            Optional<LocalDate> first = isRetraction ? Optional.empty() : Optional.of(in.readDate());
            Optional<DatedTable> table = in.readOptional(() -> DatedTable.fromBytes(in.readBytes()));
            return new Closed(new MarketUpdate(table, first.orElseGet(in::readDate), isRetraction));
        }

        @Override
        public void passTo(Handler handler) {
            handler.closed(update);
        }
    }

    /** This return, and perhaps others of its date, came on the wrong partition and was not used. */
    record Misrouted(LocalDate date, String instrument) implements ShardInput {
        @Override
        public Kind kind() {
            return Kind.MISROUTED;
        }

        @Override
        public void writeTo(StoredWriter out) {
            out.writeDate(date);
            out.writeText(instrument);
        }

        @Override
        public void passTo(Handler handler) {
            handler.misrouted(this);
        }
    }

    /** A shard's message to itself, so that it has an input to start on. {@code ShardProcessor} says why. */
    record Wake(int shard) implements ShardInput {
        @Override
        public Kind kind() {
            return Kind.WAKE;
        }

        @Override
        public void writeTo(StoredWriter out) {
            out.writeInt(shard);
        }

        @Override
        public void passTo(Handler handler) {
            handler.wake();
        }

        @Override
        public Set<Integer> recipients(String key, int shards) {
            return Set.of(shard);
        }
    }

    /** The shards now have everything that the market's feed sent before a sync with this time. */
    record Synced(Instant time) implements ShardInput {
        @Override
        public Kind kind() {
            return Kind.SYNCED;
        }

        @Override
        public void writeTo(StoredWriter out) {
            out.writeLong(time.toEpochMilli());
        }

        @Override
        public void passTo(Handler handler) {
            handler.synced(time);
        }
    }

    /** A command for the portfolio that is the message's key. */
    record Command(OperatorCommand command) implements ShardInput {
        @Override
        public Kind kind() {
            return Kind.COMMAND;
        }

        @Override
        public void writeTo(StoredWriter out) {
            out.writeBytes(StoredEvent.of(command).bytes());
        }

        @Override
        public void passTo(Handler handler) {
            handler.command(command);
        }

        @Override
        public Set<Integer> recipients(String key, int shards) {
            return Set.of(Topic.partitionOf(key, shards));
        }
    }

    /** The positions of the portfolio that is the message's key, with their record's place and timestamp. */
    record Report(Positions positions, int partition, long offset, long timestamp) implements ShardInput {
        public Reports.Id id() {
            return new Reports.Id(positions.getDate(), partition, offset);
        }

        public Outcome giveTo(Portfolio portfolio) {
            return portfolio.take(id().toString(), positions.getDate(), Reports.stakes(positions), positions.getCash());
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

        @Override
        public Kind kind() {
            return Kind.REPORT;
        }

        @Override
        public void writeTo(StoredWriter out) {
            out.writeBytes(StoredEvent.of(positions).bytes());
            out.writeInt(partition);
            out.writeLong(offset);
            out.writeLong(timestamp);
        }

        @Override
        public void passTo(Handler handler) {
            handler.report(this);
        }

        @Override
        public Set<Integer> recipients(String key, int shards) {
            return Set.of(Topic.partitionOf(key, shards));
        }
    }

    @Override
    default List<OutputEvent> forTopics() {
        return List.of();
    }

    @Override
    default List<ShardInput> forShards() {
        return List.of(this);
    }

    static Serde<ShardInput> serde() {
        return Serdes.serdeFrom((topic, input) -> input.toBytes(), (topic, bytes) -> fromBytes(bytes));
    }

    default byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeInt(kind().code);
        writeTo(out);
        return out.toBytes();
    }

    /** Refuses a kind from a later release, which stops the instance and leaves the message unread. */
    static ShardInput fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "market update", FORMAT);
        int code = in.readInt();
        Kind kind = Arrays.stream(Kind.values())
                .filter(known -> known.code == code)
                .findFirst()
                .orElseThrow(() -> in.fromALaterRelease("is of kind " + code + ", which this release does not know"));
        return switch (kind) {
            case CLOSED, RETRACTED -> Closed.readFrom(in, kind == Kind.RETRACTED);
            case MISROUTED -> new Misrouted(in.readDate(), in.readText());
            case WAKE -> new Wake(in.readInt());

            case SYNCED -> new Synced(Instant.ofEpochMilli(in.readLong()));
            case REPORT ->
                new Report(StoredEvent.read(in, Positions.class), in.readInt(), in.readLong(), in.readLong());
            case PIECE -> new Piece(in.readInt(), in.readInt(), in.readInt(), in.readBytes(), Set.of());
            case COMMAND -> new Command(StoredEvent.read(in, OperatorCommand.class));
        };
    }
}
