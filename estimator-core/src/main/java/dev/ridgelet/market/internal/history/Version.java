package dev.ridgelet.market.internal.history;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.table.Fact;
import java.time.LocalDate;

/**
 * What a history needs to know of one version of a closed date, or of a fact. A correction makes a new version.
 *
 * @param sequence the place of this version among all of the market's, from 1
 * @param knownAt the date through which the market was known to be complete just before this version
 * @param late whether the market's clock had already passed the date
 * @param count how many returns it has, but for those that span a halt
 * @param heldOut whether the returns are implausible as a whole
 * @param described whether any row comes with facts of its own
 * @param retracted whether the date or the fact has been withdrawn, in which case this version has no rows
 * @param marked whether it has {@link Marks}
 * @param fact the fact's name; empty for a closed date
 */
public record Version(
        LocalDate date,
        long sequence,
        LocalDate knownAt,
        boolean late,
        int count,
        boolean heldOut,
        boolean described,
        boolean retracted,
        boolean marked,
        String fact) {
    public static Version ofRetraction(LocalDate date, long sequence, LocalDate knownAt) {
        return new Version(date, sequence, knownAt, true, 0, false, false, true, false, "");
    }

    public static Version of(Fact fact, long sequence, LocalDate knownAt) {
        return new Version(
                fact.date(), sequence, knownAt, false, 0, false, false, fact.withdrawn(), false, fact.name());
    }

    /** Whether a reader may have passed this date without seeing this version. */
    boolean isRevision() {
        return !knownAt.isBefore(date);
    }

    boolean isUsable() {
        return count > 0 && !heldOut;
    }

    void writeTo(StoredWriter out) {
        out.writeDate(date);
        out.writeLong(sequence);
        out.writeDate(knownAt);
        out.writeBoolean(late);
        out.writeInt(count);
        out.writeBoolean(heldOut);
        out.writeBoolean(described);
        out.writeBoolean(retracted);
        out.writeBoolean(marked);
        out.writeText(fact);
    }

    static Version readFrom(StoredReader in) {
        return new Version(
                in.readDate(),
                in.readLong(),
                in.readDate(),
                in.readBoolean(),
                in.readInt(),
                in.readBoolean(),
                in.readBoolean(),
                in.version() >= 2 && in.readBoolean(),
                in.version() >= 3 && in.readBoolean(),
                in.version() >= 4 ? in.readText() : "");
    }
}
