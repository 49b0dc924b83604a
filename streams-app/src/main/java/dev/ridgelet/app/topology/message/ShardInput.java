package dev.ridgelet.app.topology.message;

import dev.ridgelet.app.topology.ShardProcessor;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.ClosedDay;
import dev.ridgelet.market.MarketUpdate;
import java.time.LocalDate;
import java.util.Optional;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/** What a shard reads: mostly what the first stage tells every shard about a market. */
public sealed interface ShardInput {
    int FORMAT = 1;
    int CLOSED = 0;
    int MISROUTED = 1;
    int WAKE = 2;

    /** The market's feed has moved on. */
    record Closed(MarketUpdate update) implements ShardInput {}

    /** This return, and perhaps others of its date, came on the wrong partition and was not used. */
    record Misrouted(LocalDate date, String instrument) implements ShardInput {}

    /** A shard's word to itself, so that it has an input to start on. {@link ShardProcessor} says why. */
    record Wake(int shard) implements ShardInput {}

    static Serde<ShardInput> serde() {
        return Serdes.serdeFrom((topic, input) -> input.toBytes(), (topic, bytes) -> fromBytes(bytes));
    }

    default byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        if (this instanceof Closed closed) {
            out.writeInt(CLOSED);
            out.writeDate(closed.update.completeThrough());
            out.writeBoolean(closed.update.day().isPresent());
            closed.update.day().ifPresent(day -> out.writeBytes(day.toBytes()));
        } else if (this instanceof Misrouted misrouted) {
            out.writeInt(MISROUTED);
            out.writeDate(misrouted.date);
            out.writeText(misrouted.instrument);
        } else if (this instanceof Wake wake) {
            out.writeInt(WAKE);
            out.writeInt(wake.shard);
        }
        return out.toBytes();
    }

    static ShardInput fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "market update", FORMAT);
        int kind = in.readInt();
        if (kind == WAKE) {
            return new Wake(in.readInt());
        }
        LocalDate date = in.readDate();
        return kind == CLOSED
                ? new Closed(new MarketUpdate(
                        in.readBoolean() ? Optional.of(ClosedDay.fromBytes(in.readBytes())) : Optional.empty(), date))
                : new Misrouted(date, in.readText());
    }
}
