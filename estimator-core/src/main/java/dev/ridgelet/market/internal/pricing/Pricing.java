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

    private final Set<String> withheld;

    /** Of the instruments whose actions move their price: the last close without those. */
    private final Map<String, LastClose> unadjusted = new HashMap<>();

    /** Dividends of a whole share's price or more. */
    private final Set<Adjustment> tooLarge = new HashSet<>();

    /** For the instruments with a successor: what a share has become, at this date's closes. */
    private final Map<String, Double> worth = new HashMap<>();

    /** @param withheld the instruments for which no action that moves a price is carried out */
    Pricing(LocalDate date, Optional<DatedTable> before, ActionBook actions, Set<String> withheld) {
        this.date = date;
        this.withheld = withheld;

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
                .filter(action -> action.kind().isLast())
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
            boolean isNewName = step.containsValue(given) && !(action.kind().isLast() && displaced.contains(given));
            String name = isNewName ? given : step.getOrDefault(given, given);
            // A spin-off may take the name that its parent gives up, so only a buyer can be meant by an old name.
            boolean isOldName = action.kind() == InstrumentAction.Kind.MERGER && !step.containsValue(action.newName());
            String successor = isOldName ? step.getOrDefault(action.newName(), action.newName()) : action.newName();
            if (action.kind() == InstrumentAction.Kind.CONFIRMATION) {
                confirmed.add(name);
            } else if (action.kind() != InstrumentAction.Kind.RENAME
                    && !lastReturns.containsKey(name)
                    && !successor.equals(name)
                    && !(action.kind().movesPrice() && withheld.contains(name))) {
                carryOut(new Adjustment(
                        exDate,
                        name,
                        action.kind(),
                        action.size(),
                        successor,
                        action.cash(),
                        lastPrice(successor, exDate),
                        0));
            }
        }
    }

    private void carryOut(Adjustment action) {
        String name = action.instrument();
        adjustments.add(action);
        if (action.kind().movesPrice() && lastCloses.containsKey(name)) {
            unadjusted.putIfAbsent(name, lastCloses.get(name));
        }
        switch (action.kind()) {
            case SPLIT -> lastCloses.computeIfPresent(name, (same, last) -> last.split(action.size()));
            case DIVIDEND -> {
                if (lastCloses.containsKey(name)
                        && action.size() >= lastCloses.get(name).ofOneShare()) {
                    tooLarge.add(action);
                }
                lastCloses.computeIfPresent(name, (same, last) -> last.paid(action.size()));
            }
            case DELISTING -> lastReturns.put(name, action.size());
            case MERGER -> lastReturns.put(name, 0.0);
            case SPINOFF, RENAME, CONFIRMATION -> {}
        }
    }

    /** NaN without a recent close. */
    private double lastPrice(String name, LocalDate on) {
        LastClose last = lastCloses.get(name);
        return last == null || last.isLongBefore(on) || !(last.ofOneShare() > 0) ? Double.NaN : last.ofOneShare();
    }

    /** The actions of a date that has not closed. No close can speak against them yet, but none pays out a share's whole price. */
    List<Adjustment> announced() {
        return adjustments.stream().filter(action -> !tooLarge.contains(action)).toList();
    }

    /** The last comes first, since a successor may itself be merged on the same day. */
    private void valueSuccessors(Table sent) {
        for (int k = adjustments.size() - 1; k >= 0; k--) {
            Adjustment action = adjustments.get(k);
            if (action.kind().hasSuccessor()) {
                String name = action.instrument();
                boolean isMerger = action.kind() == InstrumentAction.Kind.MERGER;
                double close = worthOf(action.newName(), sent);
                double price = Double.isNaN(close) ? action.price() : close;
                double stock = action.size() * price;
                double whole = stock + (isMerger ? action.cash() : worthOf(name, sent));
                double share = stock / whole;
                if (!Double.isNaN(whole)) {
                    worth.put(name, whole);
                } else if (isMerger) {
                    share = action.cash() == 0 ? 1 : 1 - action.cash() / lastPrice(name, date);
                } else if (!Double.isNaN(stock)) {
                    lastCloses.computeIfPresent(name, (same, last) -> last.paid(stock));
                }
                adjustments.set(k, action.valued(price, share > 0 ? share : 0));
            }
        }
    }

    private double worthOf(String name, Table sent) {
        return worth.getOrDefault(name, sent.number(Column.CLOSE, sent.rowOf(name)));
    }

    /** For an instrument that has no return of its own on the day that it leaves. */
    private double returnOfTerms(String name, DayReturns traded) {
        if (lastCloses.containsKey(name) && worth.containsKey(name)) {
            return lastCloses.get(name).returnAt(worth.get(name));
        }
        return adjustments.stream()
                .filter(action -> action.instrument().equals(name) && action.share() == 1)
                .mapToDouble(action -> traded.valueOf(action.newName()))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(0);
    }

    /** The returns that came from closes and actions, each with what it would be without them. {@link #combine} must have run. */
    List<Trial> trials(Table sent, DayReturns returns) {
        List<Trial> trials = new ArrayList<>(0);
        new TreeMap<>(unadjusted).forEach((name, last) -> {
            int row = sent.rowOf(name);
            double close = sent.number(Column.CLOSE, row);
            if (Double.isNaN(sent.number(Column.RETURN, row))
                    && !Double.isNaN(returns.valueOf(name))
                    && (close > 0 || worth.containsKey(name))
                    && !last.isLongBefore(date)
                    && !confirmed.contains(name)) {
                trials.add(new Trial(
                        name,
                        returns.valueOf(name),
                        close > 0 ? last.returnAt(close) : 0,
                        adjustments.stream()
                                .filter(action -> action.instrument().equals(name)
                                        && action.kind().movesPrice())
                                .toList()));
            }
        });
        return trials;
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
        valueSuccessors(sent);
        double[] values = new double[sent.size()];
        for (int row = 0; row < values.length; row++) {
            String name = sent.instruments()[row];
            double close = worth.getOrDefault(name, sent.number(Column.CLOSE, row));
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
            double own = Double.isNaN(traded.valueOf(name)) ? returnOfTerms(name, traded) : traded.valueOf(name);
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
