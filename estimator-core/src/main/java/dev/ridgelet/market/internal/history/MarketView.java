package dev.ridgelet.market.internal.history;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A market's trading days as known at one point of its feed. Thin dates are worked out on each reading, so that after a
 * correction a window is what it would have been had the feed been right the first time.
 */
public final class MarketView {
    private final MarketHistory history;
    private final NavigableMap<LocalDate, List<Version>> index;
    private final LocalDate horizon;
    private final long sequence;

    MarketView(MarketHistory history, LocalDate horizon, long sequence) {
        this.history = history;
        index = history.index;
        this.horizon = horizon;
        this.sequence = sequence;
    }

    /** The last {@code count} trading days up to and including {@code date}, oldest first; fewer if there are no more. */
    public List<LocalDate> lastTradingDays(LocalDate date, int count) {
        List<LocalDate> days = new ArrayList<>();
        Iterator<List<Version>> dates =
                index.headMap(date, true).descendingMap().values().iterator();
        // The latest first. Each is judged once the dates that it is compared with have been read.
        List<Version> usable = new ArrayList<>();
        for (int judged = 0; days.size() < count && (dates.hasNext() || judged < usable.size()); ) {
            if (dates.hasNext() && usable.size() - judged <= ThinDayRule.DATES) {
                Version version = visible(dates.next());
                if (version != null && version.isUsable()) {
                    usable.add(version);
                }
            } else {
                Version version = usable.get(judged++);
                ThinDayRule rule = new ThinDayRule();
                for (int k = judged; k < usable.size(); k++) {
                    rule.addEarlier(usable.get(k).count());
                }
                if (!rule.isThin(version.count())) {
                    days.add(version.date());
                }
            }
        }
        Collections.reverse(days);
        return List.copyOf(days);
    }

    /** The last trading day up to and including {@code date}. */
    public Optional<LocalDate> lastTradingDay(LocalDate date) {
        return lastTradingDays(date, 1).stream().findFirst();
    }

    /** The trading days after one date, up to and including another. */
    public List<LocalDate> tradingDays(LocalDate after, LocalDate through) {
        return between(after, through).keySet().stream()
                .filter(this::isTradingDay)
                .toList();
    }

    public boolean isTradingDay(LocalDate date) {
        Version version = visible(date);
        return version != null && version.isUsable() && !thinDayRule(date).isThin(version.count());
    }

    /** Whether this is a day of the weekend, and the market did not trade on it the week before. Its date is then more likely wrong than not. */
    public boolean isStrayWeekendDay(LocalDate date) {
        return !Weekend.USUAL.allowsTradingOn(date) && !isTradingDay(date.minusWeeks(1));
    }

    /**
     * The compounded returns of the trading days after one date, up to and including another. Each of those days takes in
     * the thin dates just before it. They are what a holding earns, under the names of the last date.
     */
    public DayReturns returns(LocalDate after, LocalDate through) {
        return returns(after, through, through);
    }

    /**
     * The same under the names of another date. Instruments that were not there on that date are left out. A name of an earlier date
     * stands for all that a holding of it has turned into.
     */
    public DayReturns returns(LocalDate after, LocalDate through, LocalDate namedAsOf) {
        DayReturns own = compounded(after, List.of(through), day -> {
                    Marks marks = day.details().marks();
                    boolean isLater = day.version().date().isAfter(namedAsOf);
                    Lineage lineage = isLater
                            ? lineage(namedAsOf, day.version().date())
                            : lineage(day.version().date(), namedAsOf);
                    return marks.isEmpty() && lineage.isSteady()
                            ? day.returns()
                            : day.returns()
                                    .renamed(name -> marks.has(name, Marks.Kind.SUSPECT)
                                            ? Optional.empty()
                                            : isLater
                                                    ? lineage.firstName(
                                                            name, day.version().date())
                                                    : lineage.lastName(name));
                })
                .get(0);
        return succession(namedAsOf, through).applyTo(own, after, through);
    }

    /** Of the dates after one, up to and including another. */
    public Succession succession(LocalDate after, LocalDate through) {
        return new Succession(
                this, after, after.isBefore(through) ? history.marked.subSet(after, false, through, true) : List.of());
    }

    /** As of a date, by the last four weeks. */
    public int daysAYear(LocalDate date) {
        LocalDate after = Collections.max(List.of(date.minusWeeks(4), history.firstDate()));
        long span = date.toEpochDay() - after.toEpochDay();
        // Counting the stored dates is far quicker than telling the trading days, and nearly always settles it.
        return Weekend.daysAYear(between(after, date).size(), span) == Weekend.USUAL_YEAR
                ? Weekend.USUAL_YEAR
                : Weekend.daysAYear(tradingDays(after, date).size(), span);
    }

    /** The returns that an estimate as of a later date may use, under the names of that date: for each end, those since the one before. */
    public List<DayReturns> estimable(LocalDate after, List<LocalDate> ends, LocalDate asOf) {
        Lineage all = lineage(lastTradingDay(after).orElse(MarketHistory.NEVER), asOf);
        boolean isSteady = all.isSteady();
        Set<LocalDate> spiked = all.spikedDates();
        return compounded(after, ends, day -> {
            Marks marks = day.version().marked() ? day.details().marks().lasting() : Marks.NONE;
            if (isSteady && marks.isEmpty() && !spiked.contains(day.version().date())) {
                return day.returns();
            }
            Lineage lineage = all.after(day.version().date());
            Set<String> spikes = lineage.spikesOf(day.version().date());
            return marks.isEmpty() && spikes.isEmpty() && lineage.isSteady()
                    ? day.returns()
                    : day.returns()
                            .renamed(name -> marks.marks().containsKey(name) || spikes.contains(name)
                                    ? Optional.empty()
                                    : lineage.lastName(name));
        });
    }

    /** Of the dates after one, up to and including another. */
    public Lineage lineage(LocalDate after, LocalDate through) {
        NavigableMap<LocalDate, Marks> marks = new TreeMap<>();
        if (after.isBefore(through)) {
            for (LocalDate date : history.marked.subSet(after, false, through, true)) {
                Version version = visible(date);
                if (version != null && version.marked()) {
                    Marks found = read(version).details().marks();
                    boolean hasPassed = !found.marks().values().stream().allMatch(Marks.Mark::isLeftOut)
                            && !believed(date, Collections.min(List.of(through, date.plusDays(LastClose.LONGEST_GAP))))
                                    .isEmpty();
                    marks.put(date, hasPassed ? found.lasting() : found);
                }
            }
        }
        return new Lineage(marks);
    }

    /** For each end, the trading days since the end before it. The ends must rise. */
    private List<DayReturns> compounded(
            LocalDate after, List<LocalDate> ends, Function<DatedTable, DayReturns> returnsOf) {
        LocalDate previous = lastTradingDay(after).orElse(MarketHistory.NEVER);
        ThinDayRule rule = thinDayRule(previous.plusDays(1));
        List<DayReturns> totals = new ArrayList<>(Collections.nCopies(ends.size(), DayReturns.EMPTY));
        DayReturns withThinDates = DayReturns.EMPTY;
        int end = 0;
        for (List<Version> versions :
                between(previous, ends.get(ends.size() - 1)).values()) {
            Version version = visible(versions);
            if (version == null || !(version.isUsable() || version.marked())) {
                continue;
            }
            withThinDates = withThinDates.then(returnsOf.apply(read(version)));
            if (version.isUsable()) {
                if (!rule.isThin(version.count())) {
                    while (ends.get(end).isBefore(version.date())) {
                        end++;
                    }
                    totals.set(end, totals.get(end).then(withThinDates));
                    withThinDates = DayReturns.EMPTY;
                }
                rule.addLater(version.count());
            }
        }
        return totals;
    }

    /** Passes on each day in a range whose rows came with facts of their own, oldest first, under the last date's names. */
    public void forEachDescribed(LocalDate after, LocalDate through, Consumer<Table> action) {
        for (LocalDate date : between(after, through).keySet()) {
            Version version = visible(date);
            if (version != null && version.described() && !version.heldOut()) {
                action.accept(lineage(date, through).follow(read(version).table()));
            }
        }
    }

    /** The facts that hold on a date, by their names. Each has the instruments' names of that date. */
    public Map<String, Table> facts(LocalDate date) {
        Map<String, Table> facts = new TreeMap<>();
        history.facts.keySet().forEach(name -> fact(name, date).ifPresent(table -> facts.put(name, table)));
        return facts;
    }

    /** One of those. */
    public Optional<Table> fact(String name, LocalDate date) {
        return versionOf(name, date).map(version -> {
            Table sent = read(version).table();
            // A fact without a date has the names of the day on which it came, or of any day if it came with a
            // backfill.
            boolean isUndated = version.date().equals(Fact.UNDATED);
            LocalDate named = Collections.max(
                    List.of(isUndated ? version.knownAt() : version.date(), date.minus(Lineage.MEMORY)));
            Table followed = lineage(named, date).followFact(sent);
            // A broker's spelling is of a name, and would be wrong for the instrument's next one.
            return name.equals(Fact.BROKER_SYMBOL) || followed.equals(sent)
                    ? sent
                    : isUndated ? sent.then(followed) : followed;
        });
    }

    /** Of the fact that holds on a date. */
    public Optional<Version> versionOf(String fact, LocalDate date) {
        return history
                .facts
                .getOrDefault(fact, Collections.emptyNavigableMap())
                .headMap(date, true)
                .descendingMap()
                .values()
                .stream()
                .flatMap(versions -> Stream.ofNullable(visible(versions)))
                .filter(version -> !version.retracted())
                .findFirst();
    }

    /** Whether any date in a range has changed or appeared since the market was complete through it. */
    public boolean isRevised(LocalDate after, LocalDate through) {
        return between(after, through).values().stream()
                .map(this::visible)
                .anyMatch(version -> version != null && version.isRevision());
    }

    /** The date of each revision in this view that is newer than a sequence, by its own sequence. */
    public NavigableMap<Long, LocalDate> revisionsAfter(long known) {
        NavigableMap<Long, LocalDate> dates = new TreeMap<>();
        history.revisions.tailMap(known, false).values().stream()
                .filter(this::isVisible)
                .forEach(version -> dates.put(version.sequence(), version.date()));
        return dates;
    }

    /** The sequence that gives this same view with no horizon, whatever happens to the market's clock later. */
    public long lastSequence() {
        long last = lastSequenceOf(index);
        for (NavigableMap<LocalDate, List<Version>> dates : history.facts.values()) {
            last = Math.max(last, lastSequenceOf(dates));
        }
        return last;
    }

    private long lastSequenceOf(Map<LocalDate, List<Version>> dates) {
        long last = 0;
        for (List<Version> versions : dates.values()) {
            Version version = visible(versions);
            last = Math.max(last, version == null ? 0 : version.sequence());
        }
        return last;
    }

    /** The earliest date that has a say in what the trading days after {@code date} are, and what they take in. */
    public LocalDate reachOf(LocalDate date) {
        LocalDate reach = lastTradingDay(date).orElse(index.isEmpty() ? Bounds.LAST_DATE : index.firstKey());
        int found = 0;
        for (LocalDate day = index.lowerKey(reach);
                day != null && found < ThinDayRule.DATES;
                day = index.lowerKey(day)) {
            Version version = visible(day);
            found += version != null && version.isUsable() ? 1 : 0;
            reach = day;
        }
        return reach;
    }

    /** Whether the instrument has a return or a close of exactly this date. */
    public boolean hasReturn(LocalDate date, String instrument) {
        return stored(date)
                .filter(day -> !Double.isNaN(day.returns().valueOf(instrument))
                        || !Double.isNaN(
                                day.table().number(Column.CLOSE, day.table().rowOf(instrument))))
                .isPresent();
    }

    /** What was reported for exactly this date. */
    public DayReturns reported(LocalDate date) {
        return stored(date).map(DatedTable::returns).orElse(DayReturns.EMPTY);
    }

    public Optional<DatedTable> stored(LocalDate date) {
        return Optional.ofNullable(visible(date)).map(this::read);
    }

    /** The dates after one, up to and including another, that are neither retracted nor held out. Thin ones count. */
    public List<DatedTable> believed(LocalDate after, LocalDate through) {
        List<DatedTable> days = new ArrayList<>();
        for (List<Version> versions : between(after, through).values()) {
            Version version = visible(versions);
            if (version != null && !version.retracted() && !version.heldOut()) {
                days.add(read(version));
            }
        }
        return days;
    }

    /** Whether the market has by now closed every trading day up to this date. */
    public boolean isCompleteThrough(LocalDate date) {
        return !history.completeThrough().isBefore(date);
    }

    /** The last date up to this one that is neither retracted nor held out. */
    public Optional<Version> believedThrough(LocalDate date) {
        return believedBefore(date.equals(LocalDate.MAX) ? date : date.plusDays(1));
    }

    /** The last date before this one that is neither retracted nor held out. */
    public Optional<Version> believedBefore(LocalDate date) {
        for (LocalDate day = index.lowerKey(date); day != null; day = index.lowerKey(day)) {
            Version version = visible(day);
            if (version != null && !version.retracted() && !version.heldOut()) {
                return Optional.of(version);
            }
        }
        return Optional.empty();
    }

    public ThinDayRule thinDayRule(LocalDate date) {
        ThinDayRule rule = new ThinDayRule();
        int found = 0;
        for (var earlier = index.headMap(date, false).descendingMap().values().iterator();
                found < ThinDayRule.DATES && earlier.hasNext(); ) {
            Version version = visible(earlier.next());
            if (version != null && version.isUsable()) {
                rule.addEarlier(version.count());
                found++;
            }
        }
        return rule;
    }

    private Map<LocalDate, List<Version>> between(LocalDate after, LocalDate through) {
        return after.isBefore(through) ? index.subMap(after, false, through, true) : Map.of();
    }

    private @Nullable Version visible(LocalDate date) {
        return visible(index.getOrDefault(date, List.of()));
    }

    private @Nullable Version visible(List<Version> versions) {
        for (int k = versions.size() - 1; k >= 0; k--) {
            Version version = versions.get(k);
            if (isVisible(version)) {
                return version;
            }
        }
        return null;
    }

    private boolean isVisible(Version version) {
        return version.sequence() <= sequence || version.knownAt().isBefore(horizon);
    }

    public DatedTable read(Version version) {
        return history.archive.read(version);
    }
}
