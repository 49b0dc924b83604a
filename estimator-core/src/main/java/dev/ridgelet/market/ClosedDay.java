package dev.ridgelet.market;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One version of one closed date of a market, with its returns. Immutable. A day is stored and passed on far more often
 * than it is read, so it is encoded once and decoded only when needed.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 */
@Internal
public final class ClosedDay {
    /** Format 2 can mark a day as retracted, and format 3 adds the details. Each is written only for a day that needs it. */
    private static final int FORMAT = 3;

    private record Content(DayReturns returns, DayDetails details) {}

    private final DayVersion version;
    private @Nullable Content content;
    private byte @Nullable [] bytes;

    ClosedDay(DayVersion version, DayReturns returns, DayDetails details) {
        this.version = version;
        content = new Content(returns, details);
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
            int format = !details().isEmpty() ? 3 : version.retracted() ? 2 : 1;
            StoredWriter out = new StoredWriter(format);
            version.writeTo(out, format);
            returns().writeTo(out);
            if (format == 3) {
                details().writeTo(out);
            }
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
        return new ClosedDay(
                version, returns().sharingNamesWith(other.returns()), details().sharingNamesWith(other.details()));
    }

    DayVersion version() {
        return version;
    }

    DayReturns returns() {
        return content().returns;
    }

    DayDetails details() {
        return content().details;
    }

    /** Whether the two would be read alike. */
    boolean saysTheSameAs(ClosedDay other) {
        return version.heldOut() == other.version.heldOut()
                && Arrays.equals(toBytes(), new ClosedDay(version, other.returns(), other.details()).toBytes());
    }

    private synchronized Content content() {
        if (content == null) {
            StoredReader in = reader(requireNonNull(bytes));
            DayVersion.readFrom(in);
            content =
                    new Content(DayReturns.readFrom(in), in.version() >= 3 ? DayDetails.readFrom(in) : DayDetails.NONE);
        }
        return content;
    }

    private static StoredReader reader(byte[] bytes) {
        return new StoredReader(bytes, "closed day", FORMAT);
    }
}
