package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.topology.RidgeletTopology;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.events.TargetWeights;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes that die, on a real broker, compared with a backtest. */
class FaultsIT {
    private enum Fault {
        KILL,
        KILL_AND_WIPE,
        BROKER_RESTART,
        TERMINATE
    }

    /** For a longer run: -Dridgelet.faults=50, and -Dridgelet.seed to vary it. */
    @Remedy("RidgeletInstanceDown")
    @Test
    void backfillSurvivesFaultsAtRandomPoints(@TempDir Path folder) throws Exception {
        int count = Integer.getInteger("ridgelet.faults", 3);
        Random random = new Random(Long.getLong("ridgelet.seed", 1));
        Tape tape = Tape.weekdays("US", 40, "2000-01-03", "2005-12-30");
        // Each day's first rows go singly and the rest in a batch, so that faults also find days half received.
        List<SpecificRecord> events = tape.events().stream()
                .flatMap(event -> event instanceof ReturnBatch batch
                        ? Stream.concat(
                                tape.singles(batch.getTradeDate()).stream().limit(3),
                                Stream.of(new ReturnBatch(
                                        "US",
                                        batch.getTradeDate(),
                                        batch.getReturns().subList(3, 40))))
                        : Stream.of(event))
                .toList();
        List<Fault> faults = IntStream.range(0, count)
                .mapToObj(k -> k < 3
                        ? List.of(Fault.KILL, Fault.BROKER_RESTART, Fault.KILL_AND_WIPE)
                                .get(k)
                        : random.nextBoolean() ? Fault.KILL : Fault.values()[random.nextInt(4)])
                .toList();
        Map<Fault, List<Long>> recoveries = new EnumMap<>(Fault.class);
        try (Deployment d = Deployment.of(
                folder,
                "shards: 2\nportfolios: {a: {markets: [US]}, b: {markets: [US], window: 63, max-turnover: 1, max-gross: 2}, c: {markets: [US], schedule: weekly}}")) {
            Child app = d.serve("data");
            app.awaitReady();
            int sent = 0;
            int step = events.size() / (count + 1);
            for (Fault fault : faults) {
                d.send(events.subList(sent, sent + step - 20));
                // The wipe waits for the broker's retention check; other faults strike in the middle of the work.
                Thread.sleep(fault == Fault.KILL_AND_WIPE ? 2500 : random.nextInt(900));
                long start = System.nanoTime();
                app = strike(fault, app, d);
                d.send(events.subList(sent + step - 20, sent + step));
                sent += step;
                LocalDate closed = (LocalDate) events.get(sent - 6).get(1);
                d.readUntil(output -> output.all(DailyRisk.class).stream()
                        .anyMatch(day -> !day.getDate().isBefore(closed)));
                recoveries
                        .computeIfAbsent(fault, added -> new ArrayList<>())
                        .add(Duration.ofNanos(System.nanoTime() - start).toMillis());
            }
            d.send(events.subList(sent, events.size()));

            Output output = d.assertEqualsBacktest(tape);

            assertThat(output.all(DeadLetter.class)).isEmpty();
            assertThat(output.notices("CORRECTION")).isEmpty();
            System.out.println(
                    count + " faults, " + output.weights().size() + " rebalances, all equal to the backtest's.");
            recoveries.forEach((fault, times) ->
                    System.out.println(fault + ": ms from the fault until new input had committed output: "
                            + times.stream().sorted().toList()));
        }
    }

    private static Child strike(Fault fault, Child app, Deployment d) throws IOException {
        if (fault == Fault.BROKER_RESTART) {
            Broker.shared().restart();
            return app;
        }
        assertThat(app.isAlive()).as(app.err()).isTrue();
        if (fault == Fault.TERMINATE) {
            assertThat(app.terminate()).isZero();
        }
        app.close();
        if (fault == Fault.KILL_AND_WIPE) {
            org.apache.kafka.common.utils.Utils.delete(d.folder.resolve("data").toFile());
        }
        return d.serve("data");
    }

    @Test
    void stateWipedAfterABackfillAndARetentionCheckIsRestoredWhole(@TempDir Path folder) throws Exception {
        Tape tape = Tape.weekdays("US", 12, "2000-01-03", "2006-02-03");
        try (Deployment d = Deployment.of(folder, "shards: 1\nportfolios: {long: {markets: [US], window: 1260}}")) {
            Child app = d.serve("data");
            d.send(tape.between("2000-01-03", "2005-12-30").events());
            d.assertEqualsBacktest(tape.between("2000-01-03", "2005-12-30"));
            assertThat(app.terminate()).isZero();
            Thread.sleep(2500);
            org.apache.kafka.common.utils.Utils.delete(folder.resolve("data").toFile());

            String url = d.serve("data").awaitReady();
            Child.waitUntil(
                    "gauges from restored state",
                    () -> Child.get(url + "/metrics")
                            .body()
                            .contains("ridgelet_portfolio_instruments{portfolio=\"long\"} 12"));
            d.send(tape.between("2001-06-01", "2006-02-03").events());

            assertThat(d.assertEqualsBacktest(tape).notices("CORRECTION")).isEmpty();
        }
    }

    @Remedy("RidgeletLag")
    @Test
    void secondInstanceTakesOverFromItsStandbys(@TempDir Path folder) throws Exception {
        Tape tape = Tape.weekdays("US", 30, "2022-01-03", "2022-12-30");
        String portfolios = IntStream.range(0, 20)
                .mapToObj(k -> "p" + k + ": {markets: [US], window: " + (10 + k) + "}")
                .collect(Collectors.joining(", "));
        try (Deployment d = Deployment.of(folder, "portfolios: {" + portfolios + "}")) {
            Child doomed = d.serve("one");
            Child survivor = d.serve("two");
            List<String> urls = List.of(doomed.awaitReady(), survivor.awaitReady());
            d.send(tape.between("2022-01-03", "2022-06-15").events());
            d.assertEqualsBacktest(tape.between("2022-01-03", "2022-06-15"));
            Child.waitUntil(
                    "the portfolios to be shared",
                    () -> owned(urls.get(0)).size() % 20 != 0
                            && owned(urls.get(0)).size() + owned(urls.get(1)).size() == 20);
            String elsewhere = "/api/portfolios/" + owned(urls.get(0)).get(0);
            assertThat(Child.get(urls.get(1) + elsewhere).headers().firstValue("Location"))
                    .contains(urls.get(0) + elsewhere);
            assertThat(Child.get(urls.get(1) + "/metrics").body())
                    .as("a standby is being kept")
                    .containsPattern("kafka_stream_state_updater_standby_update|kafka_stream_task_update_total");

            d.send(tape.between("2022-06-16", "2022-09-15").events());
            long start = System.nanoTime();
            doomed.close();
            d.send(tape.between("2022-09-16", "2022-12-30").events());

            d.assertEqualsBacktest(tape);
            System.out.println("From kill -9 until the other instance had finished everything: "
                    + Duration.ofNanos(System.nanoTime() - start).toMillis() + " ms");
            assertThat(owned(urls.get(1))).hasSize(20);
        }
    }

    /** The portfolios that have gauges on an instance. */
    private static List<String> owned(String url) {
        return Pattern.compile("ridgelet_portfolio_gross_ratio\\{portfolio=\"(\\w+)\"")
                .matcher(Child.get(url + "/metrics").body())
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void estimationOfThirtySecondsSurvivesAKillAndHoldsUpNoOtherPortfolio(@TempDir Path folder) throws Exception {
        Tape tape = Tape.weekdays("US", 30, "2023-01-02", "2023-02-10");
        try (Deployment d =
                Deployment.of(folder, "shards: 1\nportfolios: {slow: {markets: [US]}, quick: {markets: [US]}}")) {
            List<?> command = List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    "-Djava.io.tmpdir=" + folder,
                    "-cp",
                    Child.JAR
                            + File.pathSeparator
                            + Path.of("target/test-classes").toAbsolutePath(),
                    SlowService.class.getName(),
                    d.config,
                    d.cluster.bootstrapServers());
            d.send(tape.events());
            try (Child killed = new Child(folder, Map.of(), command)) {
                killed.awaitErr("estimating");
                Output meanwhile =
                        d.readUntil(output -> output.all(DailyRisk.class).size() == 8);
                assertThat(meanwhile.weights())
                        .extracting(TargetWeights::getPortfolio)
                        .containsExactly("quick");
            }
            try (Child second = new Child(folder, Map.of(), command)) {
                d.assertEqualsBacktest(tape);
                assertThat(second.err().lines().filter("estimating"::equals)).hasSize(1);
            }
        }
    }

    @Test
    void fatalErrorFailsLivenessAndEndsTheProcess(@TempDir Path folder) throws Exception {
        try (Deployment d = Deployment.of(folder, "shards: 1\nportfolios: {us: {markets: [US]}}")) {
            Child app = d.serve("data");
            String url = app.awaitReady();

            d.sendRaw(List.of(new ProducerRecord<>(
                    RidgeletTopology.updatesTopic(d.cluster.configuration().topicPrefix()), "US", new byte[] {9})));

            Child.waitUntil(
                    "liveness to fail", () -> Child.get(url + "/health/live").statusCode() == 503);
            assertThat(app.exitStatus()).isEqualTo(1);
            assertThat(app.err())
                    .contains("ridgelet: the topology stopped: a stored market update has format version 9");
        }
    }
}
