package dev.ridgelet.app.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.simulation.SimulatedMarket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The stated limits, on a real broker. */
class BoundsIT {

    private static String name(String stem, int number) {
        // Random text, since compression would otherwise hide the size from the broker.
        byte[] noise = new byte[48];
        new Random(stem.hashCode() + 31L * number).nextBytes(noise);
        return Base64.getUrlEncoder().encodeToString(noise);
    }

    @Test
    void largestDaysWithTheLongestNamesFitAndOversizedInputIsRefusedInASmallHeap(@TempDir Path folder)
            throws Exception {
        String market = "M".repeat(64);
        int n = Bounds.INSTRUMENTS_PER_DAY;
        List<String> names =
                IntStream.range(0, n).mapToObj(i -> name("instrument", i)).toList();
        List<String> sectors =
                IntStream.range(0, n).mapToObj(i -> name("sector", i)).toList();
        SimulatedMarket source = SimulatedMarket.of(n, 1);
        try (Deployment d = Deployment.of(
                folder, "shards: 1\nportfolios: {" + "p".repeat(64) + ": {markets: [" + market + "], window: 10}}")) {
            Child app = d.serve("data", Map.of("JAVA_OPTS", "-Xmx512m"));
            String topic = d.cluster.name(Topic.RETURNS);
            d.sendRaw(Stream.of(
                            "[".repeat(5_000_000),
                            "{\"returns\":[" + "{},".repeat(2_500_000) + "{}]}",
                            " ".repeat(20 << 20))
                    .map(text -> new ProducerRecord<>(topic, market, text.getBytes(UTF_8)))
                    .toList());
            for (LocalDate date :
                    Tape.weekdays("US", 1, "2023-01-18", "2023-01-31").days.keySet()) {
                double[] returns = source.nextDay();
                d.send(List.of(
                        new ReturnBatch(
                                market,
                                date,
                                IntStream.range(0, n)
                                        .mapToObj(i ->
                                                new BatchedReturn(names.get(i), returns[i], 1e9 + i, sectors.get(i)))
                                        .toList()),
                        new MarketClose(market, date, null)));
            }

            Output output = d.readUntil(read ->
                    !read.weights().isEmpty() && !read.all(RebalanceRisk.class).isEmpty());

            assertThat(output.weights().get(0).getPositions()).hasSize(n);
            assertThat(output.all(DeadLetter.class))
                    .extracting(DeadLetter::getReason, DeadLetter::getTruncated)
                    .containsExactly(
                            tuple("UNDECODABLE", false), tuple("UNDECODABLE", false), tuple("TOO_LARGE", true));
            assertThat(app.terminate()).isZero();
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "ridgelet.large", matches = "true")
    void twentyThousandInstrumentsWithTheLongestWindowRebalance(@TempDir Path folder) throws Exception {
        List<String> names = IntStream.range(0, 20_000).mapToObj(i -> "S" + i).toList();
        SimulatedMarket source = SimulatedMarket.of(names.size(), 1);
        List<LocalDate> dates = List.copyOf(
                        Tape.weekdays("US", 1, "2019-01-01", "2023-10-31").days.descendingKeySet())
                .subList(0, Bounds.WINDOW_DAYS);
        try (Deployment d = Deployment.of(folder, "shards: 1\nportfolios: {p: {markets: [US], window: 1260}}")) {
            String url = d.serve("data", Map.of("JAVA_OPTS", "-Xmx4g")).awaitReady();
            for (LocalDate date : dates.stream().sorted().toList()) {
                double[] returns = source.nextDay();
                d.send(List.of(
                        new ReturnBatch(
                                "US",
                                date,
                                IntStream.range(0, returns.length)
                                        .mapToObj(i -> new BatchedReturn(names.get(i), returns[i], null, null))
                                        .toList()),
                        new MarketClose("US", date, null)));
            }
            await().atMost(Duration.ofMinutes(15))
                    .pollInterval(Duration.ofSeconds(2))
                    .until(() -> Child.get(url + "/metrics").body().contains("ridgelet_portfolio_instruments"));

            assertThat(d.readUntil(read -> !read.weights().isEmpty())
                            .weights()
                            .get(0)
                            .getPositions())
                    .hasSize(20_000);
            Child.get(url + "/metrics")
                    .body()
                    .lines()
                    .filter(line -> line.startsWith("ridgelet_estimation_seconds_sum"))
                    .forEach(System.out::println);
        }
    }
}
