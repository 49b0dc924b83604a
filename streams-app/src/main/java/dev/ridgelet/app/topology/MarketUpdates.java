package dev.ridgelet.app.topology;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.ClosedDay;
import dev.ridgelet.market.MarketUpdate;
import java.time.LocalDate;
import java.util.Optional;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/** The form of a {@link MarketUpdate} on the topic between the stages. */
final class MarketUpdates {
    private static final int FORMAT = 1;

    private MarketUpdates() {}

    static Serde<MarketUpdate> serde() {
        return Serdes.serdeFrom((topic, update) -> toBytes(update), (topic, bytes) -> fromBytes(bytes));
    }

    static byte[] toBytes(MarketUpdate update) {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeDate(update.completeThrough());
        out.writeBoolean(update.day().isPresent());
        update.day().ifPresent(day -> out.writeBytes(day.toBytes()));
        return out.toBytes();
    }

    static MarketUpdate fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "market update", FORMAT);
        LocalDate completeThrough = in.readDate();
        return new MarketUpdate(
                in.readBoolean() ? Optional.of(ClosedDay.fromBytes(in.readBytes())) : Optional.empty(),
                completeThrough);
    }
}
