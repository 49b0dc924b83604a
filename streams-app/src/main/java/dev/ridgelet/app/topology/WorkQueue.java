package dev.ridgelet.app.topology;

import dev.ridgelet.portfolio.internal.rebalance.SharedWindows;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Takes a shard's portfolios forward in turns, so that a slow one holds up no other. Books wait until none can move. */
final class WorkQueue {
    /** Bounds the memory held by gathered windows. */
    private static final int MOST_ESTIMATIONS = 64;

    /** Books then give way, since the thread's other shards may have weights to publish. */
    private static final Duration SLICE_OF_BOOKS = Duration.ofMillis(10);

    private final Executor estimation;
    /** The portfolios that may be able to move, each once. */
    private final Set<StoredPortfolio> ready = new LinkedHashSet<>();

    private final Set<StoredPortfolio> estimating = new LinkedHashSet<>();

    private final Set<StoredPortfolio> staleBooks = new LinkedHashSet<>();

    private final SharedWindows windows = new SharedWindows(Runtime.getRuntime().maxMemory() / 16);

    WorkQueue(Executor estimation) {
        this.estimation = estimation;
    }

    /** Kept for as long as a portfolio in the queue may come to them. */
    SharedWindows windows() {
        return windows;
    }

    boolean isIdle() {
        return ready.isEmpty() && estimating.isEmpty() && staleBooks.isEmpty();
    }

    /** One that is estimating gets its turn when that ends. */
    void add(StoredPortfolio portfolio) {
        if (!estimating.contains(portfolio)) {
            ready.add(portfolio);
        }
    }

    /** Has its book published once it has caught up, if that has changed. */
    void addBook(StoredPortfolio portfolio) {
        staleBooks.add(portfolio);
    }

    /** What it was estimating may no longer be right. */
    void interrupt(StoredPortfolio portfolio) {
        portfolio.abandon();
        estimating.remove(portfolio);
        ready.add(portfolio);
    }

    /** Gives at least one turn if any portfolio is ready, and more until the deadline. */
    void work(long deadlineNanos, Consumer<StoredPortfolio> afterTurn) {
        giveTurns(deadlineNanos, afterTurn);
        windows.forgetThrough(Stream.concat(ready.stream(), estimating.stream())
                .map(StoredPortfolio::progress)
                .min(Comparator.naturalOrder())
                .orElse(LocalDate.MAX)
                .minusDays(1));
    }

    private void giveTurns(long deadlineNanos, Consumer<StoredPortfolio> afterTurn) {
        long booksUntil = System.nanoTime() + SLICE_OF_BOOKS.toNanos();
        do {
            for (Iterator<StoredPortfolio> waiting = estimating.iterator(); waiting.hasNext(); ) {
                StoredPortfolio portfolio = waiting.next();
                if (portfolio.isDecided()) {
                    waiting.remove();
                    ready.add(portfolio);
                }
            }
            if (!ready.isEmpty() && estimating.size() < MOST_ESTIMATIONS) {
                StoredPortfolio portfolio = ready.iterator().next();
                ready.remove(portfolio);
                switch (portfolio.advance(estimation, deadlineNanos)) {
                    case ESTIMATING -> estimating.add(portfolio);
                    case UNFINISHED -> ready.add(portfolio);
                    case WAITING -> {}
                }
                afterTurn.accept(portfolio);
            } else if (!ready.isEmpty() || !publishABook(afterTurn) || System.nanoTime() - booksUntil > 0) {
                return;
            }
        } while (System.nanoTime() - deadlineNanos <= 0);
    }

    /** Tells whether there was one. While every estimation is young, more weights are about to come, and they go first. */
    private boolean publishABook(Consumer<StoredPortfolio> afterTurn) {
        if (!estimating.isEmpty() && estimating.iterator().next().mayEndSoon()) {
            return false;
        }
        Optional<StoredPortfolio> next = staleBooks.stream()
                .filter(portfolio -> !estimating.contains(portfolio))
                .findFirst();
        next.ifPresent(portfolio -> {
            staleBooks.remove(portfolio);
            if (portfolio.isBookStale()) {
                portfolio.publishBook();
                afterTurn.accept(portfolio);
            }
        });
        return next.isPresent();
    }

    /** Waits briefly for the oldest estimation, and tells whether there was one and it has ended. */
    boolean estimationEndsSoon() {
        return !estimating.isEmpty() && estimating.iterator().next().endsSoon();
    }

    void clear() {
        estimating.forEach(StoredPortfolio::abandon);
        estimating.clear();
        ready.clear();
        staleBooks.clear();
        windows.forgetThrough(LocalDate.MAX);
    }
}
