package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.results.Benchmark;
import dev.ridgelet.app.run.Run;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** What a report measures its portfolios against. */
final class BenchmarkOption {
    @Option(
            names = "--benchmark",
            paramLabel = "FILE",
            description = "One series of daily returns or prices, such as an index, for beta and tracking error.")
    private Optional<Path> file = Optional.empty();

    /** Its spelling is detected, since the flags for that describe the markets' files. */
    Optional<Benchmark> read(Run run, Consumer<String> remarks) {
        return file.map(path -> {
            Panel panel = new PanelReader(ReadOptions.DETECT, remarks).read(path);
            if (panel.instruments().size() != 1) {
                throw new BadInputException("--benchmark needs a file of one series, and " + panel.name() + " has "
                        + Phrases.list(panel.instruments()));
            }
            NavigableMap<LocalDate, Double> returns = new TreeMap<>();
            panel.dates()
                    .forEach(date -> returns.put(
                            date, panel.returns(returns.size()).get(0).value()));
            List<LocalDate> dates = run.feeds().get(0).dates();
            long covered = dates.stream().filter(returns::containsKey).count();
            if (covered < 0.9 * dates.size()) {
                remarks.accept("Warning: the benchmark has only " + covered + " of the "
                        + Phrases.count(dates.size(), "day") + ", so beta and tracking error are of those alone.");
            }
            return new Benchmark(panel.name().replaceFirst(".*/(?=.)", ""), returns);
        });
    }
}
