package dev.ridgelet.portfolio.internal.engine;

import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.engine.Portfolio.Step;
import dev.ridgelet.portfolio.internal.rebalance.DueRebalance;
import dev.ridgelet.portfolio.internal.rebalance.SharedWindows;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Runs portfolios over the same dates together, so that those with the same window share a risk model. A book must be decided date
 * after date, but a model needs no book. So scouts run a few dates ahead, and their models are made side by side.
 */
public final class Lockstep {
    private static final long ROOM = Runtime.getRuntime().maxMemory() / 4;

    /** Enough to keep every processor busy. More would only give the collector more to copy. */
    private static final int DATES_AHEAD = Runtime.getRuntime().availableProcessors() + 1;

    /** A date whose work has been handed out. */
    private record Begun(LocalDate date, long bytes, CompletableFuture<Void> decided) {}

    private final Executor pool;
    private final SharedWindows windows = new SharedWindows(ROOM);
    private final Deque<Begun> begun = new ArrayDeque<>();
    private final List<Walker> portfolios;
    private final List<Walker> scouts;

    private Lockstep(
            List<Mandate> mandates,
            Function<String, MarketHistory> markets,
            BiConsumer<Mandate, PortfolioEvent> listener,
            Executor pool) {
        this.pool = pool;
        portfolios = mandates.stream()
                .map(mandate ->
                        new Walker(Portfolio.fromStart(mandate, markets), event -> listener.accept(mandate, event)))
                .toList();
        Map<List<Object>, Mandate> kinds = new LinkedHashMap<>();
        mandates.forEach(mandate -> kinds.putIfAbsent(
                List.of(
                        mandate.markets(),
                        mandate.estimator().name(),
                        mandate.get(PortfolioSettings.TAU),
                        mandate.get(PortfolioSettings.OVERLAP_DAYS),
                        mandate.get(PortfolioSettings.CURRENCY),
                        mandate.window(),
                        mandate.schedule(),
                        mandate.get(PortfolioSettings.MONTHS),
                        mandate.get(PortfolioSettings.PARENT)),
                mandate));
        scouts = kinds.values().stream()
                .map(mandate -> new Walker(Portfolio.fromStart(mandate, markets), event -> {}))
                .toList();
    }

    /** The listener gets each portfolio's events in their order, on any thread. */
    public static void run(
            List<Mandate> mandates,
            Function<String, MarketHistory> markets,
            BiConsumer<Mandate, PortfolioEvent> listener) {
        // The common pool leaves a processor to the caller, which here mostly waits.
        ForkJoinPool pool = new ForkJoinPool();
        try {
            new Lockstep(mandates, markets, listener, pool).run();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pool.shutdownNow();
        }
    }

    private void run() {
        for (List<DueRebalance> due = scouted(); !due.isEmpty(); due = scouted()) {
            begin(due.get(0).asOf(), due);
        }
        begin(LocalDate.MAX, List.of());
        begun.getLast().decided.join();
    }

    /** The rebalances of the next date that has any. */
    private List<DueRebalance> scouted() {
        Optional<LocalDate> first = scouts.stream()
                .flatMap(scout -> scout.due().stream())
                .map(DueRebalance::asOf)
                .min(Comparator.naturalOrder());
        List<DueRebalance> found = new ArrayList<>();
        for (Walker scout : scouts) {
            scout.due().filter(due -> first.equals(Optional.of(due.asOf()))).ifPresent(due -> {
                found.add(due);
                scout.settle(due, due.withhold("it only scouts"));
            });
        }
        return found;
    }

    /** Waits for room, and then hands out a date's models and, to follow them, each portfolio's decision. */
    private void begin(LocalDate date, List<DueRebalance> scouted) {
        long bytes = scouted.stream().mapToLong(DueRebalance::preparedBytes).sum();
        while (!begun.isEmpty()
                && (begun.size() >= DATES_AHEAD
                        || bytes + begun.stream().mapToLong(Begun::bytes).sum() > ROOM)) {
            Begun oldest = begun.removeFirst();
            oldest.decided.join();
            windows.forgetThrough(oldest.date);
        }
        CompletableFuture<Void> prepared = all(scouted.stream()
                .filter(due -> bytes <= ROOM)
                .map(due -> CompletableFuture.runAsync(() -> due.prepare(windows), pool)));
        begun.addLast(new Begun(
                date,
                bytes,
                all(portfolios.stream()
                        .map(portfolio ->
                                portfolio.then(prepared, () -> portfolio.decideThrough(date, windows), pool)))));
    }

    private static CompletableFuture<Void> all(Stream<CompletableFuture<Void>> futures) {
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
    }

    /** A portfolio that can wait at a rebalance. */
    private static final class Walker {
        private final Portfolio portfolio;
        private final Consumer<PortfolioEvent> listener;
        private Step step = new Step.Moved(List.of());
        private CompletableFuture<Void> work = CompletableFuture.allOf();

        Walker(Portfolio portfolio, Consumer<PortfolioEvent> listener) {
            this.portfolio = portfolio;
            this.listener = listener;
        }

        /** Queues more work, to start once its earlier work and something else have ended. */
        CompletableFuture<Void> then(CompletableFuture<Void> other, Runnable more, Executor pool) {
            work = work.runAfterBothAsync(other, more, pool);
            return work;
        }

        /** Moves on to its next rebalance; empty at the end. */
        Optional<DueRebalance> due() {
            while (step instanceof Step.Moved moved) {
                moved.events().forEach(listener);
                step = portfolio.step();
            }
            return step instanceof Step.Due due ? Optional.of(due.rebalance()) : Optional.empty();
        }

        void settle(DueRebalance due, Decision decision) {
            step = new Step.Moved(portfolio.settle(due, decision));
        }

        void decideThrough(LocalDate date, SharedWindows windows) {
            for (var due = due(); due.isPresent() && !due.get().asOf().isAfter(date); due = due()) {
                settle(due.get(), due.get().decide(windows));
            }
        }
    }
}
