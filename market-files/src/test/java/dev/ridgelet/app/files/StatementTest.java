package dev.ridgelet.app.files;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Instrument;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatementTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private Statement holdings(Path file) {
        try (Source source = Source.of(file)) {
            return Statement.ofHoldings(source, ReadOptions.DETECT, name -> false, warnings::add);
        }
    }

    private Statement holdings(String text) throws IOException {
        return holdings(Files.writeString(folder.resolve("book.csv"), text.replace('~', '\n') + "\n"));
    }

    private static String brief(InstrumentList list) {
        return list.keys().stream()
                .map(key -> key.name() + " " + list.number(key).orElseThrow())
                .collect(Collectors.joining(" "));
    }

    /** The files are simulated imitations of the brokers' exports. */
    @ParameterizedTest
    @CsvSource({
        "alpaca.csv, true, , ",
        "alpaca.json, true, , ",
        "fidelity.csv, true, 850, 2021-04-12",
        "ibkr-activity.csv, true, , 2021-04-12",
        "ibkr-flex.csv, true, , 2021-04-12",
        "schwab.csv, true, 1000, 2021-04-12",
        "side-column.csv, false, , "
    })
    void brokersExportGivesTheSameBook(String name, boolean hasPrices, BigDecimal cash, LocalDate date) {
        Path file = Path.of("src/test/resources/brokers", name);
        Statement book = holdings(file);

        assertThat(brief(book.quantities())).isEqualTo("ALDR 100 CEDR -50 HZL 1200");
        assertThat(brief(book.prices())).isEqualTo(hasPrices ? "ALDR 46.16 CEDR 60 HZL 82" : "");
        assertThat(book.cash()).isEqualTo(Optional.ofNullable(cash));
        assertThat(book.priceDate(new Instrument("US", "HZL"))).isEqualTo(Optional.ofNullable(date));
        assertThat(warnings).isEmpty();
        if (hasPrices) {
            try (Source source = Source.of(file)) {
                assertThat(brief(Statement.ofPrices(source, ReadOptions.DETECT, warnings::add)
                                .prices()))
                        .isEqualTo("ALDR 46.16 CEDR 60 HZL 82");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "instrument,quantity~A,5~Cash,-20.5~Total, | A 5 | -20.5",
                "symbol,quantity,price~CASH,5,71.2 | CASH 5 | ",
                "symbol,quantity,price,current value~FDRXX**,300,1,300~A,5,2,10 | A 5 | 300",
                "symbol,side,qty~A,SHORT,-5~B,s,5~C,,-5 | A -5 B -5 C -5 | ",
                "symbol,quantity,LevelOfDetail~A,5,SUMMARY~A,2,LOT~A,3,LOT | A 5 | ",
                "[] | | ",
                "symbol,quantity,price,side~Cash,100,1,Short | | -100",
                "symbol,quantity,currency~A,5,USD~Cash,3000000,JPY | A 5 | ",
                "Statement,Header,Field Name,Field Value~Cash Report,Data,Ending Cash,Base Currency Summary,7.5,7.5~Cash Report,Data,Ending Cash,EUR,3,3"
                        + "~Open Positions,Header,DataDiscriminator,Symbol,Quantity~Open Positions,Data,Summary,A,5~Open Positions,Data,Lot,A,5 | A 5 | 7.5"
            })
    void cashTotalsAndLotsAreNoPositions(String text, String quantities, BigDecimal cash) throws IOException {
        Statement book = holdings(text);

        assertThat(brief(book.quantities())).isEqualTo(requireNonNullElse(quantities, ""));
        assertThat(book.cash()).isEqualTo(Optional.ofNullable(cash));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "symbol,side,qty~A,Long,-5 | line 2: the side 'Long' does not go with the quantity -5",
                "symbol,side,qty~A,Leer,5 | the side 'Leer'",
                "symbol,quantity,price,market value~B,100,100,-10000 | a negative value and a positive quantity",
                "symbol,quantity,current value~Pending Activity,,9000.00 DR | is not a number",
                "account number,symbol,quantity~X1,A,5~X2,B,5 | several accounts, X1, X2",
                "Statement,Header,Field Name,Field Value~Trades,Header,Symbol,Quantity~Trades,Data,A,5 | no section Open Positions",
                "[{\"symbol\":\"A\",\"qty\":\"5\"},{\"symbol\":\"B\"}] | the quantity of 'B'",
                "[{\"symbol\":\"A\",\"qty\":\"5\"},{\"symbol\":\"B\", | truncated or damaged",
                "[{\"symbol\":\"A\",\"qty\":\"5\"}] [{\"symbol\":\"B\",\"qty\":\"5\"}] | more after the JSON list",
                "{\"message\":\"forbidden.\"} | found no header"
            })
    void doubtfulBookIsRefused(String text, String message) {
        assertThatThrownBy(() -> holdings(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void priceThatIsNotOfOneUnitInTheBooksCurrencyIsNotUsed() throws IOException {
        assertThat(brief(holdings("symbol,quantity,price,market value~A,5,10,50~OPTION,2,3.5,700")
                        .prices()))
                .isEqualTo("A 10 OPTION 350");
        assertThat(holdings("symbol,quantity,price,currency~A,5,10,USD~B,5,900,JPY")
                        .prices()
                        .keys())
                .isEmpty();
        assertThat(String.join("|", warnings))
                .contains("priced by their value: OPTION|", "several currencies: JPY, USD");
    }
}
