package dev.ridgelet.market.internal.history;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What sets some instruments of a closed date apart.
 *
 * @param marks by the names of that date
 * @param renames by the old names; they all take effect at once, before the date's returns
 */
public record Marks(SortedMap<String, Mark> marks, SortedMap<String, Rename> renames) {
    public static final Marks NONE = new Marks(Collections.emptySortedMap(), Collections.emptySortedMap());

    /** How a return is treated. Estimation leaves out all but the last. */
    public enum Kind {
        /** It spans a long halt. A holding takes it. */
        HALT,
        /** It is the instrument's last. A holding takes it, and the name is free afterwards. */
        DELISTING,
        /** It is held as suspect. No holding takes it, and the instrument is not traded. */
        SUSPECT,
        /** It undoes an earlier move. A holding takes it, which leaves it with the two together, but the instrument is not traded. */
        REVERSAL,
        /**
         * It is that of the closes alone, which speak against an action. The instrument is not traded until the next close, since
         * that shows the action if this one was only stale.
         */
        WITHHELD
    }

    /** How a return is treated, since the first date whose return is concerned. */
    public record Mark(Kind kind, LocalDate since) {
        boolean barsTrading() {
            return kind == Kind.SUSPECT || kind == Kind.REVERSAL || kind == Kind.WITHHELD;
        }

        boolean isLeftOut() {
            return kind != Kind.WITHHELD;
        }
    }

    /** A new name, with the sequence of the first version which had it. */
    public record Rename(String newName, long sequence) {}

    public boolean isEmpty() {
        return marks.isEmpty() && renames.isEmpty();
    }

    /** What is left of them once a later date has closed. */
    Marks lasting() {
        SortedMap<String, Mark> lasting = new TreeMap<>(marks);
        lasting.values().removeIf(mark -> !mark.isLeftOut());
        return new Marks(lasting, renames);
    }

    /** Whether every name goes on standing for the same instrument. */
    boolean isSteady() {
        return renames.isEmpty() && marks.values().stream().noneMatch(mark -> mark.kind == Kind.DELISTING);
    }

    public boolean has(String instrument, Kind kind) {
        Mark mark = marks.get(instrument);
        return mark != null && mark.kind == kind;
    }

    /** What the instrument that had this name before the date is called on it; empty if another one has taken its name. */
    Optional<String> nameAfter(String before) {
        Rename rename = renames.get(before);
        return rename != null
                ? Optional.of(rename.newName)
                : Optional.of(before).filter(name -> formerName(name).isEmpty());
    }

    /** The reverse; empty for a new instrument that uses a name which was given up. */
    Optional<String> nameBefore(String after) {
        return formerName(after).or(() -> Optional.of(after).filter(name -> !renames.containsKey(name)));
    }

    private Optional<String> formerName(String name) {
        return renames.isEmpty()
                ? Optional.empty()
                : renames.entrySet().stream()
                        .filter(rename -> rename.getValue().newName.equals(name))
                        .map(Map.Entry::getKey)
                        .findFirst();
    }

    void writeTo(StoredWriter out) {
        out.writeMap(marks, mark -> {
            out.writeText(mark.kind.name());
            out.writeDate(mark.since);
        });
        out.writeMap(renames, rename -> {
            out.writeText(rename.newName);
            out.writeLong(rename.sequence);
        });
    }

    static Marks readFrom(StoredReader in) {
        return new Marks(
                new TreeMap<>(in.readMap(() -> new Mark(Kind.valueOf(in.readText()), in.readDate()))),
                new TreeMap<>(in.readMap(() -> new Rename(in.readText(), in.readLong()))));
    }
}
