package dev.ridgelet.app.topology.store;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.closing.MarketClock;
import dev.ridgelet.market.internal.history.Weekend;

/**
 * The stored position of one market's feed.
 *
 * @param lastHeard when a usable record last came, in epoch milliseconds; for a market that has sent none, when it was
 *     first configured. It feeds metrics only.
 */
public record MarketProgress(MarketClock clock, long lastHeard) {
    private static final int FORMAT = 1;

    public byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeDate(clock.closedThrough());
        out.writeDate(clock.completeThrough());
        out.writeBoolean(clock.weekend().tradesSaturdays());
        out.writeBoolean(clock.weekend().tradesSundays());
        out.writeLong(lastHeard);
        return out.toBytes();
    }

    public static MarketProgress fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "market progress", FORMAT);
        return new MarketProgress(
                new MarketClock(in.readDate(), in.readDate(), new Weekend(in.readBoolean(), in.readBoolean())),
                in.readLong());
    }
}
