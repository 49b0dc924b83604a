package dev.ridgelet.market.internal.pricing;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.Lineage;
import dev.ridgelet.market.internal.history.Marks;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Draft;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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

    private final DayReturns returnsBefore;
    /** From each name of the date before to the present one. */
    final SortedMap<String, String> renames = new TreeMap<>();

    /** The renames that were not carried out, in words. */
    final List<String> ignored = new ArrayList<>(0);

    final Set<String> confirmed = new HashSet<>();

    final List<Adjustment> adjustments = new ArrayList<>(0);

    Pricing(LocalDate date, Optional<DatedTable> before, ActionBook actions) {
        this.date = date;

        returnsBefore = before.map(DatedTable::returns).orElse(DayReturns.EMPTY);
        before.ifPresent(this::readCloses);
        actions.between(before.map(day -> day.version().date()).orElse(date.minusDays(1)), date)
                .forEach(this::apply);
    }

    private void readCloses(DatedTable day) {
        DatedTable.Details details = day.details();
        Table table = day.table();
        table.column(Column.CLOSE)
                .ifPresent(closes -> IntStream.range(0, table.size())
                        .filter(closes::has)
                        .forEach(row -> lastCloses.put(
                                table.instruments()[row],
                                LastClose.of(day.version().date(), closes.numbers()[row]))));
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
        LocalDate exDate = ofOneDate.get(0).exDate();
        step.forEach((old, name) -> {
            adjustments.add(Adjustment.rename(exDate, old, name));
            if (!step.containsKey(name) && isKnown(name)) {
                adjustments.add(Adjustment.rename(exDate, name, Lineage.retired(name)));
            }
        });
        rename(step);
        for (InstrumentAction action : ofOneDate) {
            // On the day of a rename, either name will do.
            String given = action.instrument();
            boolean isNewName = step.containsValue(given)
                    && !(action.kind() == InstrumentAction.Kind.DELISTING && displaced.contains(given));
            String name = isNewName ? given : step.getOrDefault(given, given);
            if (action.needsPrices() || action.kind() == InstrumentAction.Kind.DELISTING) {
                adjustments.add(new Adjustment(exDate, name, action.kind(), action.size(), ""));
            }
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

    /** How many closes that came without a return multiply or divide the price by more than the factor. Those that were halted before {@code resumed} do not count. */
    int leaps(Table sent, double factor, LocalDate resumed) {
        int leaps = 0;
        for (int row = 0; row < sent.size(); row++) {
            LastClose last = lastCloses.get(sent.instruments()[row]);
            boolean counts = last != null
                    && !last.isLongBefore(resumed)
                    && Double.isNaN(sent.number(Column.RETURN, row))
                    && Double.isNaN(sent.number(Column.REFUSED, row));
            double growth = counts ? 1 + requireNonNull(last).returnAt(sent.number(Column.CLOSE, row)) : 1;
            leaps += growth > factor || growth < 1 / factor ? 1 : 0;
        }
        return leaps;
    }

    /** @param marks for the halts and the delistings */
    record Result(DayReturns returns, SortedMap<String, LastClose> silent, SortedMap<String, Marks.Mark> marks) {}

    /** A return that the feed has sent as such stands, whatever the closes say. This may be called only once. */
    Result combine(Table sent) {
        SortedMap<String, Marks.Mark> marks = new TreeMap<>();
        if (sent.column(Column.CLOSE).isEmpty() && lastReturns.isEmpty() && lastCloses.isEmpty()) {
            return new Result(DayReturns.of(sent), new TreeMap<>(), marks);
        }
        double[] values = new double[sent.size()];
        for (int row = 0; row < values.length; row++) {
            String name = sent.instruments()[row];
            double close = sent.number(Column.CLOSE, row);
            values[row] = sent.number(Column.RETURN, row);
            // The move up to this date is booked, so a later close must not count it again.
            LastClose last = Double.isNaN(close) && Double.isNaN(values[row]) ? null : lastCloses.remove(name);
            if (last != null && Double.isNaN(values[row]) && Double.isFinite(last.returnAt(close))) {
                values[row] = last.returnAt(close);
                if (last.isLongBefore(date)) {
                    marks.put(name, new Marks.Mark(Marks.Kind.HALT, date));
                }
            }
        }
        DayReturns traded = DayReturns.of(Table.of(sent.instruments(), Column.of(Column.RETURN, values)));
        Draft delisted = new Draft(new String[0]);
        lastReturns.forEach((name, value) -> {
            double own = Double.isNaN(traded.valueOf(name)) ? 0 : traded.valueOf(name);
            double total = own + value + own * value;
            delisted.set(
                    delisted.rowOf(name), Column.RETURN, (Double.isFinite(total) ? Math.max(-1, total) : own) + 0.0);
            marks.put(name, new Marks.Mark(Marks.Kind.DELISTING, date));
            lastCloses.remove(name);
        });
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
        return new Result(traded.with(delisted.toTable()), new TreeMap<>(lastCloses), marks);
    }
}
