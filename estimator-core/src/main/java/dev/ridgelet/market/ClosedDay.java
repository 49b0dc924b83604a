package dev.ridgelet.market;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * One version of one closed date of a market, with its returns. Immutable. A day is stored and passed on far more often
 * than it is read, so it is encoded once and decoded only when needed.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 */
@Internal
public final class ClosedDay {
    /** Format 2 can mark a day as retracted, and is written only for such a day. */
    private static final int FORMAT = 2;

    private final DayVersion version;
    private @Nullable DayReturns returns;
    private byte @Nullable [] bytes;

    ClosedDay(DayVersion version, DayReturns returns) {
        this.version = version;
        this.returns = returns;
    }

    private ClosedDay(byte[] bytes) {
        this.version = DayVersion.readFrom(reader(bytes));
        this.bytes = bytes;
    }

    public static ClosedDay fromBytes(byte[] bytes) {
        return new ClosedDay(bytes.clone());
    }

    /** The stored form, which starts with its format version. */
    public synchronized byte[] toBytes() {
        if (bytes == null) {
            StoredWriter out = new StoredWriter(version.retracted() ? 2 : 1);
            version.writeTo(out);
            returns().writeTo(out);
            bytes = out.toBytes();
        }
        return bytes.clone();
    }

    public LocalDate date() {
        return version.date();
    }

    /** Tells the versions of a date apart. */
    public long sequence() {
        return version.sequence();
    }

    /** An equal day that takes the least memory beside {@code other}, which may be this day itself. */
    public ClosedDay sharingNamesWith(ClosedDay other) {
        return new ClosedDay(version, returns().sharingNamesWith(other.returns()));
    }

    DayVersion version() {
        return version;
    }

    synchronized DayReturns returns() {
        if (returns == null) {
            StoredReader in = reader(requireNonNull(bytes));
            DayVersion.readFrom(in);
            returns = DayReturns.readFrom(in);
        }
        return returns;
    }

    private static StoredReader reader(byte[] bytes) {
        return new StoredReader(bytes, "closed day", FORMAT);
    }
}
