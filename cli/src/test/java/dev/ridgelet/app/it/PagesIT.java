package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Tape;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Needs chromium and chromedriver on the PATH. */
@EnabledIfSystemProperty(named = "ridgelet.tools", matches = "true")
class PagesIT {

    @Test
    void reportAndStudiesDrawEveryChartAndShowNamesAsText(@TempDir Path folder) throws IOException {
        String hostile = "</script><b>\"'&";
        Tape tape = Tape.weekdays("US", 9, "2021-01-04", "2023-06-30");
        tape.days.values().forEach(day -> day.put(hostile, day.remove("US03")));
        Path file = tape.write(folder.resolve("us.csv"));
        Cli.succeed(
                "backtest",
                file,
                "--estimator",
                "ridgelet2,adaptive-factor",
                "--trade-hurdle",
                "0,0.1",
                "--benchmark",
                Tape.weekdays("IX", 1, "2021-01-04", "2023-06-30").write(folder.resolve("index.csv")),
                "--cost-bps",
                5,
                "--out",
                folder);
        Cli.succeed("study", "scree", file, "--out", folder);
        Cli.succeed("study", "double-descent", "--replications", 2, "--out", folder);

        try (Browser browser = new Browser(folder)) {
            assertThat(browser.inspect(
                            "report", folder.resolve("report.html").toUri().toString(), 14))
                    .contains(hostile, "Kupiec", "Largest longs", "Tracking error", "Verdict", "Returns by month");
            assertThat(browser.inspect(
                            "scree", folder.resolve("scree.html").toUri().toString(), 1))
                    .contains("Factors chosen: 1");
            assertThat(browser.inspect(
                            "double-descent",
                            folder.resolve("double-descent.html").toUri().toString(),
                            6))
                    .contains("Theorem 2");
        }
    }
}
