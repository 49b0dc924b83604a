package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Remedy;
import dev.ridgelet.events.DailyRisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/month-end.md, and looks for the lines that the page shows under each. */
class MonthEndIT {
    private static final Path EXAMPLE = Path.of("../ops/examples/month-end");

    @Remedy("RidgeletBookOffTarget")
    @Test
    void pageLeadsFromTheCloseToReconciledPositions(@TempDir Path folder) throws IOException {

        try (Deployment d = Deployment.of(folder, Files.readString(EXAMPLE.resolve("ridgelet.yaml")))) {
            String url = d.serve("data").awaitReady();
            Guide.run("month-end.md", EXAMPLE, d, folder, command -> {
                if (command.contains("closes-03-01")) {
                    d.readUntil(output -> !output.all(DailyRisk.class).isEmpty());
                }
                if (command.contains("noon")) {
                    assertOffTarget(url, folder);
                }
            });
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
