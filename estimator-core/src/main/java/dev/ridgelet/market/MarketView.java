package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A market's trading days as known at one point of its feed. Thin dates are worked out on each reading, so that after a
 * correction a window is what it would have been had the feed been right the first time.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 */
@Internal
public final class MarketView {
    private final NavigableMap<LocalDate, List<DayVersion>> index;
    private final NavigableMap<Long, DayVersion> revisions;
    private final NavigableSet<LocalDate> marked;
    private final DayArchive archive;
    private final LocalDate horizon;
    private final long sequence;

    MarketView(
            NavigableMap<LocalDate, List<DayVersion>> index,
            NavigableMap<Long, DayVersion> revisions,
            NavigableSet<LocalDate> marked,
            DayArchive archive,
            LocalDate horizon,
            long sequence) {
        this.index = index;
        this.revisions = revisions;
        this.marked = marked;
        this.archive = archive;
        this.horizon = horizon;
        this.sequence = sequence;
    }

    /** The last {@code count} trading days up to and including {@code date}, oldest first; fewer if there are no more. */
    public List<LocalDate> lastTradingDays(LocalDate date, int count) {
        Deque<LocalDate> days = new ArrayDeque<>();
        Iterator<List<DayVersion>> dates =
                index.headMap(date, true).descendingMap().values().iterator();
        // The usable dates that have been read and not yet judged, the latest first.
        Deque<DayVersion> unjudged = new ArrayDeque<>();
        while (days.size() < count && (dates.hasNext() || !unjudged.isEmpty())) {
            if (dates.hasNext() && unjudged.size() <= ThinDayRule.DATES) {
                DayVersion version = visible(dates.next());
                if (version != null && version.isUsable()) {
                    unjudged.addLast(version);
                }
            } else {
                DayVersion version = unjudged.removeFirst();
                ThinDayRule rule = new ThinDayRule();
                unjudged.forEach(earlier -> rule.addEarlier(earlier.count()));
                if (!rule.isThin(version.count())) {
                    days.addFirst(version.date());
                }
            }
        }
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
        DayVersion version = visible(date);
        return version != null && version.isUsable() && !thinDayRule(date).isThin(version.count());
    }

    /**
     * The compounded returns of the trading days after one date, up to and including another. Each of those days takes in
     * the thin dates just before it. They are what a holding earns, under the names of the last date.
     */
    public DayReturns returns(LocalDate after, LocalDate through) {
        return returns(after, through, through);
    }

    /** The same under the names of another date. Instruments that were not there on that date are left out. */
    public DayReturns returns(LocalDate after, LocalDate through, LocalDate namedAsOf) {
        return compounded(after, List.of(through), day -> {
                    Marks marks = day.details().marks();
                    boolean isLater = day.date().isAfter(namedAsOf);
                    Lineage lineage = isLater ? lineage(namedAsOf, day.date()) : lineage(day.date(), namedAsOf);
                    return marks.isEmpty() && lineage.isSteady()
                            ? day.returns()
                            : day.returns()
                                    .renamed(name -> marks.has(name, Marks.Kind.SUSPECT)
                                            ? Optional.empty()
                                            : isLater ? lineage.firstName(name, day.date()) : lineage.lastName(name));
                })
                .get(0);
    }

    /** The returns that an estimate as of a later date may use, under the names of that date: for each end, those since the one before. */
    public List<DayReturns> estimable(LocalDate after, List<LocalDate> ends, LocalDate asOf) {
        Lineage all = lineage(lastTradingDay(after).orElse(MarketHistory.NEVER), asOf);
        boolean isSteady = all.isSteady();
        Set<LocalDate> spiked = all.spikedDates();
        return compounded(after, ends, day -> {
            Marks marks = day.details().marks();
            if (isSteady && marks.isEmpty() && !spiked.contains(day.date())) {
                return day.returns();
            }
            Lineage lineage = all.after(day.date());
            Set<String> spikes = lineage.spikesOf(day.date());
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
            for (LocalDate date : marked.subSet(after, false, through, true)) {
                DayVersion version = visible(date);
                if (version != null && version.marked()) {
                    marks.put(date, read(version).details().marks());
                }
            }
        }
        return new Lineage(marks);
    }

    /** For each end, the trading days since the end before it. The ends must rise. */
    private List<DayReturns> compounded(
            LocalDate after, List<LocalDate> ends, Function<ClosedDay, DayReturns> returnsOf) {
        LocalDate previous = lastTradingDay(after).orElse(MarketHistory.NEVER);
        ThinDayRule rule = thinDayRule(previous.plusDays(1));
        List<DayReturns> totals = new ArrayList<>(Collections.nCopies(ends.size(), DayReturns.EMPTY));
        DayReturns withThinDates = DayReturns.EMPTY;
        int end = 0;
        for (List<DayVersion> versions :
                between(previous, ends.get(ends.size() - 1)).values()) {
            DayVersion version = visible(versions);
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

    /** Passes on each return in a range of dates that has a market capitalisation or a sector, oldest first, under the last date's names. A close counts too. */
    public void forEachDescribed(LocalDate after, LocalDate through, Consumer<InstrumentReturn> action) {
        for (LocalDate date : between(after, through).keySet()) {
            DayVersion version = visible(date);
            if (version != null && version.described() && !version.heldOut()) {
                ClosedDay day = read(version);
                Lineage lineage = lineage(date, through);
                for (DayReturns table :
                        List.of(day.details().closes(), day.details().sent().orElse(day.returns()))) {
                    (lineage.isSteady() ? table : table.renamed(lineage::lastName))
                            .rows().stream()
                                    .filter(InstrumentReturn::isDescribed)
                                    .forEach(action);
                }
            }
        }
    }

    /** Whether any date in a range has changed or appeared since the market was complete through it. */
    public boolean isRevised(LocalDate after, LocalDate through) {
        for (LocalDate date : between(after, through).keySet()) {
            DayVersion version = visible(date);
            if (version != null && version.isRevision()) {
                return true;
            }
        }
        return false;
    }

    /** The date of each revision in this view that is newer than a sequence, by its own sequence. */
    public NavigableMap<Long, LocalDate> revisionsAfter(long known) {
        NavigableMap<Long, LocalDate> dates = new TreeMap<>();
        revisions.tailMap(known, false).values().stream()
                .filter(this::isVisible)
                .forEach(version -> dates.put(version.sequence(), version.date()));
        return dates;
    }

    /** The sequence that gives this same view with no horizon, whatever happens to the market's clock later. */
    public long lastSequence() {
        return index.values().stream()
                .flatMap(List::stream)
                .filter(this::isVisible)
                .mapToLong(DayVersion::sequence)
                .max()
                .orElse(0);
    }

    /** The earliest date that has a say in what the trading days after {@code date} are, and what they take in. */
    public LocalDate reachOf(LocalDate date) {
        LocalDate reach = lastTradingDay(date).orElse(index.isEmpty() ? Bounds.LAST_DATE : index.firstKey());
        int found = 0;
        for (LocalDate day = index.lowerKey(reach);
                day != null && found < ThinDayRule.DATES;
                day = index.lowerKey(day)) {
            DayVersion version = visible(day);
            found += version != null && version.isUsable() ? 1 : 0;
            reach = day;
        }
        return reach;
    }

    /** Whether the instrument has a return or a close of exactly this date. */
    public boolean hasReturn(LocalDate date, String instrument) {
        return stored(date)
                .filter(day -> !Double.isNaN(day.returns().valueOf(instrument))
                        || !Double.isNaN(day.details().closes().valueOf(instrument)))
                .isPresent();
    }

    /** What was reported for exactly this date. */
    DayReturns reported(LocalDate date) {
        return stored(date).map(ClosedDay::returns).orElse(DayReturns.EMPTY);
    }

    Optional<ClosedDay> stored(LocalDate date) {
        return Optional.ofNullable(visible(date)).map(this::read);
    }

    /** The last date before this one that is neither retracted nor held out. */
    Optional<DayVersion> believedBefore(LocalDate date) {
        for (LocalDate day = index.lowerKey(date); day != null; day = index.lowerKey(day)) {
            DayVersion version = visible(day);
            if (version != null && !version.retracted() && !version.heldOut()) {
                return Optional.of(version);
            }
        }
        return Optional.empty();
    }

    ThinDayRule thinDayRule(LocalDate date) {
        ThinDayRule rule = new ThinDayRule();
        int found = 0;
        for (var earlier = index.headMap(date, false).descendingMap().values().iterator();
                found < ThinDayRule.DATES && earlier.hasNext(); ) {
            DayVersion version = visible(earlier.next());
            if (version != null && version.isUsable()) {
                rule.addEarlier(version.count());
                found++;
            }
        }
        return rule;
    }

    private Map<LocalDate, List<DayVersion>> between(LocalDate after, LocalDate through) {
        return after.isBefore(through) ? index.subMap(after, false, through, true) : Map.of();
    }

    private @Nullable DayVersion visible(LocalDate date) {
        return visible(index.getOrDefault(date, List.of()));
    }

    private @Nullable DayVersion visible(List<DayVersion> versions) {
        for (int k = versions.size() - 1; k >= 0; k--) {
            DayVersion version = versions.get(k);
            if (isVisible(version)) {
                return version;
            }
        }
        return null;
    }

    private boolean isVisible(DayVersion version) {
        return version.sequence() <= sequence || version.knownAt().isBefore(horizon);
    }

    ClosedDay read(DayVersion version) {
        return archive.read(version.date(), version.sequence());
    }
}
