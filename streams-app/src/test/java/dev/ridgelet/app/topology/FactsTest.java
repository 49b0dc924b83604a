package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.DailyPrice;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.InstrumentFacts;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.market.internal.table.Fact;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactsTest {
    private static final String YAML =
            "portfolios: {us: {markets: [US], window: 10, long-only: true, sector-bounds: {Energy: {max: 0}}}}";

    private final Tape tape = Tape.weekdays("US", 6, "2024-01-15", "2024-03-04");
    private final Rig rig = new Rig(YAML);

    /** All but one of the six are in the sector that may not be held. */
    private static InstrumentFacts allEnergyBut(String date, String spared) {
        Map<String, Object> sectors = new HashMap<>();
        IntStream.range(0, 6).forEach(i -> sectors.put("US0" + i, i % 2 == 0 ? "Energy" : "ENERGY."));
        sectors.put(spared, "Tech");
        return new InstrumentFacts("US", date(date), "sector", sectors, false);
    }

    private String held() {
        return rig.output().lastWeights().getPositions().stream()
                .filter(position -> position.getWeight() > 1e-9)
                .map(TargetPosition::getInstrument)
                .collect(Collectors.joining());
    }

    private static String explain(Rig rig, String id) {
        return rig.obey("explain", "rebalanceId", id, "instrument", "US01").getMessage();
    }

    @Test
    void correctedFactIsPickedUpByRebalanceAndEachRecordKeepsWhatItRead() {
        rig.send(List.of(allEnergyBut("2024-01-13", "US01"), allEnergyBut("2024-02-01", "US03")))
                .sendJson("US", """
                        {"type":"InstrumentFacts","market":"US","date":"2024-01-02","name":"Carbon","values":{"US01":12.5,"US02":null}}""")
                .restart()
                .send(tape.events("2024-01-15", "2024-01-31"));
        assertThat(held()).isEqualTo("US01");

        rig.send(List.of(allEnergyBut("2024-01-13", "US02"))).restart().obey("rebalance");

        assertThat(held()).isEqualTo("US02");
        assertThat(rig.output().notices("CORRECTION")).hasSize(1);
        assertThat(explain(rig, "us/2024-01-31")).endsWith("Its facts were: carbon 12.5, sector Tech.");
        assertThat(explain(rig, "us/2024-01-31/2")).endsWith("sector ENERGY..");
        rig.send(tape.events("2024-02-01", "2024-03-04"));
        assertThat(held()).isEqualTo("US03");
    }

    @Test
    void portfolioThatIsBehindItsFeedDoesNotSeeAFactThatCameAfterTheMonthEnded() {
        rig.send(List.of(allEnergyBut("2024-01-02", "US01")))
                .send(tape.events("2024-01-15", "2024-01-31"))
                .send(List.of(allEnergyBut("2024-01-31", "US02")))
                .deliver()
                .restart();

        assertThat(held()).isEqualTo("US01");
    }

    @Test
    void misdatedFactIsWithdrawn() {
        rig.send(List.of(allEnergyBut("2024-01-02", "US01"), allEnergyBut("2024-01-22", "US02")))
                .sendJson("US", """
                        {"type":"InstrumentFacts","market":"US","date":"2024-01-22","name":"sector","withdrawn":true}""")
                .send(tape.events("2024-01-15", "2024-01-31"));

        assertThat(held()).isEqualTo("US01");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'date':'2024-01-02','name':'x','values':{'A':1,'B':'b'} | BAD_FACT | all finite numbers or all words",
                "'date':'2024-01-02','name':'x','values':{'A':[1]} | UNDECODABLE | must be a number or a string",
                "'date':'2024-01-02','name':'x' | UNDECODABLE | values must be an object",
                "'name':'x','values':{} | UNDECODABLE | date must be",
                "'date':'2224-01-02','name':'x','values':{} | FUTURE_DATE | more than two years",
                "'date':'1700-01-02','name':'x','values':{} | BAD_DATE | before 1800"
            })
    void badFactIsADeadLetterThatNamesTheCause(String fields, String reason, String detail) {
        rig.sendJson("US", ("{'type':'InstrumentFacts','market':'US'," + fields + "}").replace('\'', '"'));

        assertThat(rig.output().all(DeadLetter.class)).singleElement().satisfies(letter -> {
            assertThat(letter.getReason()).isEqualTo(reason);
            assertThat(letter.getDetail()).contains(detail);
        });
    }

    @Test
    void factPastTheLimitOnNamesIsADeadLetter() {
        rig.send(IntStream.rangeClosed(0, Fact.MOST_NAMES)
                .mapToObj(k -> new InstrumentFacts("US", date("2024-01-02"), "f" + k, Map.of("US00", 1.0), false))
                .toList());

        assertThat(rig.output().all(DeadLetter.class))
                .singleElement()
                .extracting(DeadLetter::getDetail)
                .asString()
                .startsWith("the fact 'f32' would pass the limit");
    }

    /** Facts, a day of closes and one of returns as tables, an open day of both, and a portfolio and a record that have facts. */
    @Test
    void recordedTablesCarryOn() throws IOException {
        Path fixture = Path.of("src/test/resources/released/stores-0.4.0-facts.tsv");
        rig.send(List.of(allEnergyBut("2024-01-02", "US01"), allEnergyBut("2024-02-10", "US03")))
                .send(tape.events("2024-01-15", "2024-01-31"))
                .send(List.of(new DailyPrice("US", date("2024-02-01"), "US09", 10.0, 1e9, "Energy")))
                .send(tape.events("2024-02-01", "2024-02-01"))
                .send(List.of(
                        new DailyPrice("US", date("2024-02-02"), "US09", 11.0, null, null),
                        tape.batch(date("2024-02-02"))))
                .output();
        if (Boolean.getBoolean("ridgelet.record") && !Files.exists(fixture)) {
            Files.write(fixture, rig.dump());
        }
        Rig resumed = new Rig(YAML).load(Files.readAllLines(fixture));

        assertThat(explain(resumed, "us/2024-01-31")).endsWith("sector Tech.");
        List<SpecificRecord> rest = tape.events("2024-02-05", "2024-03-04");
        List<SpecificRecord> found = resumed.send(rest).output().results().get("us DailyRisk");
        assertThat(found)
                .hasSize(22)
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
                .isEqualTo(rig.send(rest).output().results().get("us DailyRisk").subList(1, 23));
        assertThat(Output.position(resumed.output().lastWeights(), "US03").getWeight())
                .isCloseTo(1, within(1e-9));
    }
}
