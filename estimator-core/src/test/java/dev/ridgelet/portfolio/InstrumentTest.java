package dev.ridgelet.portfolio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstrumentTest {
    @ParameterizedTest
    @CsvSource({"US:A, US, A", "A, '', A", "US:A:B, US, A:B", "NYSE:A, '', NYSE:A", "us:A, '', us:A", ":A, '', :A"})
    void onlyAMarketCountsBeforeAColonAndTheTextComesBack(String text, String market, String name) {
        Instrument instrument = Instrument.parse(text, "US"::equals);

        assertThat(instrument).isEqualTo(new Instrument(market, name)).hasToString(name);
        assertThat(instrument.qualifiedName()).isEqualTo(text);
    }

    @Test
    void orderIsByMarketAndThenByName() {
        assertThat(Stream.of("US2:A", "US:B", "JP:Z", "US:A", "Z")
                        .map(text -> Instrument.parse(text, any -> true))
                        .sorted())
                .map(Instrument::qualifiedName)
                .containsExactly("Z", "JP:Z", "US:A", "US:B", "US2:A");
    }
}
