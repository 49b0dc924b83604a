package dev.ridgelet.app.topology;

import static dev.ridgelet.app.topology.Driver.US;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Exposure;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReconfigurationTest {
    private static final String TWO =
            "portfolios: {us: {markets: [US], window: 10}, slow: {markets: [US], window: 63}}";

    private static final String BOTH = "portfolios: {p: {markets: [US, JP], window: 10}}";
    private static final String US_ONLY = "portfolios: {p: {markets: [US], window: 10}}";
    private static final String JAPAN_STILL_FED = US_ONLY + "\nmarkets: {JP: {}}";

    private final Tape japan = Tape.weekdays("JP", 12, "2023-01-02", "2023-09-05");
    private final Tape tape = Tape.weekdays("US", 30, "2023-01-02", "2023-09-05");
    private final List<SpecificRecord> firstHalf =
            tape.between("2023-01-02", "2023-06-14").events();
    private final List<SpecificRecord> secondHalf =
            tape.between("2023-06-15", "2023-09-05").events();

    private static List<String> targets(Output output, String portfolio) {
        return output.weights().stream()
                .filter(weights -> weights.getPortfolio().equals(portfolio))
                .map(weights -> weights.getAsOf() + " "
                        + weights.getPositions().stream()
                                .map(TargetPosition::getWeight)
                                .toList())
                .toList();
    }

    @Test
    void addedPortfolioStartsFromStoredHistoryAtTheLastMonthEnd() {
        Rig rig = new Rig(US).send(firstHalf);
        rig.output();
        List<String> fromTheStart = targets(Rig.run(TWO, tape.events()), "slow");

        assertThat(targets(rig.restart(TWO).output(), "slow"))
                .singleElement()
                .isEqualTo(fromTheStart.get(2))
                .asString()
                .startsWith("2023-05-31");
        assertThat(targets(rig.send(secondHalf).output(), "slow")).isEqualTo(fromTheStart.subList(2, 6));
        assertThat(rig.output().notices("PORTFOLIO_STARTED"))
                .extracting(Notice::getPortfolio)
                .containsExactly("slow");
    }

    @Test
    void changedWindowAndEstimatorApplyFromTheNextRebalance() {
        String changed = "portfolios: {us: {markets: [US], window: 63, estimator: ridgelet2-long}}";
        Rig rig = new Rig(US).send(firstHalf);
        rig.output();

        List<String> targets = targets(rig.restart(changed).send(secondHalf).output(), "us");

        assertThat(targets.subList(0, 5)).isEqualTo(targets(Rig.run(US, firstHalf), "us"));
        assertThat(targets.subList(5, 8))
                .isEqualTo(targets(Rig.run(changed, tape.events()), "us").subList(3, 6));
    }

    @Test
    void removedPortfolioStopsWithOneNoticeAndReturnsWithoutRepeatingItself() {
        Rig rig = new Rig(TWO).send(firstHalf);
        rig.output();

        rig.restart(US).send(secondHalf).output();
        Output output = rig.restart(US).output();

        assertThat(output.notices("PORTFOLIO_STOPPED"))
                .extracting(Notice::getPortfolio)
                .containsExactly("slow");
        assertThat(targets(output, "slow")).hasSize(3);
        assertThat(rig.board.portfolio("slow")).isEmpty();
        assertThat(targets(rig.restart(TWO).output(), "slow"))
                .map(target -> target.substring(0, 10))
                .containsExactly("2023-03-31", "2023-04-28", "2023-05-31", "2023-08-31");
    }

    @Test
    void returningPortfoliosTradesDoNotDependOnHowFarItsFollowerHasGot() {
        String with = "portfolios: {us: {markets: [US]}, jp: {markets: [JP]}, both: {markets: [US, JP]}}";
        Function<String, TargetWeights> returningAt = followerDate -> {
            Rig rig = new Rig(with)
                    .send(firstHalf)
                    .send(japan.between("2023-01-02", "2023-06-14").events());
            rig.output();
            rig.restart("portfolios: {us: {markets: [US]}, jp: {markets: [JP]}}")
                    .send(secondHalf)
                    .send(japan.between("2023-06-15", followerDate).events())
                    .output();
            rig.restart(with).output();
            List<TargetWeights> all =
                    rig.restart().send(japan.events()).output().weights();
            return all.stream()
                    .filter(weights -> weights.getRebalanceId().equals("both/2023-08-31"))
                    .findFirst()
                    .orElseThrow();
        };

        assertThat(returningAt.apply("2023-08-25")).isEqualTo(returningAt.apply("2023-09-05"));
    }

    @Test
    void addedMarketBringsTheSectorsThatItSentLongAgo() {
        Rig rig = new Rig("portfolios: {p: {markets: [US]}, jp: {markets: [JP]}}")
                .send(List.of(new DailyReturn("JP", Tape.date("2023-01-02"), "JP00", 0.01, null, "Energy")))
                .send(japan.events())
                .send(firstHalf);
        rig.output();

        List<RebalanceRisk> risks = rig.restart("portfolios: {p: {markets: [US, JP]}}")
                .send(secondHalf)
                .output()
                .all(RebalanceRisk.class);

        assertThat(risks.get(risks.size() - 1).getSectorExposures())
                .extracting(Exposure::getName)
                .containsExactly("Energy");
    }

    @Test
    void statusIsTheSameAfterARestart() {
        Rig rig = new Rig(US).send(firstHalf);
        rig.output();
        PortfolioStatus before = rig.board.portfolio("us").orElseThrow();
        List<MarketStatus> markets = rig.board.markets();

        rig.restart().output();

        assertThat(rig.board.portfolio("us").orElseThrow())
                .usingRecursiveComparison()
                .ignoringFields("mandate")
                .withEqualsForFields(Object::equals, "last", "days", "notices")
                .isEqualTo(before);
        assertThat(rig.board.markets())
                .isEqualTo(markets)
                .singleElement()
                .extracting(MarketStatus::nextExpected)
                .isEqualTo(Optional.of(Tape.date("2023-06-15")));
    }

    private Rig holdingBothMarkets() {
        Rig rig = new Rig(BOTH)
                .send(firstHalf)
                .send(japan.between("2023-01-02", "2023-06-14").events());
        rig.output();
        return rig;
    }

    private static List<DailyRisk> daysThroughJune(Output output) {
        return output.all(DailyRisk.class).stream()
                .filter(day -> day.getDate().getMonthValue() <= 6)
                .toList();
    }

    private static Map<String, Double> heldAtTheEndOfJune(Output output) {
        return output.weightsAsOf("2023-06-30").getPositions().stream()
                .collect(Collectors.toMap(TargetPosition::getInstrument, TargetPosition::getPreviousWeight));
    }

    @Test
    void holdingsInARemovedMarketEarnItsReturnsUntilTheyAreSoldAndThenItIsNotWaitedFor() {
        Output unchanged =
                holdingBothMarkets().send(secondHalf).send(japan.events()).output();
        Rig rig = holdingBothMarkets().restart(JAPAN_STILL_FED).send(secondHalf);
        rig.output();
        assertThat(rig.board.portfolio("p").orElseThrow().waitingFor()).contains("JP");

        Output output = rig.restart()
                .send(japan.between("2023-06-15", "2023-06-30").events())
                .output();

        assertThat(daysThroughJune(output)).isEqualTo(daysThroughJune(unchanged));
        assertThat(heldAtTheEndOfJune(output)).isEqualTo(heldAtTheEndOfJune(unchanged));
        assertThat(output.weightsAsOf("2023-06-30").getPositions())
                .filteredOn(position -> position.getMarket().equals("JP"))
                .hasSize(12)
                .allMatch(position -> position.getWeight() == 0);
        assertThat(output.asOfDates()).endsWith("2023-08-31");
        assertThat(output.notices("MARKET_REMOVED"))
                .singleElement()
                .extracting(Notice::getMessage)
                .asString()
                .contains("JP is no longer", "they earn its returns");
    }

    @Test
    void removedMarketThatIsNoLongerFedGetsOneNoticeAtOnceAndIsNotWaitedFor() {
        Rig rig = holdingBothMarkets().restart(US_ONLY);
        assertThat(rig.output().notices("MARKET_REMOVED"))
                .singleElement()
                .extracting(Notice::getMessage)
                .asString()
                .contains("they earn 0", "list JP under markets");

        Output output = rig.restart().send(secondHalf).output();

        assertThat(output.notices("MARKET_REMOVED")).hasSize(1);
        assertThat(output.asOfDates()).endsWith("2023-08-31");
    }

    @ParameterizedTest
    @ValueSource(strings = {JAPAN_STILL_FED, BOTH})
    void feedingARemovedMarketAgainMendsTheDriftOfTheDaysThatItMissed(String mended) {
        Output unchanged =
                holdingBothMarkets().send(secondHalf).send(japan.events()).output();
        Rig rig = holdingBothMarkets()
                .restart(US_ONLY)
                .send(tape.between("2023-06-15", "2023-06-21").events());
        rig.output();

        Output output =
                rig.restart(mended).send(secondHalf).send(japan.events()).output();

        assertThat(heldAtTheEndOfJune(output)).isEqualTo(heldAtTheEndOfJune(unchanged));
    }
}
