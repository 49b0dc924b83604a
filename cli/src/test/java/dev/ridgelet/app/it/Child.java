package dev.ridgelet.app.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;

/** A process that a test has started. Its output goes to files. */
final class Child implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(150);
    static final Path JAR = Path.of("target/ridgelet.jar").toAbsolutePath();

    /** In a process that lives for seconds, the optimising compiler would take more processor time than it saves. */
    private static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    static final Map<String, String> SHORT_LIVED = Map.of("JAVA_OPTS", String.join(" ", QUICK_START));
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Process process;
    private final Path out;
    private final Path err;

    Child(Path folder, Map<String, String> environment, List<?> command) throws IOException {
        out = Files.createTempFile(folder, "child", ".out");
        err = Files.createTempFile(folder, "child", ".err");
        ProcessBuilder builder = new ProcessBuilder(
                        command.stream().map(String::valueOf).toList())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** The packaged program, through its launcher. Its temporary files go to the folder's tmp. */
    static Child ridgelet(Path folder, Map<String, String> environment, Object... args) throws IOException {
        Map<String, String> all = new HashMap<>(environment);
        all.put("RIDGELET_JAR", JAR.toString());
        all.put("JAVA_HOME", System.getProperty("java.home"));
        all.merge(
                "JAVA_OPTS",
                "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
                (given, own) -> given + " " + own);
        return new Child(
                folder,
                all,
                Stream.concat(
                                Stream.of(
                                        "bash",
                                        Path.of("src/main/dist/bin/ridgelet").toAbsolutePath()),
                                Stream.of(args))
                        .toList());
    }

    /** A main class of the tests, beside the packaged program. */
    static Child of(Class<?> main, Path folder, Object... args) throws IOException {
        return java(
                folder,
                Stream.concat(
                                Stream.of(
                                        "-cp",
                                        JAR
                                                + File.pathSeparator
                                                + Path.of("target/test-classes").toAbsolutePath(),
                                        main.getName()),
                                Stream.of(args))
                        .toArray());
    }

    static Child java(Path folder, Object... args) throws IOException {
        List<Object> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java"), "-Djava.io.tmpdir=" + folder));
        command.addAll(QUICK_START);
        command.addAll(List.of(args));
        return new Child(folder, Map.of(), command);
    }

    /** Runs a command to its end, and returns what it printed. */
    static String succeed(Path folder, Object... command) throws IOException {
        try (Child child = new Child(folder, Map.of(), List.of(command))) {
            assertThat(child.exitStatus()).as(child.out() + child.err()).isZero();
            return child.out();
        }
    }

    static HttpResponse<String> get(String url) {
        return send(HttpRequest.newBuilder(URI.create(url)));
    }

    static HttpResponse<String> send(HttpRequest.Builder request) {
        return HTTP.sendAsync(request.timeout(Duration.ofSeconds(30)).build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    static void waitUntil(String what, Callable<Boolean> condition) {
        waitUntil(what, condition, PATIENCE);
    }

    static void waitUntil(String what, Callable<Boolean> condition, Duration patience) {
        await(what)
                .atMost(patience)
                .pollInterval(Duration.ofMillis(50))
                .pollInSameThread()
                .dontCatchUncaughtExceptions()
                .until(condition);
    }

    /** Waits for text on standard error, and returns the pattern's match. */
    MatchResult awaitErr(String regex) {
        Pattern pattern = Pattern.compile(regex);
        try {
            waitUntil(regex, () -> !process.isAlive() || pattern.matcher(err()).find());
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("the process has said only: " + err(), e);
        }
        return pattern.matcher(err())
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError("the process ended with: " + err()));
    }

    /** Waits until {@code serve} is ready, and returns its HTTP address. */
    String awaitReady() {
        return awaitErr("status at (\\S+)\n").group(1);
    }

    int exitStatus() {
        waitUntil("the process to end", () -> !process.isAlive());
        return process.exitValue();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Such as STOP or CONT. */
    void signal(String name) throws IOException {
        succeed(out.getParent(), "sh", "-c", "kill -" + name + " " + process.pid());
    }

    /** SIGTERM. */
    int terminate() {
        process.destroy();
        return exitStatus();
    }

    String out() {
        return read(out);
    }

    String err() {
        return read(err);
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** kill -9. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
