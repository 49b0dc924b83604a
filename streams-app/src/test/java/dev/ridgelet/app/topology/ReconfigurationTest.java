package dev.ridgelet.app.topology;

import static dev.ridgelet.app.topology.Driver.US;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.TargetPosition;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class ReconfigurationTest {
    private static final String TWO =
            "portfolios: {us: {markets: [US], window: 10}, slow: {markets: [US], window: 63}}";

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
}
