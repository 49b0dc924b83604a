package dev.ridgelet.app.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ConfigurationFile;
import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.app.events.VendorBars;
import dev.ridgelet.events.BatchedPrice;
import dev.ridgelet.events.DailyPrice;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.serde.RegistryReader;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A market whose dates come in any order, and the reading of vendors' messages. */
class SourceTest {
    private static final String SOURCE =
            "sources: {v: {topic: bars, market: US, time-zone: Asia/Tokyo%s}}\nportfolios: {us: {markets: [US], window: 10}}";

    private final Tape tape =
            Tape.weekdays("US", 12, "2021-01-05", "2024-01-03").without("2022-04-29", "2022-04-29");
    private final Quotes quotes = new Quotes(tape, 0, 1);

    private List<DailyPrice> partition(int number) {
        return quotes.closes.entrySet().stream()
                .flatMap(day -> day.getValue().entrySet().stream()
                        .filter(row -> Integer.parseInt(row.getKey().substring(2)) % 6 == number)
                        .map(row -> new DailyPrice("US", day.getKey(), row.getKey(), row.getValue(), null, null)))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", expected: 12"})
    void partitionsThatRunYearsAheadCloseNothingAndLoseNothing(String expected) {
        Rig rig = new Rig(SOURCE.formatted(expected));
        IntStream.range(0, 5).forEach(number -> rig.send(partition(number)).restart());
        assertThat(rig.output().events).isEmpty();

        rig.send(partition(5));
        assertThat(rig.output().weights().isEmpty()).isEqualTo(expected.isEmpty());
        rig.send(List.of(new MarketClose("US", tape.days.lastKey(), null)));

        quotes.assertSameWeights(
                rig.output().weights(),
                Rig.run("portfolios: {us: {markets: [US], window: 10}}", tape.events())
                        .weights());
        assertThat(rig.output().all(Notice.class)).noneMatch(notice -> notice.getMarket() != null);
        assertThat(rig.output().all(DeadLetter.class)).isEmpty();
    }

    @Test
    void dayThatLacksMostBarsWaitsAtItsCloseUntilTheyCome() {
        Rig rig = new Rig(SOURCE.formatted("")).send(quotes.events("2021-01-01", "2021-01-28"));
        PriceBatch last = quotes.batch(Tape.date("2021-01-29"));

        rig.send(List.of(
                new PriceBatch("US", last.getTradeDate(), last.getPrices().subList(0, 3)),
                new MarketClose("US", last.getTradeDate(), null)));
        assertThat(rig.output().notices("PARTIAL_DAY")).hasSize(1);
        assertThat(rig.output().weights()).isEmpty();

        assertThat(rig.send(List.of(last)).output().asOfDates()).containsExactly("2021-01-29");
    }

    private static VendorBars.Reading read(Configuration configuration, int source, String json) {
        return new VendorBars(configuration.sources().get(source), new RegistryReader(Map.of())::read)
                .read(json.replace('\'', '"').getBytes(UTF_8), new RecordHeaders());
    }

    /** The fields are those that the vendors document; the values are made up. */
    @Test
    void exampleReadsBothVendors() {
        Configuration example = ConfigurationFile.read(Path.of("../ops/examples/sources.yaml"));
        LocalDate day = Tape.date("2024-03-28");

        assertThat(read(example, 0, """
{'adjusted':false,'queryCount':2,'resultsCount':2,'status':'OK','results':[
{'T':'ABC','o':100,'h':102,'l':99,'c':101.5,'v':4000,'vw':100.9,'n':70,'t':1711656000000},
{'T':'XYZpA','o':25,'h':25,'l':24,'c':24,'v':90.5,'vw':24.5,'n':3,'t':1711656000000}]}"""))
                .isEqualTo(new VendorBars.Reading(
                        List.of(new PriceBatch(
                                "US",
                                day,
                                List.of(
                                        new BatchedPrice("ABC", 101.5, null, null),
                                        new BatchedPrice("XYZpA", 24.0, null, null)))),
                        Optional.empty(),
                        false));
        assertThat(read(
                        example,
                        1,
                        "[{'T':'d','S':'ABC','o':100,'h':102,'l':99,'c':101.5,'v':4000,'t':'2024-03-28T04:00:00Z'}]"))
                .isEqualTo(new VendorBars.Reading(
                        List.of(new PriceBatch("ETF", day, List.of(new BatchedPrice("ABC", 101.5, null, null)))),
                        Optional.empty(),
                        false));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'2024-03-28'",
                "20240328",
                "'2024-03-27T15:00:00Z'",
                "'2024-03-28T00:00:00.123456789+09:00'",
                "'2024-03-27T11:00:00-0400'",
                "'2024-03-28 23:59'",
                "1711551600",
                "1711551600.5",
                "'1711551600000'",
                "1711551600000000",
                "1711551600000000000"
            })
    void timeFallsOnItsDateInTheSourcesZone(String time) {
        assertThat(read(
                                Output.configuration(SOURCE.formatted(", close: bar.last")),
                                0,
                                "{'instrument':7203,'bar':{'last':'3.5'},'time':" + time + "}")
                        .batches())
                .containsExactly(new PriceBatch(
                        "US", Tape.date("2024-03-28"), List.of(new BatchedPrice("7203", 3.5, null, null))));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'instrument':'B','time':20240328} | no field 'close'",
                "{'instrument':'B','time':'28/03/2024','close':1} | 28/03/2024",
                "{'instrument':'B','time':20240328,'close':-1} | is no close",
                "null | no field"
            })
    void badBarCostsOnlyItself(String bar, String words) {
        VendorBars.Reading reading = read(
                Output.configuration(SOURCE.formatted("")),
                0,
                "[{'instrument':'A','time':20240328,'close':1}," + bar + "]");

        assertThat(reading.batches())
                .singleElement()
                .extracting(batch -> batch.getPrices().size())
                .isEqualTo(1);
        assertThat(reading.fault().orElseThrow().detail()).contains("1 of 2 bars", words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Asia/Tokyo | Tokio | time zone",
                "market: US | market: JP | no portfolio uses",
                "topic: bars, | '' | needs topic",
                "topic: | close-at: 5pm, topic: | 17:30"
            })
    void mistakenSourceIsRefused(String right, String wrong, String words) {
        assertThatThrownBy(() -> Output.configuration(SOURCE.formatted("").replace(right, wrong)))
                .hasMessageContainingAll("sources.v", words);
    }

    @Test
    void answerForAHolidayIsNoFaultAndAdjustedBarsAreTold() {
        Configuration example = ConfigurationFile.read(Path.of("../ops/examples/sources.yaml"));
        int polygon = IntStream.range(0, example.sources().size())
                .filter(k -> example.sources().get(k).isSet(SourceSettings.BARS))
                .findFirst()
                .orElseThrow();

        assertThat(read(example, polygon, "{'queryCount':0,'resultsCount':0,'adjusted':false,'status':'OK'}"))
                .isEqualTo(new VendorBars.Reading(List.of(), Optional.empty(), false));
        assertThat(read(example, polygon, "{'status':'ERROR'}").fault()).isPresent();
        VendorBars.Reading adjusted =
                read(example, polygon, "{'adjusted':true,'results':[{'T':'AAA','t':1709240400000,'c':10}]}");
        assertThat(adjusted.saysAdjusted()).isTrue();
        assertThat(adjusted.batches()).hasSize(1);
    }
}
