package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Tape;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service as a first-time user runs it, with its embedded broker. */
class ServeIT {

    @Test
    void serviceIsFedWatchedKilledRestartedTradedAndStopped(@TempDir Path folder) throws Exception {
        Tape tape = Tape.weekdays("US", 40, "2023-01-02", "2023-06-30");
        Path file = tape.between("2023-01-02", "2023-06-29").write(folder.resolve("us.csv"));
        int port = Broker.freePort();
        try (Deployment d = new Deployment(folder, "127.0.0.1:" + port, "portfolios: {us: {markets: [US]}}")) {
            Object[] serve = {"serve", "--config", d.config, "--broker-port", port, "--http-port", 0};
            Child first = d.start(Map.of(), serve);
            String url = first.awaitReady();
            assertThat(url).startsWith("http://127.0.0.1:");
            assertThat(d.command("feed", file, "--market", "US", "--to", "2023-03-31")
                            .status())
                    .isZero();
            d.readUntil(output -> output.weights().size() == 3);

            assertThat(Child.get(url + "/health/live").statusCode()).isEqualTo(200);
            assertThat(Child.get(url + "/health/ready").statusCode()).isEqualTo(200);
            assertThat(Child.get(url + "/api/portfolios/none").statusCode()).isEqualTo(404);
            assertThat(Child.send(HttpRequest.newBuilder(URI.create(url + "/api/portfolios"))
                                    .DELETE())
                            .statusCode())
                    .isEqualTo(405);
            assertThat(new ObjectMapper()
                            .readTree(Child.get(url + "/api/portfolios/us").body())
                            .at("/weights/asOf")
                            .asText())
                    .isEqualTo("2023-03-31");
            String metrics = Child.get(url + "/metrics").body();
            assertThat(metrics)
                    .contains(
                            "ridgelet_estimation_seconds_bucket{estimator=\"ridgelet2\",portfolio=\"us\",le=\"+Inf\"} 3",
                            "ridgelet_returns_total{market=\"US\"} 2600",
                            "ridgelet_feed_age_seconds{market=\"US\"}",
                            "kafka_stream_",
                            "jvm_memory_used_bytes")
                    .doesNotContain("US07");
            Child second = d.start(Map.of(), serve);
            assertThat(second.exitStatus()).isEqualTo(2);
            assertThat(second.err()).contains("another process is using this folder");

            assertThat(d.command("feed", file, "--market", "US", "--from", "2023-03-01", "--to", "2023-05-31")
                            .status())
                    .isZero();
            first.close();
            Child restarted = d.start(Map.of(), serve);
            String newUrl = restarted.awaitReady();
            assertThat(d.command("feed", file, "--market", "US").status()).isZero();
            d.send(tape.singles(Tape.date("2023-06-30")));
            d.assertEqualsBacktest(tape.between("2023-01-02", "2023-06-29"));
            assertThat(d.command("close", "--market", "US", "--date", "2023-06-30")
                            .status())
                    .isZero();
            d.assertEqualsBacktest(tape);

            assertThat(Child.get(newUrl + "/metrics").body())
                    .contains("ridgelet_portfolio_instruments{portfolio=\"us\"} 40");
            assertThat(d.command("tail", "weights", "--from-beginning", "--exit-at-end")
                            .out()
                            .lines())
                    .hasSize(6)
                    .last()
                    .asString()
                    .startsWith(
                            "{\"type\":\"TargetWeights\",\"rebalanceId\":\"us/2023-06-30\",\"portfolio\":\"us\",\"asOf\":\"2023-06-30\"");
            assertThat(d.command("tail", "risk", "--from-beginning", "--exit-at-end")
                            .out())
                    .contains("\"factors\":1,", "\"fallback\":null");
            ordersAreWrittenOnceForTheLatestWeights(d, tape);

            assertThat(restarted.terminate()).isZero();
            assertThat(restarted.err().lines()).singleElement().asString().startsWith("Ready");
        }
    }

    private static void ordersAreWrittenOnceForTheLatestWeights(Deployment d, Tape tape) throws IOException {
        Path prices = Files.writeString(
                d.folder.resolve("prices.csv"),
                tape.on("2023-06-30").keySet().stream()
                        .map(name -> name + ",50,100\n")
                        .collect(Collectors.joining("", "instrument,price,lot_size\n", "")));
        Path holdings = Files.writeString(d.folder.resolve("holdings.csv"), "instrument,quantity\n");
        Path orders = d.folder.resolve("orders");
        List<?> flags = List.of(
                "orders",
                "--portfolio",
                "us",
                "--holdings",
                holdings,
                "--prices",
                prices,
                "--book-value",
                "1e7",
                "--out",
                orders);
        Function<List<?>, Object[]> line =
                more -> Stream.concat(flags.stream(), more.stream()).toArray();
        IntFunction<Cli> run = age -> d.command(line.apply(List.of("--max-age-days", age)));
        String preview = d.command(line.apply(List.of("--dry-run"))).out();
        assertThat(orders).doesNotExist();

        assertThat(run.apply(7).err()).contains("as of 2023-06-30", "--max-age-days");
        assertThat(run.apply(99_999).out().strip())
                .isEqualTo(orders.resolve("us_2023-06-30.csv").toString());
        assertThat(Cli.rows(orders.resolve("us_2023-06-30.csv")))
                .hasSizeGreaterThan(30)
                .allMatch(order -> order.get("quantity").endsWith("00"));
        assertThat(orders.resolve("us_2023-06-30.csv")).hasContent(preview.replaceAll("/preview-\\d+", ""));
        Files.delete(orders.resolve("us_2023-06-30.csv"));
        assertThat(run.apply(99_999).err()).contains("Nothing new");
        assertThat(orders).isDirectoryNotContaining("glob:**.csv");

        Child following = d.start(
                Map.of(),
                line.apply(List.of(
                        "--follow",
                        "--max-age-days",
                        99_999,
                        "--bootstrap-servers",
                        d.cluster.bootstrapServers(),
                        "--config",
                        d.config)));
        d.send(Tape.weekdays("US", tape.on("2023-06-30").size(), "2023-07-17", "2023-08-31")
                .events());
        following.awaitErr("Waiting with us/2023-08-31");
        assertThat(orders).isDirectoryNotContaining("glob:**.csv");
        Files.writeString(holdings, "instrument,quantity\nUS01,100\n");
        following.awaitErr("Failed holdings");
        assertThat(orders).isDirectoryNotContaining("glob:**.csv");
        Files.writeString(
                holdings,
                d
                        .readUntil(output -> output.ids().contains("us/2023-08-31"))
                        .weightsAsOf("2023-08-31")
                        .getPositions()
                        .stream()
                        .map(position -> position.getInstrument() + ","
                                + Math.round(position.getPreviousWeight() * 1e7 / 50) + "\n")
                        .collect(Collectors.joining("", "instrument,quantity\n", "")));
        following.awaitErr("Wrote \\d+ orders for us/2023-08-31");
        assertThat(orders).isDirectoryNotContaining("glob:**07-31.csv");
    }
}
