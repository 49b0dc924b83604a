package dev.ridgelet.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.portfolio.Days;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class OwnBacktestTest {
    @Test
    void exampleRebalancesAtEachMonthEndWithinItsLimit() {
        StringWriter out = new StringWriter();

        OwnBacktest.run(new Days("US", 40, "2024-01-01", "2024-04-03").returns(), new PrintWriter(out));

        assertThat(out.toString().lines())
                .hasSize(4)
                .startsWith(
                        "2024-01-31: largest weight 0.05",
                        "2024-02-29: largest weight 0.05",
                        "2024-03-29: largest weight 0.05")
                .last()
                .asString()
                .matches("1 grew to (0\\.9|1\\.0)\\d+");
    }
}
