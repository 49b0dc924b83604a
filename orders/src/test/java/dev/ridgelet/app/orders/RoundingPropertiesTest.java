package dev.ridgelet.app.orders;

import static dev.ridgelet.app.orders.Scene.position;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.events.TargetPosition;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoundingPropertiesTest {
    private static final int CASES = Integer.getInteger("ridgelet.books", 150);

    @TempDir
    Path folder;

    /** Random weights that rest on their limits, and a random book to start from. */
    private static final class Case {
        final Scene scene;
        final int n;
        final double[] weights;
        final double[] prices;
        final double[] lots;
        final double[] held;
        final double value;
        final double maxWeight;
        final double maxGross;
        final double maxSector;

        Case(Path folder, long seed, int mostInstruments) {
            Random random = new Random(new Random(seed).nextLong());
            scene = new Scene(folder);
            n = 3 + random.nextInt(mostInstruments - 2);
            boolean longOnly = random.nextBoolean();
            value = Math.rint(n * Math.pow(10, 3.7 + 2 * random.nextDouble()));
            weights = weights(random, longOnly);
            prices = random.doubles(n)
                    .map(u -> Math.rint(Math.pow(10, 2 + 2.3 * u)) / 100)
                    .toArray();
            double lot = new double[] {1, 1, 10, 100, 0.001}[random.nextInt(5)];
            lots = random.doubles(n).map(u -> u < 0.8 ? lot : 1).toArray();
            double[] before = weights(random, longOnly);
            double invested = random.nextInt(4) == 0 ? 0 : 0.8 + 0.2 * random.nextDouble();
            held = IntStream.range(0, n)
                    .mapToDouble(i -> ((long) (invested * before[i] * value / prices[i] / Math.max(1, lots[i])))
                            * Math.max(1, lots[i]))
                    .toArray();
            maxWeight = Arrays.stream(weights).map(Math::abs).max().orElseThrow();
            maxGross = Math.max(1, Arrays.stream(weights).map(Math::abs).sum());
            maxSector = Math.max(0, sector(weights));
            scene.settings.putAll(Map.of(
                    "max-weight",
                    "" + maxWeight,
                    longOnly ? "long-only" : "max-gross",
                    longOnly ? "true" : "" + maxGross,
                    "sector-bounds.X",
                    ":" + maxSector));
            scene.weights(IntStream.range(0, n)
                    .mapToObj(i -> new TargetPosition(
                            "S" + i, "US", weights[i], 0.0, weights[i], i % 3 == 0 ? "X" : null, null))
                    .toArray(TargetPosition[]::new));
            scene.holdings = column("quantity", held);
            scene.prices = column("price", prices);
            scene.lotSizes = column("lot_size", lots);
            scene.bookValue = "" + (long) value;
            scene.cashBuffer = random.nextInt(3) == 0 ? 0.02 : 0;
        }

        /** They sum to 1, and about a third are at the largest. */
        private double[] weights(Random random, boolean longOnly) {
            double[] raw = IntStream.range(0, n)
                    .mapToDouble(i ->
                            i < 2 ? 1 : Math.min(1, Math.max(longOnly ? 0 : -0.4, 0.7 + 0.7 * random.nextGaussian())))
                    .toArray();
            return Arrays.stream(raw)
                    .map(weight -> weight / Arrays.stream(raw).sum())
                    .toArray();
        }

        private String column(String heading, double[] numbers) {
            return IntStream.range(0, n)
                    .mapToObj(
                            i -> "S" + i + "," + BigDecimal.valueOf(numbers[i]).toPlainString())
                    .collect(Collectors.joining("~", "instrument," + heading + "~", ""));
        }

        private double sector(double[] book) {
            return IntStream.iterate(0, i -> i < n, i -> i + 3)
                    .mapToDouble(i -> book[i])
                    .sum();
        }

        /** The weights once the orders are filled. */
        double[] after(List<Order> orders) {
            double[] quantities = held.clone();
            for (Order order : orders) {
                int i = Integer.parseInt(order.instrument().substring(1));
                assertThat(order.quantity().remainder(BigDecimal.valueOf(lots[i])))
                        .isZero();
                assertThat(order.value().doubleValue()).isPositive().isGreaterThanOrEqualTo(scene.smallestOrder);
                quantities[i] +=
                        (order.side().buys() ? 1 : -1) * order.quantity().doubleValue();
            }
            return IntStream.range(0, n)
                    .mapToDouble(i -> quantities[i] * prices[i] / value)
                    .toArray();
        }

        boolean isAffordable(double[] book) {
            return Arrays.stream(book).sum() <= 1 - scene.cashBuffer + 1e-12;
        }

        boolean isWithinLimits(double[] book) {
            return Arrays.stream(book).allMatch(weight -> Math.abs(weight) <= maxWeight + 1e-9)
                    && Arrays.stream(book).map(Math::abs).sum() <= maxGross + 1e-9
                    && sector(book) <= maxSector + 1e-9
                    && IntStream.range(0, n)
                            .allMatch(i -> book[i] * weights[i] >= 0 && (weights[i] != 0 || Math.abs(book[i]) < 1e-12));
        }

        /** Whether every position gives its share of the buffer. Otherwise only those that are traded anyway do. */
        boolean isBufferEven() {
            return scene.cashBuffer == 0 || Arrays.stream(held).allMatch(quantity -> quantity == 0);
        }

        double distance(double[] book) {
            return IntStream.range(0, n)
                    .mapToDouble(i -> Math.abs(book[i] - (1 - scene.cashBuffer) * weights[i]))
                    .sum();
        }

        /** The least distance of any allowed book within two lots of the target, by trying them all. */
        double best(double[] book, int i) {
            if (i == n) {
                return isAffordable(book) && isWithinLimits(book) ? distance(book) : Double.POSITIVE_INFINITY;
            }
            double unit = lots[i] * prices[i] / value;
            double best = Double.POSITIVE_INFINITY;
            for (int k = -2; k <= 2; k++) {
                book[i] = unit * (Math.rint((1 - scene.cashBuffer) * weights[i] / unit) + k);
                best = Math.min(best, best(book, i + 1));
            }
            return best;
        }
    }

    @Test
    void wholeLotsNeverOverspendOrBreakALimitAndStayWithinALotEach() throws IOException {
        for (int seed = 0; seed < CASES; seed++) {
            Case book = new Case(folder, seed, 60);
            Plan plan = book.scene.plan();
            double[] after = book.after(plan.orders(new Batch("p", "2024-03-28", 0)));

            assertThat(book.isAffordable(after)).as("cash, seed %d", seed).isTrue();
            assertThat(book.isWithinLimits(after)).as("limits, seed %d", seed).isTrue();
            assertThat(plan.cashLeft())
                    .isCloseTo(book.value * (1 - Arrays.stream(after).sum()), within(0.01));
            assertThat(book.distance(after))
                    .as("seed %d", seed)
                    .isLessThan(IntStream.range(0, book.n)
                                    .mapToDouble(i -> book.lots[i] * book.prices[i] / book.value)
                                    .sum()
                            + (book.isBufferEven() ? 0 : 2 * book.scene.cashBuffer * book.maxGross));
        }
    }

    @Test
    void ordersThatAreTooSmallToSendNeverLeadToOverspending() throws IOException {
        for (int seed = 0; seed < CASES; seed++) {
            Case book = new Case(folder, seed, 60);
            book.scene.smallestOrder = Math.rint(0.3 * book.value / book.n);
            double[] after = book.after(book.scene.orders());

            assertThat(Arrays.stream(after).sum())
                    .as("seed %d", seed)
                    .isLessThan(Math.max(
                                    1 - book.scene.cashBuffer,
                                    Arrays.stream(book.after(List.of())).sum())
                            + 1e-12);
        }
    }

    @Test
    void bufferNeverOpensOrReversesATrade() throws IOException {
        for (int seed = 0; seed < CASES; seed++) {
            Case book = new Case(folder, seed, 60);
            for (int i = 0; i < book.n; i += 2) {
                book.held[i] = book.weights[i] * book.value / book.prices[i];
            }
            book.scene.holdings = book.column("quantity", book.held);
            book.scene.cashBuffer = 0.02;
            double[] before = book.after(List.of());
            double[] after = book.after(book.scene.orders());

            for (int i = 0; i < book.n; i++) {
                assertThat(
                                i % 2 == 0
                                        ? after[i] == before[i]
                                        : (after[i] - before[i]) * (book.weights[i] - before[i]) >= 0)
                        .as("S%d, seed %d", i, seed)
                        .isTrue();
            }
            assertThat(Arrays.stream(after).sum()).as("seed %d", seed).isLessThan(1 + 1e-12);
        }
    }

    @Test
    void smallBooksComeCloseToTheBestOfAllRoundings() throws IOException {
        int best = 0;
        for (int seed = 0; seed < CASES; seed++) {
            Case book = new Case(folder, seed, 6);
            book.scene.cashBuffer = book.isBufferEven() ? book.scene.cashBuffer : 0;
            double found = book.distance(book.after(book.scene.orders()));
            double least = book.best(new double[book.n], 0);

            best += found <= least + 1e-6 ? 1 : 0;
            assertThat(found).as("seed %d", seed).isLessThan(1.5 * least + 1e-4);
        }
        assertThat(best).isGreaterThan(CASES * 95 / 100);
    }

    @Test
    void bookThatWasRoundedLastMonthPassesEveryCheckAfterAnOrdinaryMonthAndNight() throws IOException {
        for (int seed = 0; seed < CASES; seed++) {
            Case book = new Case(folder, seed, 60);
            Random random = new Random(seed);
            book.scene.smallestOrder = seed % 2 == 0 ? 0 : Math.rint(Math.min(0.004, 0.05 / book.n) * book.value);
            double[] after = book.after(book.scene.orders());
            double[] month = random.doubles(book.n).map(u -> 0.85 + 0.3 * u).toArray();
            double growth = IntStream.range(0, book.n)
                    .mapToDouble(i -> book.weights[i] * month[i])
                    .sum();
            double[] previous = IntStream.range(0, book.n)
                    .mapToDouble(i -> book.weights[i] * month[i] / growth)
                    .toArray();
            double[] prices = IntStream.range(0, book.n)
                    .mapToDouble(i -> book.prices[i] * month[i] * (1 + 0.02 * random.nextGaussian()))
                    .toArray();
            book.scene.settings.put(
                    "max-turnover",
                    ""
                            + IntStream.range(0, book.n)
                                    .mapToDouble(i -> Math.abs(book.weights[i] - previous[i]))
                                    .sum());
            book.scene.weights(
                    "2024-04-30",
                    IntStream.range(0, book.n)
                            .mapToObj(i -> position("S" + i, book.weights[i], previous[i]))
                            .toArray(TargetPosition[]::new));
            book.scene.holdings = book.column(
                    "quantity",
                    IntStream.range(0, book.n)
                            .mapToDouble(i -> Math.rint(1000 * after[i] * book.value / book.prices[i]) / 1000)
                            .toArray());
            book.scene.prices = book.column("price", prices);
            book.scene.bookValue = "" + (long) (book.value * growth);

            assertThat(book.scene.failed(false))
                    .as("seed %d: %s", seed, book.scene.said())
                    .isEmpty();
        }
    }

    @Test
    void tiniestLotsUnderLimitsAndASmallestOrderComeToAnEnd() throws IOException {
        for (int seed = 0; seed < 15; seed++) {
            Case book = new Case(folder, seed, 50);
            Arrays.fill(book.lots, 1e-6);
            book.scene.lotSizes = book.column("lot_size", book.lots);
            book.scene.smallestOrder = Math.rint(0.1 * book.value / book.n);

            assertThat(Arrays.stream(book.after(book.scene.orders())).sum())
                    .isLessThan(Math.max(1, Arrays.stream(book.after(List.of())).sum()) + 1e-12);
        }
    }
}
