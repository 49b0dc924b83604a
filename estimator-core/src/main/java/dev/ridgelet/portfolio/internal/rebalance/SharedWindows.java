package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.calendar.TradingDay;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.lang.ref.SoftReference;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The latest windows of some portfolios, with the risk models that estimators have made from them. Portfolios that differ only in
 * limits, costs or holdings then pay for one model. A window is known by its returns, so sharing changes no result. Thread-safe.
 */
public final class SharedWindows {
    /** The returns and their models take about this many times the room of the returns alone. */
    private static final int WITH_MODELS = 8;

    private final long mostBytes;

    /** The oldest first. */
    private final Deque<Entry> entries = new ArrayDeque<>();

    /** With no room, nothing is shared. */
    public SharedWindows(long mostBytes) {
        this.mostBytes = mostBytes;
    }

    /** About how much room a window takes. */
    static long bytesOf(int instruments, int days) {
        return (long) Double.BYTES * WITH_MODELS * instruments * days;
    }

    /** The last days of a history, with names and without holdings. */
    ReturnWindow of(Universe universe, List<TradingDay> history, int days, Conversion conversion) {
        Entry wanted = new Entry(universe, history, days, conversion);
        return wanted.bytes() > mostBytes ? wanted.make() : admit(wanted).window();
    }

    private synchronized Entry admit(Entry wanted) {
        for (Entry entry : entries) {
            if (entry.isSameAs(wanted)) {
                return entry;
            }
        }
        entries.addLast(wanted);
        while (entries.stream().mapToLong(Entry::bytes).sum() > mostBytes) {
            entries.removeFirst();
        }
        return wanted;
    }

    /** Drops the windows that end on this date or before. */
    public synchronized void forgetThrough(LocalDate date) {
        entries.removeIf(entry -> !entry.asOf().isAfter(date));
    }

    private static final class Entry {
        private final Universe universe;
        private final List<TradingDay> history;
        private final int days;
        private final Conversion conversion;

        /** Soft, since a model's size is only guessed. */
        private SoftReference<@Nullable ReturnWindow> window = new SoftReference<>(null);

        Entry(Universe universe, List<TradingDay> history, int days, Conversion conversion) {
            this.conversion = conversion;
            this.universe = universe;
            this.history = history;
            this.days = days;
        }

        LocalDate asOf() {
            return history.get(history.size() - 1).date();
        }

        long bytes() {
            return bytesOf(universe.size(), history.size());
        }

        boolean isSameAs(Entry other) {
            return asOf().equals(other.asOf())
                    && days == other.days
                    && conversion.equals(other.conversion)
                    && history.size() == other.history.size()
                    && universe.instruments().equals(other.universe.instruments())
                    && universe.markets().stream()
                            .allMatch(market -> IntStream.range(0, history.size())
                                    .allMatch(t -> history.get(t)
                                            .of(market)
                                            .hasReturnsOf(other.history.get(t).of(market))));
        }

        synchronized ReturnWindow window() {
            ReturnWindow kept = window.get();
            if (kept == null) {
                kept = make().shared();
                window = new SoftReference<>(kept);
            }
            return kept;
        }

        ReturnWindow make() {
            return ReturnWindow.lastDaysOf(conversion.returnsOf(universe, history), days)
                    .withNames(universe.instruments().stream()
                            .map(Instrument::name)
                            .toList())
                    .withMarkets(universe.instruments().stream()
                            .map(Instrument::market)
                            .toList());
        }
    }
}
