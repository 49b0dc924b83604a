package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Docs;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.events.DailyRisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/month-end.md, and looks for the lines that the page shows under each. */
class MonthEndIT {
    private static final Path EXAMPLE = Path.of("../ops/examples/month-end");

    @Remedy("RidgeletBookOffTarget")
    @Test
    void pageLeadsFromTheCloseToReconciledPositions(@TempDir Path folder) throws IOException {
        String[] steps = Pattern.compile("(?s)```console\\n(.*?)```")
                .matcher(Docs.page("month-end.md"))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining())
                .split("(?m)^\\$ ridgelet ", -1);
        assertThat(steps).hasSizeGreaterThan(8);
        try (Deployment d = Deployment.of(folder, Files.readString(EXAMPLE.resolve("ridgelet.yaml")))) {
            String url = d.serve("data").awaitReady();
            for (String step : List.of(steps).subList(1, steps.length)) {
                List<String> lines = step.lines().toList();
                String command = lines.get(0) + (step.startsWith("orders") ? " --out " + folder.resolve("orders") : "");
                Cli result = d.command(Stream.of(command.split(" ", -1))
                        .map(word -> word.endsWith(".csv") ? EXAMPLE.resolve(word) : word)
                        .toArray());

                assertThat(result.status()).as(command + result.err()).isZero();
                lines.stream()
                        .skip(1)
                        .forEach(line -> assertThat(result.out() + result.err())
                                .as(command)
                                .contains(line));
                if (command.contains("closes-03-01")) {
                    d.readUntil(output -> !output.all(DailyRisk.class).isEmpty());
                }
                if (command.contains("noon")) {
                    assertOffTarget(url, folder);
                }
            }
            Child.waitUntil(
                    "the gauge",
                    () -> Child.get(url + "/metrics")
                            .body()
                            .contains("target_distance_ratio{portfolio=\"desk\"} 0.005"));
            assertThat(Child.get(url + "/api/attention").body()).doesNotContain("desk");
        }
    }

    private static void assertOffTarget(String url, Path folder) throws IOException {
        Child.waitUntil(
                "the gauge",
                () -> Child.get(url + "/metrics").body().contains("target_distance_ratio{portfolio=\"desk\"} 0.12"));
        assertThat(Child.get(url + "/api/attention").body()).contains("12.2% from its target", "--remainder");
        assertThat(Child.get(url + "/api/portfolios/desk").body()).contains("\"targetDistance\":0.12");
        if (Boolean.getBoolean("ridgelet.tools")) {
            try (Browser browser = new Browser(folder)) {
                assertThat(browser.inspect("off-target", url + "/portfolios/desk", 0))
                        .containsSubsequence("Distance from target", "Furthest from target", "PINE");
            }
        }
    }
}
