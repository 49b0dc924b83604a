package dev.ridgelet.market;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The returns of one date while they can still change. */
final class OpenDay {
    private final Map<String, InstrumentReturn> rows = new LinkedHashMap<>();
    private final Set<String> refused = new HashSet<>();
    private int reported;
    private int changes;

    OpenDay(DayReturns start) {
        start.rows().forEach(this::put);
        start.refused().forEach(this::refuse);
        changes = 0;
    }

    /** Takes a return, and tells whether it changed anything. An impossible one never displaces a possible one. */
    boolean put(InstrumentReturn row) {
        if (!row.isPossible()) {
            return refuse(row.instrument());
        }
        InstrumentReturn old = rows.put(row.instrument(), row);
        boolean wasRefused = !refused.isEmpty() && refused.remove(row.instrument());
        if (old == null) {
            reported += wasRefused ? 0 : 1;
        } else {
            InstrumentReturn merged = row.over(old);
            rows.put(row.instrument(), merged);
            if (merged.equals(old) && !wasRefused) {
                return false;
            }
        }
        changes++;
        return true;
    }

    private boolean refuse(String instrument) {
        if (!refused.add(instrument)) {
            return false;
        }
        reported += rows.containsKey(instrument) ? 0 : 1;
        changes++;
        return true;
    }

    /** How many instruments have reported, counting those whose value was impossible. */
    int reported() {
        return reported;
    }

    boolean hasRoomFor(String instrument) {
        return reported < Bounds.INSTRUMENTS_PER_DAY || rows.containsKey(instrument) || refused.contains(instrument);
    }

    /** How many instruments moved by more than {@code limit}, or reported an impossible value. */
    int movedBeyond(double limit) {
        int moved = refused.size();
        for (InstrumentReturn row : rows.values()) {
            moved += Math.abs(row.value()) > limit && !refused.contains(row.instrument()) ? 1 : 0;
        }
        return moved;
    }

    boolean isChanged() {
        return changes > 0;
    }

    /** Rows that rebuild this day, if they are far fewer than the changes that led to it; otherwise none. */
    List<InstrumentReturn> compacted() {
        if (changes <= 4 * reported + 1000) {
            return List.of();
        }
        List<InstrumentReturn> all = new ArrayList<>(rows.values());
        refused.forEach(instrument -> all.add(InstrumentReturn.of(instrument, -Double.MAX_VALUE)));
        changes = all.size();
        return all;
    }

    DayReturns toReturns() {
        return DayReturns.of(rows.values(), refused);
    }
}
