package dev.ridgelet.app.cli;

import dev.ridgelet.app.results.Benchmark;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.app.run.Replay;
import dev.ridgelet.app.run.Run;
import dev.ridgelet.app.run.Teardown;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Send a file through a real Kafka broker and the topology, and read the results back.")
final class ReplayCommand extends Subcommand {

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for the report and the CSV files. Default: out.")
    private Path out = Path.of("out");

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description =
                    "Use this cluster instead of a temporary broker. The run makes topics of its own, and deletes them.")
    private Optional<String> bootstrapServers = Optional.empty();

    @Mixin
    private RunOptions options = new RunOptions();

    @Mixin
    private BenchmarkOption benchmark = new BenchmarkOption();

    @Override
    void run() {
        Run run = options.read(this::remark);
        replay(this, run, benchmark.read(run, this::remark), bootstrapServers, out);
    }

    static void replay(
            Subcommand command, Run run, Optional<Benchmark> benchmark, Optional<String> bootstrapServers, Path out) {
        prepare(out);
        Results results;
        try (Teardown teardown = new Teardown();
                ProgressDisplay progress = command.progress("Through Kafka")) {
            results = Replay.of(run, bootstrapServers, teardown, progress);
        }
        RunOutput.write(run, results, benchmark, out, command.out());
    }
}
