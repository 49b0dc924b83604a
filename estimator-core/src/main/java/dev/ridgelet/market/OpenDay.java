package dev.ridgelet.market;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The returns of one date while they can still change. Those on the roster go straight to their places, and need no sorting. */
final class OpenDay {
    private final Roster roster;
    private final @Nullable InstrumentReturn[] listed;
    private final Map<String, InstrumentReturn> unlisted = new HashMap<>();
    private final Set<String> refused = new HashSet<>();
    private int reported;
    private int changes;

    OpenDay(Roster roster, DayReturns start) {
        this.roster = roster;
        listed = new InstrumentReturn[roster.names().length];
        start.rows().forEach(this::put);
        start.refused().forEach(this::refuse);
        changes = 0;
    }

    /** Takes a return, and tells whether it changed anything. An impossible one never displaces a possible one. */
    boolean put(InstrumentReturn row) {
        if (!row.isPossible()) {
            return refuse(row.instrument());
        }
        InstrumentReturn old = replace(row);
        boolean wasRefused = !refused.isEmpty() && refused.remove(row.instrument());
        if (old == null) {
            reported += wasRefused ? 0 : 1;
        } else {
            InstrumentReturn merged = row.over(old);
            replace(merged);
            if (merged.equals(old) && !wasRefused) {
                return false;
            }
        }
        changes++;
        return true;
    }

    private @Nullable InstrumentReturn replace(InstrumentReturn row) {
        int place = roster.placeOf(row.instrument());
        if (place < 0) {
            return unlisted.put(row.instrument(), row);
        }
        InstrumentReturn old = listed[place];
        listed[place] = row;
        return old;
    }

    private boolean has(String instrument) {
        int place = roster.placeOf(instrument);
        return place < 0 ? unlisted.containsKey(instrument) : listed[place] != null;
    }

    /** Sorted by instrument. */
    List<InstrumentReturn> rows() {
        List<InstrumentReturn> rows = new ArrayList<>(reported);
        for (InstrumentReturn row : listed) {
            if (row != null) {
                rows.add(row);
            }
        }
        if (!unlisted.isEmpty()) {
            rows.addAll(unlisted.values());
            rows.sort(Comparator.comparing(InstrumentReturn::instrument));
        }
        return rows;
    }

    private boolean refuse(String instrument) {
        if (!refused.add(instrument)) {
            return false;
        }
        reported += has(instrument) ? 0 : 1;
        changes++;
        return true;
    }

    /** How many instruments have reported, counting those whose value was impossible. */
    int reported() {
        return reported;
    }

    /** How many instruments have a return. */
    int count() {
        return reported
                - (int) refused.stream().filter(instrument -> !has(instrument)).count();
    }

    /** How many instruments moved by more than {@code limit}, or last reported an impossible value. */
    int movedBeyond(double limit) {
        int moved = refused.size();
        for (InstrumentReturn row : listed) {
            moved += row != null && isBeyond(row, limit) ? 1 : 0;
        }
        for (InstrumentReturn row : unlisted.values()) {
            moved += isBeyond(row, limit) ? 1 : 0;
        }
        return moved;
    }

    private boolean isBeyond(InstrumentReturn row, double limit) {
        return Math.abs(row.value()) > limit && !refused.contains(row.instrument());
    }

    boolean hasRoomFor(String instrument) {
        return reported < Bounds.INSTRUMENTS_PER_DAY || has(instrument) || refused.contains(instrument);
    }

    boolean isChanged() {
        return changes > 0;
    }

    /** Rows that rebuild this day, if they are far fewer than the changes that led to it; otherwise none. */
    List<InstrumentReturn> compacted() {
        if (changes <= 4 * reported + 1000) {
            return List.of();
        }
        List<InstrumentReturn> all = rows();
        refused.forEach(instrument -> all.add(InstrumentReturn.of(instrument, -Double.MAX_VALUE)));
        changes = all.size();
        return all;
    }

    DayReturns toReturns() {
        List<InstrumentReturn> rows = rows();
        return unlisted.isEmpty() && rows.size() == listed.length
                ? DayReturns.of(roster.names(), rows, refused)
                : DayReturns.of(namesOf(rows), rows, refused);
    }

    /** The roster's own strings where it has them, since names outweigh the numbers in memory. */
    private String[] namesOf(List<InstrumentReturn> rows) {
        String[] names = new String[rows.size()];
        for (int i = 0; i < names.length; i++) {
            int place = roster.placeOf(rows.get(i).instrument());
            names[i] = place < 0 ? rows.get(i).instrument() : roster.names()[place];
        }
        return names;
    }
}
