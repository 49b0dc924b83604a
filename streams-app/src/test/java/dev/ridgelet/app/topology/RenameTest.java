package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.DailyPrice;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RenameTest {
    private final Tape tape = Tape.weekdays("US", 20, "2024-01-02", "2024-04-03");
    private final Quotes quotes = new Quotes(tape, 0, 1);

    private static List<CorporateAction> action(String date, String instrument, String kind, Object value) {
        return List.of(Quotes.action("US", date, instrument, kind, value));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2024-01-01", "2024-02-27"})
    void renameCarriesBoundsListsSectorsAndRestrictionsAndFreesTheName(String sentAfter) {
        String yaml =
                "portfolios: {us: {markets: [US], window: 10, exclude: [US02], instrument-bounds: {'US:US01': {min: 0.2}}, sector-bounds: {Oil: {min: 0.3}}}}";
        List<Rig> rigs = List.of(new Rig(yaml), new Rig(yaml));
        List<SpecificRecord> plain = quotes.events();
        List<CorporateAction> renames = new ArrayList<>();
        for (String name : List.of("US01", "US02", "US03", "US04")) {
            quotes.move(name, "2024-02-20", "2024-04-03", "X" + name);
            renames.addAll(action("2024-02-20", name, "RENAME", "X" + name));
        }
        quotes.closes
                .tailMap(date("2024-03-04"))
                .forEach((date, day) -> day.put("US03", 50.0 + date.getDayOfMonth() % 3));
        rigs.forEach(rig -> rig.send(List.of(new DailyPrice("US", date("2024-01-01"), "US04", 100.0, null, "Oil")))
                .send(quotes.events("2024-01-01", "2024-02-05"))
                .obey("restrict", "instrument", "US03", "rule", "no-trade"));
        Rig rig = rigs.get(1)
                .send(quotes.events("2024-02-06", sentAfter.compareTo("2024-02-06") < 0 ? "2024-02-06" : sentAfter));
        rig.output();
        Output output = rig.send(renames).restart().send(quotes.events()).output();

        TargetWeights expected = rigs.get(0).send(plain).output().weightsAsOf("2024-02-29");
        TargetWeights renamed = output.weightsAsOf("2024-02-29");
        assertThat(renamed.getPositions())
                .hasSameSizeAs(expected.getPositions())
                .allSatisfy(position -> {
                    TargetPosition same =
                            Output.position(expected, position.getInstrument().replace("X", ""));
                    assertThat(position.getTrade()).isCloseTo(same.getTrade(), within(1e-9));
                });
        assertThat(output.lastWeights().getSettings())
                .containsEntry("exclude", "XUS02")
                .containsKeys("restriction.US:XUS03", "instrument-bounds.US:XUS01")
                .doesNotContainKey("restriction.US:US03");
        assertThat(Output.position(output.lastWeights(), "US03"))
                .matches(position -> position.getPreviousWeight() == 0 && position.getWeight() != 0);
        assertThat(output.notices("RENAMED"))
                .filteredOn(notice -> notice.getMessage().contains("US01 to XUS01"))
                .hasSize(1);
        rig.obey("lift", "instrument", "XUS03");
    }

    /** US01 becomes NEW on the 20th, when US02 takes its name. US02 must be sold. */
    private Rig withAChainOfRenames() {
        quotes.move("US01", "2024-02-20", "2024-04-03", "NEW").move("US02", "2024-02-20", "2024-04-03", "US01");
        Rig rig = new Rig(Driver.US)
                .send(action("2024-02-20", "US01", "RENAME", "NEW"))
                .send(action("2024-02-20", "US02", "RENAME", "US01"))
                .send(quotes.events("2024-01-01", "2024-02-19"));
        rig.obey("restrict", "instrument", "US02", "rule", "exit");
        return rig;
    }

    private static void assertSoldOnly(TargetWeights weights, String name) {
        assertThat(weights.getSettings().keySet())
                .filteredOn(key -> key.startsWith("restriction."))
                .containsExactly("restriction.US:" + name);
        assertThat(Output.held(weights)).hasSize(19).doesNotContainKey(name);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void retractionOfARenamesDayGivesTheOldNamesBackUntilItComesAgain(boolean hasWeightsOfThatDay) {
        Rig rig = withAChainOfRenames().send(quotes.events("2024-02-20", "2024-02-20"));
        if (hasWeightsOfThatDay) {
            rig.obey("rebalance");
        }
        rig.obey("retract", "market", "US", "date", "2024-02-20");

        rig.restart().obey("rebalance");
        TargetWeights before = rig.output().lastWeights();
        assertSoldOnly(before, "US02");
        assertThat(before.getPositions())
                .extracting(TargetPosition::getInstrument)
                .doesNotContain("NEW");

        assertSoldOnly(
                rig.send(quotes.events("2024-02-20", "2024-02-29")).output().lastWeights(), "US01");
    }

    @Test
    void renamesDayThatComesLateRenamesNothingTwice() {
        Rig rig = withAChainOfRenames().confirm("US", "2024-02-20", "2024-02-21");
        rig.send(quotes.events("2024-02-21", "2024-02-22")).output();

        rig.send(quotes.events("2024-02-20", "2024-02-20")).send(quotes.events("2024-02-23", "2024-02-29"));

        assertSoldOnly(rig.output().lastWeights(), "US01");
    }

    /** A portfolio that is behind hears of the retraction before it has taken this rename, or a later one. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void retractionOfAnEarlierRenamesDayRenamesEverythingOnce(boolean isBehind) {
        Rig rig = withAChainOfRenames();
        quotes.move("US07", "2024-02-22", "2024-04-03", "LATER");
        rig.backlog = Duration.ofSeconds(isBehind ? 1 : 0);
        rig.send(action("2024-02-22", "US07", "RENAME", "LATER"))
                .send(quotes.events("2024-02-20", "2024-02-22"))
                .sendCommand("retract", "market", "US", "date", "2024-02-20")
                .output();

        assertSoldOnly(
                rig.send(quotes.events("2024-02-23", "2024-02-29")).output().lastWeights(), "US01");
    }
}
