package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyReturn;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A service in trouble, as its status page and its API show it. */
class StatusIT {
    private static final String YAML = """
  shards: 1
  markets: {JP: {}}
  portfolios:
    desk: {markets: [US], window: 10, approval: required, max-weight: 0.05, exclude: [US09]}
    tight: {markets: [US], window: 10, max-weight: 0.001}
  """;
    private static final String MARKUP = "<script>console.error('run')</script> halted";

    @Test
    void whatNeedsAttentionComesFirst(@TempDir Path folder) throws Exception {
        Tape tape = Tape.weekdays("US", 60, "2024-01-15", "2024-02-29");
        Tape partial = Tape.weekdays("JP", 60, "2024-02-26", "2024-02-29");
        partial.on("2024-02-29").keySet().removeIf(name -> name.compareTo("JP20") >= 0);
        try (Deployment d = Deployment.of(folder, YAML)) {
            String url = d.serve("data").awaitReady();
            d.send(tape.events("2024-01-15", "2024-01-31"));
            d.succeed("approve", "desk/2024-01-31");
            d.succeed(
                    "restrict",
                    "--portfolio",
                    "desk",
                    "--instrument",
                    "US07",
                    "--rule",
                    "no-trade",
                    "--reason",
                    MARKUP);
            d.send(partial.events());
            d.send(List.of(new DailyReturn("US", Tape.date("2024-02-01"), "US01", Double.NaN, null, null)));
            d.send(tape.events("2024-02-01", "2024-02-29"));
            d.readUntil(output -> output.proposals.size() == 2
                    && output.notices("REBALANCE_SKIPPED").size() == 2);

            assertThat(json(url + "/api/attention"))
                    .extracting(one -> one.get("subject").asText() + " " + one.get("urgent"))
                    .containsExactlyInAnyOrder(
                            "JP true", "US true", "desk true", "tight true", "desk false", "NOT_FINITE false");
            assertThat(json(url + "/api/markets").findValues("doubtfulDates"))
                    .extracting(JsonNode::toString)
                    .containsExactlyInAnyOrder("[]", "[\"2024-02-29\"]");
            assertThat(json(url + "/api/commands").findValuesAsText("reason")).containsExactlyInAnyOrder("", MARKUP);
            JsonNode desk = json(url + "/api/portfolios/desk");
            assertThat(desk.get("proposal").asText()).isEqualTo("desk/2024-02-29");
            assertThat(desk.get("restrictions")).hasToString("{\"US:US07\":\"no-trade\"}");
            assertThat(desk.get("rebalances").findValuesAsText("rebalanceId")).containsExactly("desk/2024-01-31");
            assertThat(Child.get(url + "/api/portfolios/desk?asOf=2024-01-31"))
                    .matches(refused ->
                            refused.statusCode() == 400 && refused.body().contains("asOf"));
            assertThat(Child.get(url + "/metrics").body())
                    .contains(
                            "ridgelet_portfolio_proposal_waiting{portfolio=\"desk\"} 1",
                            "ridgelet_portfolio_restrictions{portfolio=\"desk\"} 1",
                            "ridgelet_market_doubtful_dates{market=\"JP\"} 1");

            if (Boolean.getBoolean("ridgelet.tools")) {
                try (Browser browser = new Browser(folder)) {
                    assertThat(browser.inspect("attention", url, 2))
                            .containsSubsequence("overdue", "restricted", MARKUP)
                            .contains("ridgelet approve desk/2024-02-29", "skipped", "dead letter");
                    assertThat(browser.inspect("portfolio", url + "/portfolios/desk", 2))
                            .contains("max-weight", "desk/2024-01-31")
                            .contains(tape.on("2024-01-31").keySet().stream()
                                    .filter(name -> !name.equals("US09"))
                                    .toList());
                }
            }
        }
    }

    private static JsonNode json(String url) throws IOException {
        return new ObjectMapper().readTree(Child.get(url).body());
    }
}
