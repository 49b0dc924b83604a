package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.files.output.FolderLock;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A year at a desk that reports its book, with a simulated market and a simulated broker. */
@EnabledIfSystemProperty(named = "ridgelet.long", matches = "true")
class DeskYearIT {
    private static final double MAX_WEIGHT = 0.12;
    private static final double MAX_GROSS = 1.6;
    private static final double MAX_TURNOVER = 0.5;

    private final Tape tape = Tape.weekdays("US", 30, "2023-12-01", "2025-01-10");
    private final Random random = new Random(13);
    private final SimulatedBroker broker =
            new SimulatedBroker(tape.on("2023-12-01").keySet(), random);
    private final Set<String> restricted = new HashSet<>();
    private Deployment d;
    private Child service;
    private LocalDate today = LocalDate.parse("2023-11-30");

    @Test
    void limitsHoldOnTheRealBookAndNoOrderIsDoubled(@TempDir Path folder) throws IOException {
        try (Deployment deployment = Deployment.of(
                folder,
                "shards: 1\nportfolios: {desk: {markets: [US], window: 20, book: reported, max-weight: " + MAX_WEIGHT
                        + ", max-gross: " + MAX_GROSS + ", max-turnover: " + MAX_TURNOVER + "}}")) {
            d = deployment;
            service = d.serve("data");
            service.awaitReady();
            List<String> ids = new ArrayList<>();
            for (int month = 0; month < 12; month++) {
                TargetWeights weights = endMonth(month);
                ids.add(weights.getRebalanceId());
                trade(weights, month);
            }

            Output output = d.readUntil(read -> read.all(DailyRisk.class).stream()
                    .anyMatch(day -> day.getDate().equals(today)));
            assertThat(output.ids()).isEqualTo(ids);
            assertThat(output.all(DailyRisk.class))
                    .extracting(DailyRisk::getDate)
                    .doesNotHaveDuplicates();
            assertThat(output.riskOn(today.toString()).getGross())
                    .isCloseTo(
                            broker.prices.keySet().stream()
                                    .mapToDouble(name -> Math.abs(broker.weight(name)))
                                    .sum(),
                            within(1e-9));
            assertThat(output.all(DeadLetter.class)).isEmpty();
            assertThat(broker.refused).isNotEmpty();
            assertThat(broker.partlyFilled).isGreaterThan(50);
        }
    }

    private void nextDay() {
        today = tape.days.higherKey(today);
        broker.move(tape.days.get(today));
    }

    private void closeDay() {
        d.send(tape.events(today.toString(), today.toString()));
    }

    private void report() throws IOException {
        d.succeed("positions", broker.statement(d.folder.resolve("book.csv")), "--portfolio", "desk", "--date", today);
    }

    private void killService() throws IOException {
        service.close();
        service = d.serve("data");
    }

    /** The first month has no report in time. Most others start from one that is weeks old. */
    private TargetWeights endMonth(int month) throws IOException {
        for (nextDay(); tape.days.higherKey(today).getMonth().equals(today.getMonth()); nextDay()) {
            closeDay();
        }
        if (month % 3 == 2) {
            broker.cash += 0.1 * broker.value();
            report();
        }
        closeDay();
        if (month == 0) {
            d.readUntil(output -> !output.notices("REBALANCE_SKIPPED").isEmpty());
            report();
            d.succeed("rebalance", "--portfolio", "desk");
        } else if (month == 4 || month == 8) {
            killService();
        }
        TargetWeights weights =
                d.readUntil(output -> output.ids().contains("desk/" + today)).lastWeights();

        assertThat(weights.getPositions())
                .allSatisfy(position -> assertThat(position.getPreviousWeight())
                        .isCloseTo(broker.weight(position.getInstrument()), within(1e-9)));
        assertWithinLimits(Output.held(weights));
        return weights;
    }

    private void assertWithinLimits(Map<String, Double> book) {
        assertThat(book.values()).as("on %s", today).allMatch(weight -> Math.abs(weight) <= MAX_WEIGHT + 1e-9);
        assertThat(book.values().stream().mapToDouble(Math::abs).sum()).isLessThan(MAX_GROSS + 1e-9);
        assertThat(book.values().stream().mapToDouble(weight -> weight).sum())
                .as("what is invested")
                .isLessThan(1 + 1e-9);
        assertThat(broker.prices.keySet().stream()
                        .mapToDouble(name -> Math.abs(book.getOrDefault(name, 0.0) - broker.weight(name)))
                        .sum())
                .isLessThan(MAX_TURNOVER + 1e-9);
        assertThat(restricted).allMatch(name -> book.getOrDefault(name, 0.0) >= 0);
    }

    private void trade(TargetWeights weights, int month) throws IOException {
        Object[] orders = {
            "orders",
            "--portfolio",
            "desk",
            "--max-age-days",
            99_999,
            "--out",
            d.folder.resolve("orders"),
            "--config",
            d.config,
            "--bootstrap-servers",
            d.cluster.bootstrapServers()
        };
        report();
        if (month % 4 == 1) {
            try (Child doomed = d.start(Map.of(), orders)) {
                Child.waitUntil(
                        "orders to take its lock",
                        () -> !doomed.isAlive() || FolderLock.isHeld(d.folder.resolve("orders/.ridgelet/desk")));
            }
        }
        assertThat(Cli.succeed(orders).err() + Cli.succeed(orders).err()).contains("Nothing new");
        List<Map<String, String>> first = take();
        Map<String, Double> book = new HashMap<>();
        broker.prices.keySet().forEach(name -> book.put(name, broker.weight(name)));
        first.forEach(order -> book.merge(
                order.get("instrument"),
                SimulatedBroker.signed(order) * broker.prices.get(order.get("instrument")) / broker.value(),
                Double::sum));
        assertWithinLimits(book);

        nextDay();
        broker.execute(first, false);
        for (String name : broker.refused) {
            if (restricted.add(name)) {
                d.succeed("restrict", "--portfolio", "desk", "--instrument", name, "--rule", "no-short");
            }
        }
        report();
        if (month == 6) {
            killService();
        }
        closeDay();
        Cli.succeed(Stream.concat(Stream.of(orders), Stream.of("--remainder")).toArray());
        nextDay();
        broker.execute(take(), true);
        report();
        closeDay();

        // An order that was filled twice would carry its position far past the target.
        assertThat(weights.getPositions())
                .filteredOn(position -> !broker.refused.contains(position.getInstrument()))
                .allSatisfy(position -> assertThat(broker.weight(position.getInstrument()))
                        .isCloseTo(position.getWeight(), within(0.001 + 0.2 * Math.abs(position.getWeight()))));
    }

    /** As a program that sends the orders would: it takes away every file that it finds. */
    private List<Map<String, String>> take() throws IOException {
        try (Stream<Path> files = Files.list(d.folder.resolve("orders"))) {
            List<Path> found = files.filter(Files::isRegularFile).toList();
            assertThat(found).hasSize(1);
            List<Map<String, String>> orders = Cli.rows(found.get(0));
            Files.delete(found.get(0));
            return orders;
        }
    }
}
