package dev.ridgelet.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.InstrumentAction.Kind;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstrumentActionTest {
    private static final LocalDate DATE = LocalDate.of(2024, 2, 20);

    private static InstrumentAction of(String instrument, String kind, double size, String newName, boolean withdrawn) {
        return InstrumentAction.of(DATE, instrument, kind, size, size, size, newName, withdrawn);
    }

    @ParameterizedTest
    @CsvSource({
        "split, SPLIT, 2, '', true",
        "Dividend, DIVIDEND, 0.4, '', true",
        "DELISTING, DELISTING, -1, '', false",
        "rename, RENAME, 0, B, false",
        "confirmation, CONFIRMATION, 0, '', false"
    })
    void eachKindTakesOnlyItsOwnFieldAndSurvivesStorage(
            String written, Kind kind, double size, String newName, boolean needsPrices) {
        InstrumentAction action = InstrumentAction.of(DATE, "A", written, 2, 0.4, -1, "B", false);

        assertThat(action)
                .isEqualTo(new InstrumentAction(DATE, "A", kind, size, newName, false))
                .isEqualTo(InstrumentAction.fromBytes(action.toBytes()));
        assertThat(action.needsPrices()).isEqualTo(needsPrices);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "A | SPLIT | 0 | '' | the SPLIT of A needs a ratio above 0; found 0.0",
                "A | SPLIT | NaN | '' | needs a ratio above 0",
                "A | SPLIT | Infinity | '' | found Infinity",
                "A | DIVIDEND | -0.01 | '' | an amount of at least 0; found -0.01",
                "A | DELISTING | -1.01 | '' | a lastReturn of at least -1, as a decimal; found -1.01",
                "A | RENAME | 0 | '' | a newName, and that is blank",
                "A | RENAME | 0 | A | a newName that differs from the old",
                "A | TENDER | 1 | '' | kind must be one of RENAME",
                "A | SPINOFF | 1 | '' | needs a newName",
                "A | MERGER | 0 | B | needs a ratio above 0",
                "' ' | SPLIT | 2 | '' | is blank"
            })
    void badActionIsRefusedInWordsThatNameTheField(
            String instrument, String kind, double size, String newName, String words) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> of(instrument, kind, size, newName, false))
                .withMessageContaining(words);
    }

    @Test
    void withdrawalNeedsNoSizeAndReplacesOnlyItsOwnKindAndInstrument() {
        assertThat(of("A", "SPLIT", Double.NaN, "", true).key())
                .isEqualTo(of("A", "SPLIT", 2, "", false).key())
                .isNotIn(
                        of("B", "SPLIT", 2, "", false).key(),
                        of("A", "DIVIDEND", 2, "", false).key());
    }

    @Test
    void storedFormOfALaterReleaseIsRefused() {
        assertThatThrownBy(() -> InstrumentAction.fromBytes(new StoredWriter(2).toBytes()))
                .hasMessageContaining("corporate action");
    }
}
