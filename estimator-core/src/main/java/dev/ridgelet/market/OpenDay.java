package dev.ridgelet.market;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The returns and closes of one date while they can still change. Those on the roster go straight to their places, and need no sorting. */
final class OpenDay {
    private final Roster roster;
    private final @Nullable InstrumentReturn[] listed;
    private final Map<String, InstrumentReturn> unlisted = new HashMap<>();
    private final Set<String> refused = new HashSet<>();
    private final Map<String, InstrumentReturn> closes = new HashMap<>();
    private final ToIntFunction<Collection<InstrumentReturn>> leaps;
    private int reported;
    private int changes;

    /** @param leaps counts those of some closes that are implausibly far from the closes before */
    OpenDay(Roster roster, Optional<ClosedDay> start, ToIntFunction<Collection<InstrumentReturn>> leaps) {
        this.roster = roster;
        this.leaps = leaps;
        listed = new InstrumentReturn[roster.names().length];
        start.ifPresent(day -> {
            DayReturns sent = day.details().sent().orElse(day.returns());
            sent.rows().forEach(this::put);
            sent.refused().forEach(this::refuse);
            day.details().closes().rows().forEach(close -> put(ClosingPrice.ofRow(close)));
        });
        changes = 0;
    }

    /** Takes a close, and tells whether it changed anything. */
    boolean put(ClosingPrice price) {
        // A backfill can hold millions of closes open, and names outweigh the numbers.
        int place = roster.placeOf(price.instrument());
        String name = place < 0 ? price.instrument().intern() : roster.names()[place];
        InstrumentReturn old = closes.get(name);
        InstrumentReturn row = new InstrumentReturn(name, price.close(), price.marketCap(), price.sector());
        reported += has(name) || refused.contains(name) ? 0 : 1;
        closes.put(name, old == null ? row : row.over(old));
        boolean changed = old == null || !old.equals(closes.get(name));
        changes += changed ? 1 : 0;
        return changed;
    }

    /** Takes a return, and tells whether it changed anything. An impossible one never displaces a possible one. */
    boolean put(InstrumentReturn row) {
        if (!row.isPossible()) {
            return refuse(row.instrument());
        }
        InstrumentReturn old = replace(row);
        boolean wasRefused = !refused.isEmpty() && refused.remove(row.instrument());
        if (old == null) {
            reported += wasRefused || closes.containsKey(row.instrument()) ? 0 : 1;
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

    /** Whether the instrument has a return or a close. */
    boolean has(String instrument) {
        return hasReturn(instrument) || closes.containsKey(instrument);
    }

    private boolean hasReturn(String instrument) {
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

    /** How many instruments have a return or a close. */
    int count() {
        return reported
                - (int) refused.stream().filter(instrument -> !has(instrument)).count();
    }

    /** How many instruments have a return beyond {@code limit}, last reported an impossible one, or have a close that leaps. */
    int movedBeyond(double limit) {
        int moved = refused.size() + leapingCloses();
        for (InstrumentReturn row : listed) {
            moved += row != null && isBeyond(row, limit) ? 1 : 0;
        }
        for (InstrumentReturn row : unlisted.values()) {
            moved += isBeyond(row, limit) ? 1 : 0;
        }
        return moved;
    }

    int leapingCloses() {
        return closes.isEmpty()
                ? 0
                : leaps.applyAsInt(closes.values().stream()
                        .filter(close -> !hasReturn(close.instrument()) && !refused.contains(close.instrument()))
                        .toList());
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

    /** Starts the date's journal afresh if it has far more changes than rows, and tells whether it did. */
    boolean compact(LocalDate date, DayCloser.Listener listener) {
        if (changes <= 4 * reported + 1000) {
            return false;
        }
        List<InstrumentReturn> all = rows();
        refused.forEach(instrument -> all.add(InstrumentReturn.of(instrument, -Double.MAX_VALUE)));
        changes = all.size() + closes.size();
        listener.forget(date);
        journal(date, all, listener);
        return true;
    }

    void journal(LocalDate date, List<InstrumentReturn> returns, DayCloser.Listener listener) {
        if (!returns.isEmpty()) {
            listener.journal(date, returns);
        }
        if (!closes.isEmpty()) {
            listener.journalPrices(
                    date, toCloses().rows().stream().map(ClosingPrice::ofRow).toList());
        }
    }

    DayReturns toCloses() {
        return closes.isEmpty() ? DayReturns.EMPTY : DayReturns.of(closes.values(), List.of());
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
