package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.results.Benchmark;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.app.run.Replay;
import dev.ridgelet.app.run.Run;
import dev.ridgelet.app.run.Teardown;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs portfolios over files, and writes a report. Each nested class does so in one way. */
abstract class RunCommand extends Subcommand {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for the report and the CSV files. Default: out.")
    Path out = Path.of("out");

    @Mixin
    RunOptions options = new RunOptions();

    @Option(
            names = "--benchmark",
            paramLabel = "FILE",
            description = "One series of daily returns or prices, such as an index, for beta and tracking error.")
    private Optional<Path> benchmark = Optional.empty();

    Optional<Benchmark> benchmark(Run run) {
        return benchmark.map(path -> read(path, run));
    }

    /** Its spelling is detected, since the flags for that describe the markets' files. */
    private Benchmark read(Path path, Run run) {
        Panel panel = new PanelReader(ReadOptions.DETECT, this::remark).read(path);
        if (panel.instruments().size() != 1) {
            throw new BadInputException("--benchmark needs a file of one series, and " + panel.name() + " has "
                    + Phrases.list(panel.instruments()));
        }
        NavigableMap<LocalDate, Double> returns = new TreeMap<>();
        panel.dates()
                .forEach(date ->
                        returns.put(date, panel.returns(returns.size()).get(0).value()));
        List<LocalDate> dates = run.feeds().get(0).dates();
        long covered = dates.stream().filter(returns::containsKey).count();
        if (covered < 0.9 * dates.size()) {
            remark("Warning: the benchmark has only " + covered + " of the " + Phrases.count(dates.size(), "day")
                    + ", so beta and tracking error are of those alone.");
        }
        return new Benchmark(panel.name().replaceFirst(".*/(?=.)", ""), returns);
    }

    @Command(description = "Run portfolios over a file, with no broker. The results equal replay's.")
    static final class InMemory extends RunCommand {
        @Override
        void run() {
            Run run = Rehearsal.beside(() -> options.read(this::remark));
            Optional<Benchmark> index = benchmark(run);
            prepare(out);
            RunOutput.write(run, withProgress("Backtest", run::backtest), index, out, out());
        }
    }

    @Command(description = "Send a file through a real Kafka broker and the topology, and read the results back.")
    static final class ThroughKafka extends RunCommand {
        @Option(
                names = "--bootstrap-servers",
                paramLabel = "HOST:PORT",
                description =
                        "Use this cluster instead of a temporary broker. The run makes topics of its own, and deletes them.")
        private Optional<String> bootstrapServers = Optional.empty();

        @Override
        void run() {
            Run run = options.read(this::remark);
            replay(this, run, benchmark(run), bootstrapServers, out);
        }
    }

    static void replay(Subcommand command, Run run, Optional<Benchmark> benchmark, Optional<String> servers, Path out) {
        prepare(out);
        Results results;
        try (Teardown teardown = new Teardown()) {
            results = command.withProgress("Through Kafka", progress -> Replay.of(run, servers, teardown, progress));
        }
        RunOutput.write(run, results, benchmark, out, command.out());
    }
}
