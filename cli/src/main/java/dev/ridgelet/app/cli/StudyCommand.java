package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.run.Progress;
import dev.ridgelet.app.study.DoubleDescent;
import dev.ridgelet.app.study.Experiment;
import dev.ridgelet.app.study.RiskTables;
import dev.ridgelet.app.study.Scree;
import dev.ridgelet.app.study.Study;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.simulation.Calibration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Reproduce the paper's simulations and its scree plot.",
        subcommands = {
            StudyCommand.TablesCommand.class,
            StudyCommand.DoubleDescentCommand.class,
            StudyCommand.ScreeCommand.class
        })
final class StudyCommand {
    private static final int MOST_TO_CALIBRATE = 1000;

    /** Runs a study, and writes NAME.csv and NAME.html. */
    abstract static class StudyRun extends Subcommand {

        @Option(
                names = "--out",
                paramLabel = "DIR",
                description = "The folder for the CSV file and the page. Default: out.")
        private Path out = Path.of("out");

        @Mixin
        FileOptions files = new FileOptions();

        abstract Study study(Progress progress);

        @Override
        void run() throws IOException {
            prepare(out);
            Study study = withProgress("Study", this::study);
            try (CsvOutput csv = CsvOutput.to(out.resolve(spec.name() + ".csv"))) {
                study.writeCsv(csv);
            }
            Page page = study.page();
            page.write(out.resolve(spec.name() + ".html"));
            out().println(page.subtitle() + "\n");
            study.summary().forEach(table -> out().println(table.toText()));
            out().println("Files: " + out.resolve(spec.name()) + ".{html,csv}");
        }

        /** The instruments of a file that have returns on all its chosen days. */
        ReturnWindow complete(Path file, int mostInstruments) {
            Panel panel = files.reader(this::remark).read(file);
            double[][] returns = panel.completeReturns(files.from, files.to);
            if (returns.length < ReturnWindow.MIN_DAYS || returns[0].length < 2) {
                throw new BadInputException(panel.name() + ": a study needs " + ReturnWindow.MIN_DAYS
                        + " days, and 2 instruments with returns on all of them. Choose the days with --from and --to");
            }
            Arrays.setAll(returns, t -> Arrays.copyOf(returns[t], Math.min(returns[t].length, mostInstruments)));
            return ReturnWindow.of(returns);
        }
    }

    abstract static class Simulation extends StudyRun {

        @Option(
                names = "--replications",
                paramLabel = "N",
                description = "Draws for each figure. Default: 100 for tables, 20 for double-descent.")
        private Optional<Integer> replications = Optional.empty();

        @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same results. Default: 1.")
        private long seed = 1;

        @Option(
                names = "--calibrate",
                paramLabel = "FILE",
                description = "Calibrate to this panel, instead of to built-in figures for large US stocks.")
        private Optional<Path> calibrate = Optional.empty();

        Experiment experiment(int defaultReplications, Progress progress) {
            int count = replications.orElse(defaultReplications);
            requireWithin("--replications", count, 1, 1_000_000);
            Calibration calibration = calibrate
                    .map(file -> Main.checked(() -> Calibration.of(complete(file, MOST_TO_CALIBRATE))))
                    .orElseGet(() -> Calibration.largeUsStocks(seed));
            return new Experiment(
                    calibration,
                    calibrate.map(file -> String.valueOf(file.getFileName())).orElse("figures for large US stocks"),
                    count,
                    seed,
                    progress);
        }
    }

    @Command(
            name = "tables",
            description = "Tables 1 to 4: relative risk of five estimators, by setting, distribution, T and N.")
    static final class TablesCommand extends Simulation {
        @Override
        Study study(Progress progress) {
            return new RiskTables(experiment(100, progress));
        }
    }

    @Command(name = "double-descent", description = "Risk on both sides of N = T, with the limits of the two theorems.")
    static final class DoubleDescentCommand extends Simulation {
        @Override
        Study study(Progress progress) {
            return new DoubleDescent(experiment(20, progress));
        }
    }

    @Command(
            name = "scree",
            description = "The leading eigenvalues' shares of a file's variance, and the factor count chosen.")
    static final class ScreeCommand extends StudyRun {

        @Parameters(paramLabel = "FILE", description = "Daily returns or prices.")
        private Path file = Path.of("");

        @Override
        Study study(Progress progress) {
            return new Scree(String.valueOf(file.getFileName()), complete(file, Integer.MAX_VALUE));
        }
    }
}
