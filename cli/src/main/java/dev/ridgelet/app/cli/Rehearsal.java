package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.report.Report;
import dev.ridgelet.app.results.Benchmarks;
import dev.ridgelet.app.results.Comparison;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.app.run.Run;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Mandate;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;

/**
 * A small backtest on a simulated market, whose results are thrown away. Loading the classes that a backtest needs takes over a second,
 * and a second processor can do that while the first reads the user's files.
 */
final class Rehearsal {
    private static final int INSTRUMENTS = 60;
    private static final LocalDate END = LocalDate.of(2024, 12, 31);

    private Rehearsal() {}

    /** Two threads that load the same classes in another order can block each other. So the settings' come first, and the rest are waited for. */
    static <T> T beside(Supplier<T> reading) {
        if (Runtime.getRuntime().availableProcessors() == 1) {
            return reading.get();
        }
        Run run = run();
        ForkJoinTask<String> rehearsal = ForkJoinPool.commonPool().submit(() -> report(run));
        T read = reading.get();
        // If it has failed, the real run only starts cold.
        rehearsal.quietlyJoin();
        return read;
    }

    static Run run() {
        Mandate mandate = Mandate.of("rehearsal", List.of("SIM")).withLimits(Limits.NONE.withMaxGross(1.5));
        return Run.simulated(List.of(mandate), Panel.simulated(INSTRUMENTS, END.minusMonths(3), END, 1));
    }

    static String report(Run run) {
        Results results = run.backtest((done, total) -> {});
        return Report.of(results, Comparison.of(results.portfolios(), Benchmarks.NONE), Benchmarks.NONE, "")
                .toHtml();
    }
}
