package dev.ridgelet.app.cli;

import dev.ridgelet.app.results.Benchmark;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.app.run.Run;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run portfolios over a file, with no broker. The results equal replay's.")
final class BacktestCommand extends Subcommand {

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for the report and the CSV files. Default: out.")
    private Path out = Path.of("out");

    @Mixin
    private RunOptions options = new RunOptions();

    @Mixin
    private BenchmarkOption benchmark = new BenchmarkOption();

    @Override
    void run() {
        Run run = Rehearsal.beside(() -> options.read(this::remark));
        Optional<Benchmark> index = benchmark.read(run, this::remark);
        prepare(out);
        Results results;
        try (ProgressDisplay progress = progress("Backtest")) {
            results = run.backtest(progress);
        }
        RunOutput.write(run, results, index, out, out());
    }
}
