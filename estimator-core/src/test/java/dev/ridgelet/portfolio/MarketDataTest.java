package dev.ridgelet.portfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.market.InstrumentReturn;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MarketDataTest {
    private static final Mandate MANDATE = Mandate.of("p", List.of("US")).withWindow(10);
    private static final List<String> SPELLINGS = List.of("Energy", "ENERGY", "energy.");

    private final NavigableMap<LocalDate, List<InstrumentReturn>> returns =
            new Days("US", 12, "2024-01-02", "2024-06-04").returns();
    private final List<LocalDate> dates = List.copyOf(returns.keySet());

    private MarketData.Builder ofReturns() {
        MarketData.Builder data = MarketData.builder("US");
        returns.forEach(data::returns);
        return data;
    }

    private static List<Rebalance> rebalances(Mandate mandate, MarketData.Builder data) {
        return Days.only(Rebalance.class, Backtest.over(mandate, List.of(data.build())));
    }

    /** One side has plain returns and one spelling. The other has raw prices, splits, dividends, renames and any spelling. */
    @Test
    void pricesActionsAndChangingFactsGiveTheWeightsOfThePlainReturns() {
        Mandate mandate = MANDATE.withEstimator(Estimators.named("linear-shrinkage"))
                .withEligibility(Eligibility.DEFAULT.withLargest(10))
                .withLimits(Limits.NONE.withLongOnly().withSector("Energy", 0, 0.05));
        for (int seed = 0; seed < 25; seed++) {
            Random random = new Random(seed);
            MarketData.Builder plain = ofReturns();
            MarketData.Builder raw = MarketData.builder("US");
            String[] names =
                    IntStream.range(0, 12).mapToObj("US%02d"::formatted).toArray(String[]::new);
            double[] prices = random.doubles(12, 20, 90).toArray();
            NavigableMap<LocalDate, Set<String>> energy = new TreeMap<>();
            for (int t = -1; t < dates.size(); t++) {
                LocalDate date = t < 0 ? dates.get(0).minusDays(1) : dates.get(t);
                Map<String, Double> closes = new HashMap<>();
                for (int i = 0; i < 12; i++) {
                    if (t >= 0) {
                        prices[i] *= 1 + returns.get(date).get(i).value();
                        // A suffix keeps the order of the instruments.
                        switch (random.nextInt(120)) {
                            case 0 -> raw.rename(date, names[i], names[i] += "X");
                            case 1 -> {
                                raw.split(date, names[i], 2);
                                prices[i] /= 2;
                            }
                            case 2 -> {
                                raw.dividend(date, names[i], prices[i] / 50);
                                prices[i] -= prices[i] / 50;
                            }
                            default -> {}
                        }
                    }
                    closes.put(names[i], prices[i]);
                }
                raw.prices(date, closes);
                if (t < 0 || random.nextInt(25) == 0) {
                    int shift = random.nextInt(12);
                    List<Map<String, Object>> facts = Stream.<Map<String, Object>>generate(HashMap::new)
                            .limit(4)
                            .toList();
                    for (int i = 0; i < 12; i++) {
                        boolean isEnergy = (i + shift) % 3 == 0;
                        String first = names[i].substring(0, 4);
                        facts.get(0).put(first, isEnergy ? "Energy" : "Other");
                        facts.get(1).put(names[i], isEnergy ? SPELLINGS.get(random.nextInt(3)) : "Other");
                        facts.get(2).put(first, 1 + (i + shift) % 12);
                        facts.get(3).put(names[i], 1 + (i + shift) % 12);
                        energy.computeIfAbsent(date, any -> new HashSet<>()).add(isEnergy ? first : "");
                    }
                    plain.fact(date, "sector", facts.get(0)).fact(date, "market-cap", facts.get(2));
                    raw.fact(date, "Sector", facts.get(1)).fact(date, "market_cap", facts.get(3));
                }
            }

            List<Rebalance> expected = rebalances(mandate, plain);
            List<Rebalance> found = rebalances(mandate, raw);

            assertThat(found).as("seed %d", seed).hasSize(5).zipSatisfy(expected, (one, other) -> {
                assertThat(one.positions().stream()
                                .mapToDouble(Position::weight)
                                .toArray())
                        .containsExactly(
                                other.positions().stream()
                                        .mapToDouble(Position::weight)
                                        .toArray(),
                                within(1e-9));
                assertThat(one.universeSize()).isEqualTo(10);
                assertThat(one.positions().stream().map(Position::sector).distinct())
                        .hasSize(2);
                Set<String> members = energy.floorEntry(one.asOf()).getValue();
                assertThat(one.positions().stream()
                                .filter(position -> members.contains(
                                        position.instrument().name().substring(0, 4)))
                                .mapToDouble(Position::weight)
                                .sum())
                        .isLessThan(0.05 + 1e-9);
            });
        }
    }

    @Test
    void factReplacesAllThatTheRowsHaveSaidFromItsDateOn() {
        returns.replaceAll((date, rows) -> rows.stream()
                .map(row -> new InstrumentReturn(row.instrument(), row.value(), 1, "Rows"))
                .toList());

        List<Rebalance> found =
                rebalances(MANDATE, ofReturns().fact(LocalDate.of(2024, 2, 29), "sector", Map.of("US01", "Fact")));

        assertThat(found.get(0).positions()).map(Position::sector).containsOnly("Rows");
        assertThat(found.get(1).positions()).map(Position::sector).startsWith("", "Fact", "");
    }

    @Test
    void marketsSettingHoldsASuspectMoveUntilItIsConfirmed() {
        LocalDate date = LocalDate.of(2024, 2, 26);
        MarketData.Builder data = ofReturns().returns(date, List.of(InstrumentReturn.of("US03", -0.99)));
        Function<MarketData.Builder, Map<String, String>> settings =
                market -> rebalances(MANDATE, market).get(1).settings();

        assertThat(settings.apply(data)).doesNotContainKey("restriction.US:US03");
        assertThat(settings.apply(data.setting("suspect-moves", "hold")))
                .containsEntry("restriction.US:US03", "no-trade");
        assertThat(settings.apply(data.confirmation(date, "US03"))).doesNotContainKey("restriction.US:US03");
    }

    @Test
    void severalPortfoliosGetWhatEachWouldAloneAndTheMarketsAdviceOnce() {
        MarketData market =
                ofReturns().delisting(LocalDate.of(2024, 6, 4), "US03", -0.3).build();
        List<Mandate> mandates = List.of(MANDATE, Mandate.of("q", List.of("US")).withWindow(15));
        Map<String, List<PortfolioEvent>> events = new ConcurrentHashMap<>();
        List<String> advice = new ArrayList<>();

        Backtest.over(
                mandates,
                List.of(market),
                (name, advisory) -> advice.add(name + " " + advisory.code()),
                (mandate, event) -> events.computeIfAbsent(mandate.id(), id -> new ArrayList<>())
                        .add(event));

        assertThat(advice).containsExactly("US DELISTED");
        for (Mandate mandate : mandates) {
            assertThat(Days.only(PortfolioEvent.Day.class, events.get(mandate.id())))
                    .isNotEmpty()
                    .isEqualTo(Days.only(PortfolioEvent.Day.class, Backtest.over(mandate, List.of(market))));
        }
    }

    @Test
    void badDataIsRefusedByName() {
        MarketData.Builder data = ofReturns();

        assertThatThrownBy(() -> data.prices(dates.get(0), Map.of("A", 0.0)))
                .hasMessageStartingWith("US:A has a close of 0.0");
        assertThatThrownBy(() -> data.split(dates.get(0), "A", -2)).hasMessageContaining("a ratio above 0");
        assertThatThrownBy(() -> data.setting("suspect-move", "hold"))
                .hasMessageContainingAll("suspect-moves", "found suspect-move");
        assertThatThrownBy(() -> data.setting("max-holiday-days", "x"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("max-holiday-days cannot be 'x'");
        assertThatThrownBy(() -> Backtest.over(Mandate.of("p", List.of("US", "JP")), List.of(data.build())))
                .hasMessage("the market JP must be given once; found [US]");
    }
}
