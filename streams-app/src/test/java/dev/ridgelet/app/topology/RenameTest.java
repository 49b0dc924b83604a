package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.DailyPrice;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RenameTest {
    private static final String YAML = "portfolios: {us: {markets: [US], window: 10}}";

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

    @Test
    void reportUnderTheOldNameIsTheHoldingUnderTheNew() {
        String yaml = YAML.replace("window", "book: reported, window");
        Rig rig = new Rig(yaml);
        rig.report(ReportedBookTest.book("2024-01-10", 0, Map.of("US01", 60.0, "US02", 40.0)));
        Rig plain = new Rig(yaml);
        plain.report(ReportedBookTest.book("2024-01-10", 0, Map.of("US01", 60.0, "US02", 40.0)));
        TargetPosition expected =
                Output.position(plain.send(quotes.events()).output().weightsAsOf("2024-01-31"), "US01");

        Output output = rig.send(action("2024-01-22", "US01", "RENAME", "NEW"))
                .send(quotes.move("US01", "2024-01-22", "2024-04-03", "NEW").events())
                .output();

        assertThat(Output.position(output.weightsAsOf("2024-01-31"), "NEW").getPreviousWeight())
                .isCloseTo(expected.getPreviousWeight(), within(1e-12));
        assertThat(output.riskOn("2024-02-02").getTargetDistance())
                .isCloseTo(plain.output().riskOn("2024-02-02").getTargetDistance(), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2024-01-31", "2024-02-26"})
    void historyThatHasTheNewNameAlreadyIsLeftAlone(String sentAfter) {
        Output output = new Rig(YAML)
                .send(quotes.events("2024-01-01", sentAfter))
                .send(action("2024-02-20", "OLD", "RENAME", "US01"))
                .send(quotes.events())
                .output();

        quotes.assertSameWeights(output.weights(), Rig.run(YAML, tape.events()).weights());
        assertThat(output.notices("RENAME_IGNORED"))
                .singleElement()
                .extracting(Notice::getMessage)
                .asString()
                .contains("OLD to US01");
    }

    @Test
    void buyerTakesTheNameOfTheCompanyThatItDelists() {
        tape.between("2024-02-20", "2024-04-03")
                .days
                .keySet()
                .forEach(date -> tape.days.get(date).remove("US01"));
        tape.on("2024-02-20").put("US01", 0.3);
        TargetWeights expected = Rig.run(YAML, tape.events()).weightsAsOf("2024-02-29");
        quotes.move("US01", "2024-02-20", "2024-04-03", null).move("US02", "2024-02-20", "2024-04-03", "US01");

        TargetWeights merged = new Rig(YAML)
                .send(action("2024-02-20", "US01", "DELISTING", 0.3))
                .send(action("2024-02-20", "US02", "RENAME", "US01"))
                .send(quotes.events())
                .output()
                .weightsAsOf("2024-02-29");

        assertThat(Output.position(merged, "US01").getTrade())
                .isCloseTo(Output.position(expected, "US02").getTrade(), within(1e-9));
        assertThat(Output.position(merged, "US01~old").getTrade())
                .isCloseTo(Output.position(expected, "US01").getTrade(), within(1e-9));
    }

    @Test
    void frozenHoldingFollowsARenameThatMissedARebalance() {
        Rig rig = new Rig(YAML)
                .send(quotes.move("US01", "2024-02-28", "2024-04-03", "NEW").events("2024-01-01", "2024-02-05"));
        rig.obey("restrict", "instrument", "US01", "rule", "no-trade");
        rig.send(quotes.events("2024-02-06", "2024-03-04")).output();

        TargetWeights next = rig.send(action("2024-02-28", "US01", "RENAME", "NEW"))
                .send(quotes.events())
                .output()
                .lastWeights();

        assertThat(Output.position(next, "NEW"))
                .matches(position -> position.getWeight() != 0 && position.getTrade() == 0);
        assertThat(next.getPositions())
                .extracting(TargetPosition::getInstrument)
                .doesNotContain("US01");
    }

    @ParameterizedTest
    @ValueSource(strings = {"US01, US02", "X, US01"})
    void listFollowsAChainOfRenamesWhetherOrNotItWasBroughtUpToDate(String excluded) {
        quotes.move("US01", "2024-02-20", "2024-04-03", "X").move("US02", "2024-02-20", "2024-04-03", "US01");
        Rig rig = new Rig(YAML.replace("window", "exclude: [" + excluded + "], window"))
                .send(action("2024-02-20", "US01", "RENAME", "X"))
                .send(action("2024-02-20", "US02", "RENAME", "US01"));

        assertThat(Output.held(rig.send(quotes.events()).output().lastWeights()))
                .hasSize(18)
                .doesNotContainKeys("X", "US01");
    }
}
