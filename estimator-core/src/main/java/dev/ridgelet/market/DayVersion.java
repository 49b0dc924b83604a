package dev.ridgelet.market;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;

/**
 * What the calendar needs to know of one version of one date. A correction makes a new version.
 *
 * @param sequence the place of this version among all of the market's, from 1
 * @param knownAt the date through which the market was known to be complete just before this version
 * @param late whether the market's clock had already passed the date
 * @param count how many returns it has, but for those that span a halt
 * @param heldOut whether the returns are implausible as a whole
 * @param described whether any return comes with a market capitalisation or a sector
 * @param retracted whether an operator has withdrawn the date, in which case this version has no returns
 * @param marked whether it has {@link Marks}
 */
record DayVersion(
        LocalDate date,
        long sequence,
        LocalDate knownAt,
        boolean late,
        int count,
        boolean heldOut,
        boolean described,
        boolean retracted,
        boolean marked) {
    static DayVersion retraction(LocalDate date, long sequence, LocalDate knownAt) {
        return new DayVersion(date, sequence, knownAt, true, 0, false, false, true, false);
    }

    /** Whether a reader may have passed this date without seeing this version. */
    boolean isRevision() {
        return !knownAt.isBefore(date);
    }

    boolean isUsable() {
        return count > 0 && !heldOut;
    }

    void writeTo(StoredWriter out, int format) {
        out.writeDate(date);
        out.writeLong(sequence);
        out.writeDate(knownAt);
        out.writeBoolean(late);
        out.writeInt(count);
        out.writeBoolean(heldOut);
        out.writeBoolean(described);
        if (format >= 2) {
            out.writeBoolean(retracted);
        }
        if (format >= 3) {
            out.writeBoolean(marked);
        }
    }

    static DayVersion readFrom(StoredReader in) {
        return new DayVersion(
                in.readDate(),
                in.readLong(),
                in.readDate(),
                in.readBoolean(),
                in.readInt(),
                in.readBoolean(),
                in.readBoolean(),
                in.version() >= 2 && in.readBoolean(),
                in.version() >= 3 && in.readBoolean());
    }
}
