package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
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
    private final DayArchive archive;
    private final LocalDate horizon;
    private final long sequence;

    MarketView(
            NavigableMap<LocalDate, List<DayVersion>> index,
            NavigableMap<Long, DayVersion> revisions,
            DayArchive archive,
            LocalDate horizon,
            long sequence) {
        this.index = index;
        this.revisions = revisions;
        this.archive = archive;
        this.horizon = horizon;
        this.sequence = sequence;
    }

    /** The last {@code count} trading days up to and including {@code date}, oldest first; fewer if there are no more. */
    public List<LocalDate> lastTradingDays(LocalDate date, int count) {
        Deque<LocalDate> days = new ArrayDeque<>();
        for (LocalDate day = index.floorKey(date); day != null && days.size() < count; day = index.lowerKey(day)) {
            if (isTradingDay(day)) {
                days.addFirst(day);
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
     * the thin dates just before it.
     */
    public DayReturns returns(LocalDate after, LocalDate through) {
        DayReturns total = DayReturns.EMPTY;
        for (LocalDate day : tradingDays(after, through)) {
            DayReturns withThinDates = DayReturns.EMPTY;
            LocalDate previous = lastTradingDay(day.minusDays(1)).orElse(MarketHistory.NEVER);
            for (LocalDate date : between(previous, day).keySet()) {
                DayVersion version = visible(date);
                if (version != null && version.isUsable()) {
                    withThinDates = withThinDates.then(read(version));
                }
            }
            total = total.then(withThinDates);
        }
        return total;
    }

    /** Passes on each return in a range of dates that has a market capitalisation or a sector, oldest first. */
    public void forEachDescribed(LocalDate after, LocalDate through, Consumer<InstrumentReturn> action) {
        for (LocalDate date : between(after, through).keySet()) {
            DayVersion version = visible(date);
            if (version != null && version.described() && !version.heldOut()) {
                read(version).rows().stream()
                        .filter(InstrumentReturn::isDescribed)
                        .forEach(action);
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

    /** Whether the instrument has a return of exactly this date. */
    public boolean hasReturn(LocalDate date, String instrument) {
        return !Double.isNaN(reported(date).valuesOf(List.of(instrument))[0]);
    }

    /** What was reported for exactly this date. */
    DayReturns reported(LocalDate date) {
        DayVersion version = visible(date);
        return version == null ? DayReturns.EMPTY : read(version);
    }

    ThinDayRule thinDayRule(LocalDate date) {
        ThinDayRule rule = new ThinDayRule();
        int found = 0;
        for (LocalDate day = index.lowerKey(date);
                day != null && found < ThinDayRule.DATES;
                day = index.lowerKey(day)) {
            DayVersion version = visible(day);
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
        List<DayVersion> versions = index.getOrDefault(date, List.of());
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

    private DayReturns read(DayVersion version) {
        return archive.read(version.date(), version.sequence()).returns();
    }
}
