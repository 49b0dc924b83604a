package dev.ridgelet.market;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;

/** One version of one closed date of a market, with its returns. Immutable. */
public final class ClosedDay {
    private static final int FORMAT = 1;

    private final DayVersion version;
    private final DayReturns returns;

    ClosedDay(DayVersion version, DayReturns returns) {
        this.version = version;
        this.returns = returns;
    }

    public LocalDate date() {
        return version.date();
    }

    /** Tells the versions of a date apart. */
    public long sequence() {
        return version.sequence();
    }

    DayVersion version() {
        return version;
    }

    DayReturns returns() {
        return returns;
    }

    /** An equal day that takes less memory beside {@code other}. */
    public ClosedDay sharingNamesWith(ClosedDay other) {
        return new ClosedDay(version, returns.sharingNamesWith(other.returns));
    }

    /** The stored form, which starts with its format version. */
    public byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        version.writeTo(out);
        returns.writeTo(out);
        return out.toBytes();
    }

    public static ClosedDay fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "closed day", FORMAT);
        return new ClosedDay(DayVersion.readFrom(in), DayReturns.readFrom(in));
    }

    static DayVersion versionOf(byte[] bytes) {
        return DayVersion.readFrom(new StoredReader(bytes, "closed day", FORMAT));
    }
}
