package dev.ridgelet.portfolio.internal.names;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.portfolio.Instrument;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
    private static final Names NAMES = new Names(Stream.of("US:A", "JP:A", "US:A", "US:BRK.B", "HK:0700", "US:X:Y")
            .map(text -> Instrument.parse(text, any -> true))
            .toList());

    private static String written(List<Instrument> instruments) {
        return instruments.stream().map(Instrument::qualifiedName).collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource({"A, JP:A US:A", "US:A, US:A", "HK:A, ''", "a, ''", "X:Y, US:X:Y", "US:X:Y, US:X:Y"})
    void bareNameIsAnyMarketsAndAQualifiedOneOnlyItsOwn(String name, String found) {
        assertThat(written(NAMES.find(name))).isEqualTo(found);
        assertThat(NAMES.unmatched(List.of(name))).hasSize(found.isEmpty() ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({"a, JP:A US:A", "brk-b, US:BRK.B", "700, HK:0700", "70, ''", "BRK, ''"})
    void nearNameDiffersOnlyInCasePunctuationOrLeadingZeros(String name, String found) {
        assertThat(written(NAMES.near(name))).isEqualTo(found);
    }

    @ParameterizedTest
    @CsvSource({"US, A, own", "JP, A, bare", "US, B,"})
    void entryWithTheMarketGoesBeforeOneWithout(String market, String name, String found) {
        Map<Instrument, String> entries = Map.of(new Instrument("US", "A"), "own", Instrument.bare("A"), "bare");

        assertThat(Names.lookUp(entries, new Instrument(market, name))).isEqualTo(Optional.ofNullable(found));
    }
}
