package dev.ridgelet.app.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Cli;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Things that went wrong with orders, on simulated data in src/test/resources/incidents. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OrderIncidentsIT {
    private static final Path FILES = Path.of("src/test/resources/incidents");

    private Deployment d;

    @BeforeAll
    void feedTheHistories(@TempDir Path folder) throws IOException {
        d = Deployment.of(folder, """
            shards: 1
            portfolios:
              p: {markets: [US], long-only: true, max-weight: 0.05}
              slow: {markets: [US], long-only: true, max-weight: 0.1, max-turnover: 0.2}
              real: {markets: [US], long-only: true, max-weight: 0.1, max-turnover: 0.2, book: reported}
              halted: {markets: [HALT], long-only: true, max-weight: 0.1}
            """);
        d.serve("data").awaitReady();
        d.succeed("feed", FILES.resolve("history.csv"), "--market", "US");
        d.succeed("feed", FILES.resolve("halted-history.csv"), "--market", "HALT");
        d.readUntil(output -> output.ids().containsAll(List.of("p/2023-12-29", "slow/2023-12-29", "halted/2023-12-29"))
                && output.books.stream()
                        .anyMatch(book -> book.getPortfolio().equals("real")
                                && LocalDate.of(2023, 12, 29).equals(book.getDate())));
    }

    @AfterAll
    void stop() {
        d.close();
    }

    /** Names that end in .csv are those of the incidents' files. */
    private Cli orders(String line, Object... more) {
        return d.command(Stream.concat(
                        Stream.of(("orders --max-age-days 99999 --portfolio " + line).split(" ", -1))
                                .map(word -> word.endsWith(".csv") ? FILES.resolve(word) : word),
                        Stream.of(more))
                .toArray());
    }

    private List<Map<String, String>> preview(String line) throws IOException {
        Cli result = orders(line + " --dry-run");
        assertThat(result.status()).as(result.err()).isZero();
        return Cli.rows(Files.writeString(d.folder.resolve("preview.csv"), result.out()));
    }

    private static DoubleSummaryStatistics values(List<Map<String, String>> orders, String side) {
        return orders.stream()
                .filter(order -> order.get("side").matches(side))
                .mapToDouble(order -> Double.parseDouble(order.get("value")))
                .summaryStatistics();
    }

    private static Map<String, Double> numbers(String file, String column) throws IOException {
        return Cli.rows(FILES.resolve(file)).stream()
                .collect(Collectors.toMap(row -> row.get("instrument"), row -> Double.parseDouble(row.get(column))));
    }

    private static double worth(String holdings, String prices) throws IOException {
        Map<String, Double> price = numbers(prices, "price");
        return numbers(holdings, "quantity").entrySet().stream()
                .mapToDouble(held -> held.getValue() * price.get(held.getKey()))
                .sum();
    }

    @ParameterizedTest
    @CsvSource({"prices.csv, 14000, 1", "prices-lots.csv, 300000, 100"})
    void purchasesStayWithinTheCashAndTheWeightLimit(String prices, int cash, int lot) throws IOException {
        DoubleSummaryStatistics bought =
                values(preview("p --holdings empty.csv --prices " + prices + " --book-value " + cash), "buy");

        Map<String, Double> price = numbers(prices, "price");
        TargetWeights weights = d.readUntil(any -> true).weights().stream()
                .filter(one -> one.getRebalanceId().equals("p/2023-12-29"))
                .findFirst()
                .orElseThrow();
        double nearestWithinTheLimit = weights.getPositions().stream()
                .mapToDouble(position -> {
                    double unit = lot * price.get(position.getInstrument());
                    return unit
                            * Math.min(Math.rint(position.getWeight() * cash / unit), Math.floor(0.05 * cash / unit));
                })
                .sum();
        assertThat(bought.getSum()).isLessThanOrEqualTo(cash).isCloseTo(nearestWithinTheLimit, within(0.01));
        assertThat(bought.getMax()).isLessThanOrEqualTo(0.05 * cash);
    }

    @Test
    void priceOrHoldingThatIsOffByAFactorIsRefusedByName() throws IOException {
        assertThat(preview("p --holdings holdings.csv --book-value 932600 --prices prices.csv"))
                .filteredOn(order -> order.get("instrument").equals("S004"))
                .singleElement()
                .satisfies(order -> assertThat(order)
                        .containsEntry("side", "sell")
                        .hasEntrySatisfying(
                                "quantity", quantity -> assertThat(quantity).isIn("3", "4")));
        for (String prices : List.of("prices-100x.csv", "prices-after-split.csv")) {
            Cli result = orders("p --holdings holdings.csv --book-value 932600 --dry-run --prices " + prices);

            assertThat(result.status()).isEqualTo(2);
            assertThat(result.out()).isEmpty();
            assertThat(result.err())
                    .containsPattern("Failed holdings: [^:]*: S004 [^,]*%\\. ")
                    .contains("--accept holdings");
        }
    }

    @Test
    void partialFillIsToppedUpUnderNewIds() throws IOException {
        Path out = d.folder.resolve("partial");
        String line = "p --prices prices.csv --book-value 932600 --out " + out + " --holdings";
        List<Map<String, String>> first =
                Cli.rows(Path.of(orders(line + " holdings.csv").out().strip()));
        Map<String, Double> held = new TreeMap<>(numbers("holdings.csv", "quantity"));
        Map<String, String> unfilled = new TreeMap<>();
        for (Map<String, String> order : first) {
            int quantity = Integer.parseInt(order.get("quantity"));
            boolean buys = order.get("side").equals("buy");
            held.merge(order.get("instrument"), (double) (buys ? quantity / 2 : -quantity), Double::sum);
            if (buys) {
                unfilled.put(order.get("order_id") + "/remainder-1", "" + (quantity - quantity / 2));
            }
        }
        Path after = Files.writeString(
                d.folder.resolve("after.csv"),
                held.entrySet().stream()
                        .map(row -> row.getKey() + "," + row.getValue() + "\n")
                        .collect(Collectors.joining("", "instrument,quantity\n", "")));

        assertThat(orders(line, after).err()).contains("Nothing new", "--remainder");
        assertThat(orders(line, after, "--dry-run").out())
                .contains("/remainder-1/preview-")
                .doesNotContain("/buy,");
        assertThat(Cli.rows(Path.of(orders(line, after, "--remainder").out().strip())).stream()
                        .collect(Collectors.toMap(order -> order.get("order_id"), order -> order.get("quantity"))))
                .isEqualTo(unfilled);
    }

    @Test
    void turnoverLimitHoldsOnTheRealBookOrStopsTheOrders() throws IOException {
        Cli refused = orders("slow --holdings holdings-equal.csv --prices prices.csv --book-value 1000000 --dry-run");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).containsPattern("trade 1[45]\\d\\.\\d% of the book, and max-turnover is 20.0%");

        d.succeed(
                "positions",
                FILES.resolve("holdings-equal.csv"),
                "--portfolio",
                "real",
                "--date",
                "2023-12-29",
                "--prices",
                FILES.resolve("prices.csv"),
                "--cash",
                1e6 - worth("holdings-equal.csv", "prices.csv"));
        d.succeed("rebalance", "--portfolio", "real");

        assertThat(values(preview("real"), "buy|sell").getSum()).isBetween(195_000.0, 200_000.0);
    }

    @Test
    void haltedHoldingIsKeptAndTheRestIsRebalancedAroundIt() throws IOException {
        double cash = 921_400 - worth("halted-holdings.csv", "halted-prices-last-known.csv");
        for (boolean restricted : List.of(false, true)) {
            if (restricted) {
                d.succeed("restrict", "--portfolio", "halted", "--instrument", "S037", "--rule", "no-trade");
                d.succeed("rebalance", "--portfolio", "halted");
            }
            for (String prices : List.of("halted-prices-without.csv", "halted-prices-last-known.csv")) {
                List<Map<String, String>> orders =
                        preview("halted --holdings halted-holdings.csv --book-value 921400 --prices " + prices
                                + (restricted ? " --accept holdings" : ""));

                assertThat(orders)
                        .isNotEmpty()
                        .noneMatch(order -> order.get("instrument").equals("S037"));
                assertThat(values(orders, "buy").getSum()
                                - values(orders, "sell").getSum())
                        .isBetween(-500.0, Math.max(cash, 0));
            }
        }
    }

    @Test
    void delistingsDoNotFreezeAPortfolioUnderATurnoverLimit() throws IOException {
        Path out = d.folder.resolve("backtest");
        Cli.succeed(
                "backtest",
                FILES.resolve("delistings.csv"),
                "--long-only",
                "--max-weight",
                0.1,
                "--max-turnover",
                0.15,
                "--out",
                out);

        assertThat(Cli.rows(out.resolve("rebalances.csv"))).hasSize(5);
        assertThat(out.resolve("notices.csv"))
                .content(UTF_8)
                .containsOnlyOnce("TURNOVER_LIMIT_RAISED")
                .doesNotContain("ERROR");
    }
}
