package dev.ridgelet.market;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.LastClose;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Works out one date's returns from its closes, the closes before it and the actions in between. It needs only the closed date
 * before, so a correction is carried forward by doing the same again for each later date, until one comes out unchanged.
 */
final class Pricing {
    /** A close is forgotten after this long. Whoever then has the name is a new instrument. */
    private static final Period LONGEST_HALT = Period.ofYears(2);

    private final LocalDate date;

    private final Map<String, LastClose> lastCloses = new HashMap<>();
    private final Map<String, Double> lastReturns = new TreeMap<>();
    private final Set<String> confirmed = new HashSet<>();
    private final List<String> ignored = new ArrayList<>(0);
    private final DayReturns returnsBefore;
    /** From each name of the date before to the present one. */
    private final SortedMap<String, String> renames = new TreeMap<>();

    Pricing(LocalDate date, Optional<ClosedDay> before, ActionBook actions) {
        this.date = date;

        returnsBefore = before.map(ClosedDay::returns).orElse(DayReturns.EMPTY);
        before.ifPresent(this::readCloses);
        actions.between(before.map(ClosedDay::date).orElse(date.minusDays(1)), date)
                .forEach(this::apply);
    }

    private void readCloses(ClosedDay day) {
        DayDetails details = day.details();
        for (int i = 0; i < details.closes().size(); i++) {
            lastCloses.put(
                    details.closes().instruments()[i],
                    LastClose.of(day.date(), details.closes().values()[i]));
        }
        details.silent().forEach((name, last) -> {
            if (!last.date().isBefore(date.minus(LONGEST_HALT))) {
                lastCloses.put(name, last);
            }
        });
        details.marks().marks().keySet().stream()
                .filter(name -> details.marks().has(name, Marks.Kind.DELISTING))
                .forEach(lastCloses::remove);
    }

    private void apply(List<InstrumentAction> ofOneDate) {
        Map<String, String> step = new TreeMap<>();
        ofOneDate.stream()
                .filter(action -> action.kind() == InstrumentAction.Kind.RENAME)
                .forEach(action -> step.put(action.instrument(), action.newName()));
        // A history that is under the new name already must not make way for an instrument that is not there.
        for (String old : List.copyOf(step.keySet())) {
            String name = requireNonNull(step.get(old));
            if (!isKnown(old) && isKnown(name) && !step.containsKey(name)) {
                ignored.add(old + " to " + step.remove(old));
            }
        }
        // In a merger, the buyer may take the name of the company that it has delisted.
        Set<String> displaced = ofOneDate.stream()
                .filter(action -> action.kind() == InstrumentAction.Kind.DELISTING)
                .map(InstrumentAction::instrument)
                .filter(name -> step.containsValue(name) && !step.containsKey(name) && isKnown(name))
                .collect(Collectors.toSet());
        displaced.forEach(name -> step.put(name, Lineage.retired(name)));
        rename(step);
        for (InstrumentAction action : ofOneDate) {
            // On the day of a rename, either name will do.
            String given = action.instrument();
            boolean isNewName = step.containsValue(given)
                    && !(action.kind() == InstrumentAction.Kind.DELISTING && displaced.contains(given));
            String name = isNewName ? given : step.getOrDefault(given, given);
            switch (action.kind()) {
                case SPLIT -> lastCloses.computeIfPresent(name, (same, last) -> last.split(action.size()));
                case DIVIDEND -> lastCloses.computeIfPresent(name, (same, last) -> last.paid(action.size()));
                case DELISTING -> lastReturns.put(name, action.size());
                case CONFIRMATION -> confirmed.add(name);
                case RENAME -> {}
            }
        }
    }

    private boolean isKnown(String name) {
        return lastCloses.containsKey(name)
                || renames.containsValue(name)
                || (!renames.containsKey(name) && !Double.isNaN(returnsBefore.valueOf(name)));
    }

    /** The renames that were not carried out, in words. */
    List<String> ignored() {
        return ignored;
    }

    /** All at once, so that two instruments can swap names. */
    private void rename(Map<String, String> step) {
        Map<String, LastClose> moved = new HashMap<>();
        step.forEach(
                (old, name) -> Optional.ofNullable(lastCloses.remove(old)).ifPresent(last -> moved.put(name, last)));
        step.values().forEach(lastCloses::remove);
        lastCloses.putAll(moved);
        Set<String> renamedBefore = Set.copyOf(renames.values());
        renames.replaceAll((first, name) -> step.getOrDefault(name, name));
        step.forEach((old, name) -> {
            if (!renamedBefore.contains(old)) {
                renames.putIfAbsent(old, name);
            }
        });
        renames.entrySet().removeIf(rename -> rename.getKey().equals(rename.getValue()));
    }

    SortedMap<String, String> renames() {
        return renames;
    }

    Set<String> confirmed() {
        return confirmed;
    }

    /** How many of these closes multiply or divide the price by more than the factor. Those that were halted before {@code resumed} do not count. */
    int leaps(Collection<InstrumentReturn> closes, double factor, LocalDate resumed) {
        int leaps = 0;
        for (InstrumentReturn close : closes) {
            LastClose last = lastCloses.get(close.instrument());
            double growth = last == null || last.isLongBefore(resumed) ? 1 : 1 + last.returnAt(close.value());
            leaps += growth > factor || growth < 1 / factor ? 1 : 0;
        }
        return leaps;
    }

    /** @param marks for the halts and the delistings */
    record Result(DayReturns returns, SortedMap<String, LastClose> silent, SortedMap<String, Marks.Mark> marks) {}

    /** A return that the feed has sent as such stands, whatever the closes say. This may be called only once. */
    Result combine(DayReturns sent, DayReturns closes) {
        SortedMap<String, Marks.Mark> marks = new TreeMap<>();
        if (closes.size() == 0 && lastReturns.isEmpty() && lastCloses.isEmpty()) {
            return new Result(sent, new TreeMap<>(), marks);
        }
        Map<String, InstrumentReturn> rows = new LinkedHashMap<>();
        sent.rows().forEach(row -> rows.put(row.instrument(), row));
        for (InstrumentReturn close : closes.rows()) {
            String name = close.instrument();
            LastClose last = lastCloses.remove(name);
            if (last != null && !rows.containsKey(name) && Double.isFinite(last.returnAt(close.value()))) {
                rows.put(
                        name,
                        new InstrumentReturn(name, last.returnAt(close.value()), close.marketCap(), close.sector()));
                if (last.isLongBefore(date)) {
                    marks.put(name, new Marks.Mark(Marks.Kind.HALT, date));
                }
            }
        }
        lastReturns.forEach((name, value) -> {
            InstrumentReturn traded = rows.get(name);

            double own = traded == null ? 0 : traded.value();
            double total = own + value + own * value;
            rows.put(name, InstrumentReturn.of(name, Double.isFinite(total) ? Math.max(-1, total) : own));
            marks.put(name, new Marks.Mark(Marks.Kind.DELISTING, date));
        });
        // The move up to this date is booked, so a later close must not count it again.
        rows.keySet().forEach(lastCloses::remove);
        // A feed whose names never repeat must not make a day too large to store.
        lastCloses.entrySet().stream()
                .sorted(Comparator.comparing((Map.Entry<String, LastClose> last) ->
                                last.getValue().date())
                        .reversed()
                        .thenComparing(Map.Entry::getKey))
                .skip(Bounds.INSTRUMENTS_PER_DAY)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(lastCloses::remove);
        return new Result(
                closes.size() == 0 && marks.isEmpty() ? sent : DayReturns.of(rows.values(), sent.refused()),
                new TreeMap<>(lastCloses),
                marks);
    }
}
