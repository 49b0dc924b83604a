package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.DailyPrice;
import dev.ridgelet.events.DeadLetter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PricesTest {
    private static final String YAML = "portfolios: {us: {markets: [US], window: 10}}";

    private final Tape tape = Tape.weekdays("US", 20, "2024-01-02", "2024-04-03");
    private final Quotes quotes = new Quotes(tape, 0, 1);

    private static List<CorporateAction> action(String date, String instrument, String kind, Object value) {
        return List.of(Quotes.action("US", date, instrument, kind, value));
    }

    private void assertCleanWeights(Rig rig) {
        quotes.assertSameWeights(
                rig.output().weights(), Rig.run(YAML, tape.events()).weights());
    }

    /** Every mistake is put right before its month ends. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void pricesAndActionsInAnyOrderGiveTheWeightsOfTheReturns(long seed) {
        Random random = new Random(seed);
        Quotes raw = new Quotes(tape, 0.01, seed);
        String yaml = seed % 2 == 0
                ? YAML
                : "markets: {US: {suspect-moves: hold}}\n"
                        + YAML.replace("window: 10", "window: 10, estimator: linear-shrinkage");
        Rig rig = new Rig(yaml);
        List<SpecificRecord> late = new ArrayList<>();
        List<CorporateAction> unsent = new ArrayList<>(raw.actions);
        for (LocalDate date : raw.closes.keySet()) {
            List<SpecificRecord> day = new ArrayList<>();
            for (CorporateAction action : List.copyOf(unsent)) {
                if (action.getExDate().equals(date) || random.nextInt(100) == 0) {
                    unsent.remove(action);
                    (random.nextBoolean() ? day : late).add(action);
                }
            }
            raw.closes.get(date).forEach((name, close) -> {
                int fate = random.nextInt(60);
                (fate < 2 ? late : day).add(new DailyPrice("US", date, name, close, null, null));
                if (fate == 0) {
                    day.add(new DailyPrice(
                            "US", date, name, close * List.of(0.01, 1.1, 2.0).get(random.nextInt(3)), null, null));
                }
            });
            day.addAll(List.copyOf(day.subList(0, 3)));
            Collections.shuffle(day, random);
            rig.send(day);
            if (random.nextInt(8) == 0) {
                rig.deliver().restart();
            }
            LocalDate next = raw.closes.higherKey(date);
            if (next == null || next.getMonth() != date.getMonth() || random.nextInt(5) == 0) {
                Collections.shuffle(late, random);
                rig.send(late);
                late.clear();
            }
            rig.send(List.of(raw.close(date)));
            if (random.nextBoolean()) {
                rig.output();
            }
        }

        Output expected = Rig.run(yaml, tape.events());
        raw.assertSameWeights(rig.output().weights(), expected.weights());
        assertThat(rig.output().all(DeadLetter.class)).isEmpty();
        assertThat(rig.output().riskOn("2024-04-03").getDrawdown())
                .isCloseTo(expected.riskOn("2024-04-03").getDrawdown(), within(1e-9));
        assertThat(rig.obey("explain", "rebalanceId", "us/2024-03-29").getMessage())
                .contains("made again");

        int published = rig.output().events.size();
        assertThat(rig.send(raw.actions).send(raw.events()).output().events).hasSize(published);
    }

    @Test
    void splitAndDividendOfOneDayFollowTheFormulaInJson() {
        Rig rig = new Rig("portfolios: {us: {markets: [US], window: 10, estimator: equal-weight}}")
                .send(quotes.events("2024-01-01", "2024-01-31"));
        quotes.closes
                .get(date("2024-01-31"))
                .forEach((name, close) -> rig.sendJson(
                        "US",
                        "{'type':'DailyPrice','market':'US','tradeDate':'2024-02-01','instrument':'%s','close':%s}"
                                .formatted(name, name.equals("US00") ? 30 : close)
                                .replace('\'', '"')));
        String action = "{'type':'CorporateAction','market':'US','exDate':'2024-02-01','instrument':'US00',%s}";
        Stream.of("'kind':'DIVIDEND','amount':0.4", "'kind':'SPLIT','ratio':3")
                .forEach(fields -> rig.sendJson("US", action.formatted(fields).replace('\'', '"')));

        assertThat(rig.send(List.of(quotes.close(date("2024-02-01"))))
                        .output()
                        .riskOn("2024-02-01")
                        .getModelReturn())
                .isCloseTo(
                        (3 * (30 + 0.4) / quotes.closes.get(date("2024-01-31")).get("US00") - 1) / 20, within(1e-15));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'type':'DailyPrice','tradeDate':'2024-01-02','close':0 | BAD_PRICE | above 0",
                "'type':'DailyPrice','tradeDate':'2024-01-02','value':5 | UNDECODABLE | close must be a number",
                "'type':'CorporateAction','exDate':'2024-01-02','kind':'SPLIT' | BAD_ACTION | needs a ratio above 0",
                "'type':'CorporateAction','exDate':'2024-01-02','kind':'DELISTING','lastReturn':-55 | BAD_ACTION | as a decimal; found -55",
                "'type':'CorporateAction','exDate':'2024-01-02','kind':'RENAME' | BAD_ACTION | newName",
                "'type':'CorporateAction','exDate':'2024-01-02','kind':'TENDER' | BAD_ACTION | one of RENAME",
                "'type':'CorporateAction','exDate':'2204-01-02','kind':'SPLIT','ratio':2 | FUTURE_DATE | two years"
            })
    void badEventIsADeadLetterThatNamesTheField(String fields, String reason, String words) {
        assertThat(new Rig(YAML)
                        .sendJson("US", ("{'market':'US','instrument':'A'," + fields + "}").replace('\'', '"'))
                        .output()
                        .all(DeadLetter.class))
                .singleElement()
                .satisfies(letter -> assertThat(letter.getReason() + letter.getDetail())
                        .startsWith(reason)
                        .contains(words));
    }

    @Test
    void falseActionCanBeWithdrawnAndAFalseDayRetracted() {
        List<CorporateAction> split = action("2024-02-06", "US03", "SPLIT", 2.0);
        Rig rig = new Rig(YAML)
                .send(split)
                .send(quotes.events("2024-01-01", "2024-02-09"))
                .send(List.of(new DailyPrice("US", date("2024-02-10"), "US04", 7.0, null, null)))
                .send(quotes.events("2024-02-12", "2024-02-20"));
        split.get(0).put("withdrawn", true);
        rig.send(split).obey("retract", "market", "US", "date", "2024-02-10");

        assertCleanWeights(rig.restart().send(quotes.events("2024-02-21", "2024-04-03")));
    }
}
