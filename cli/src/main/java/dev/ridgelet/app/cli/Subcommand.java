package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.source.FileErrors;
import dev.ridgelet.app.run.Progress;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command has: somewhere to print, and a switch for Kafka's logs. */
abstract class Subcommand implements Callable<Integer> {

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli fills every annotated field before the command runs.
    CommandSpec spec;

    @Option(names = "--verbose", order = 99, description = "Log what Kafka does, on standard error.")
    private boolean verbose;

    @Override
    public final Integer call() throws Exception {
        System.setProperty(Logging.LEVEL_PROPERTY, verbose ? "INFO" : kafkaLogLevel());
        run();
        return 0;
    }

    abstract void run() throws IOException, InterruptedException;

    String kafkaLogLevel() {
        return "OFF";
    }

    PrintWriter out() {
        return spec.commandLine().getOut();
    }

    /** Says something on standard error. */
    void remark(String line) {
        spec.commandLine().getErr().println(line);
    }

    <T> T withProgress(String task, Function<Progress, T> work) {
        try (ProgressDisplay progress = progress(task)) {
            return work.apply(progress);
        }
    }

    ProgressDisplay progress(String task) {
        return new ProgressDisplay(task, spec.commandLine().getErr());
    }

    static void requireWithin(String flag, long value, long min, long max) {
        if (value < min || value > max) {
            throw new BadInputException(flag + " must be from " + min + " to " + max + "; found " + value);
        }
    }

    /** Makes a folder for results before the work starts, so that a bad path costs no time. */
    static void prepare(Path folder) {
        try {
            Files.createDirectories(folder);
            if (!Files.isWritable(folder)) {
                throw new AccessDeniedException(folder.toString());
            }
        } catch (IOException e) {
            throw FileErrors.of("--out " + folder, e);
        }
    }
}
