package dev.ridgelet.app.files;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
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
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatementTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private Selection chosen = Selection.NONE;

    private Statement holdings(Path file) {
        try (Source source = Source.of(file)) {
            return Statement.ofHoldings(source, ReadOptions.DETECT.with(chosen), name -> false, warnings::add);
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
                "Symbol,Type,Quantity,Unit~A,Stock,5,Shares~B,Stock,2,Shares | A 5 B 2 | ",
                "symbol,quantity,price~A,5,10~B,-2,20~Total,3,30 | A 5 B -2 | ",
                "symbol,quantity,price~A,5,10~B,2,20~TOTAL,3,30 | A 5 B 2 TOTAL 3 | ",
                "Symbol,Quantity,MarkPrice,PositionValue,LevelOfDetail~A,2,10,20,LOT~B,1,5,5,LOT~A,3,10,30,LOT | A 5 B 1 | ",
                "Symbol/ISIN,Qty,Price,Value~A,5,10,50~  01/15/2020,2,10,20~  02/18/2021,3,10,30~B,1,5,5~  B,1,5,5~CASH,,,7~TOTAL,,,62 | A 5 B 1 | 7",
                "Symbol/CUSIP,Qty,Price,Mkt Val~A,5,10,50~Futures Cash,--,--,100~Futures Positions Market Value,--,--,-20~Cash & Cash Investments,--,--,7~Account Total,--,--,137 | A 5 | 7",
                "Account Number,Symbol,Shares,Share Price,Total Value~1,A,5,10,50~~Account Number,Trade Date,Transaction Type,Symbol,Shares,Share Price~1,2024-03-01,Buy,A,5,10 | A 5 | ",
                "Symbol,Quantity,Market Value~A,5,50~~Symbol,Trade Date,Quantity,Market Value~B,2024-03-01,7,70 | A 5 B 7 | ",
                "Symbol,Quantity,Price~A,5,10~Price,Shares,Ticker~20,3,B | A 5 B 3 | ",
                "Statement,Header,Field Name,Field Value~Long Open Positions,Header,Symbol,Quantity~Long Open Positions,Data,A,5~Short Open Positions,Header,Symbol,Quantity~Short Open Positions,Data,B,-2 | A 5 B -2 | ",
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
                "Symbol,Qty,Price,Value~A,5,10,50~Cash,,,7~Total,,,900 | line 4: the total is 900, but the rows that were read add up to 57",
                "Symbol,Qty,Price,Value~Total,,,900 | the total is 900",
                "Symbol,Qty,Value~A,5,50~Account Total,,50~Symbol,Qty,Value~B,5,50 | another account starts",
                "Symbol,Qty~A,5~,7 | look like its tax lots, but add up to 7 and not 5",
                "Symbol,Qty~A,10~A,5~A,5 | listed twice",
                "Symbol,Qty,Value~Futures Cash,--,5 | none of them is a holding or cash",
                "Security No,Held~A,5 | --columns instrument=COLUMN,quantity=COLUMN",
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
    void priceThatIsNotOfOneUnitIsNotUsed() throws IOException {
        assertThat(brief(holdings("symbol,quantity,price,market value~A,5,10,50~OPTION,2,3.5,700")
                        .prices()))
                .isEqualTo("A 10 OPTION 350");
        assertThat(brief(holdings("symbol,quantity,price,value,currency~A,5,10,50,USD~B,5,900,30,JPY~C,5,900,45,GBX")
                        .prices()))
                .isEqualTo("A 10 C 900");
        assertThat(String.join("|", warnings))
                .contains("priced by their value: OPTION|", "may be in another currency: B");
    }

    @Test
    void eachRowOfCashKeepsItsCurrency() throws IOException {
        Statement book = holdings(
                "symbol,quantity,price,value,currency~A,5,10,50,USD~B,100,900,90000,JPY~Cash,,,70,USD~JPY,15000,,100,JPY");

        assertThat(book.balances()).hasToString("15,000.00 JPY, 70.00 USD");
        assertThat(book.cash()).isEmpty();
        assertThat(brief(book.quantities())).isEqualTo("A 5 B 100");
    }

    private static String statement(String account, String base, String cash, String position) {
        return "Statement,Header,Field Name,Field Value~Account Information,Data,Account," + account
                + "~Account Information,Data,Base Currency," + base
                + Stream.of(cash.split("&", -1))
                        .map("~Cash Report,Data,Ending Cash,"::concat)
                        .collect(Collectors.joining())
                + "~Open Positions,Header,DataDiscriminator,Currency,Symbol,Quantity~Open Positions,Data,Summary,USD,"
                + position + "~";
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "HKD | Base Currency Summary,391000&USD,50000 | 50000 | 50,000.00 USD",
                "HKD | Base Currency Summary,392000&HKD,1000&USD,50000 | 50000 | 1,000.00 HKD, 50,000.00 USD",
                "HKD | Base Currency Summary,391000 | | 391,000.00 HKD",
                "USD | Base Currency Summary,50128&HKD,1000&USD,50000 | 50128 | 1,000.00 HKD, 50,000.00 USD"
            })
    void statementsCashIsInTheCurrencyOfItsPositions(String base, String rows, BigDecimal cash, String balances)
            throws IOException {
        Statement book = holdings(statement("U1", base, rows, "A,5"));

        assertThat(book.cash()).isEqualTo(Optional.ofNullable(cash));
        assertThat(book.balances()).hasToString(balances);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void accountsAreRefusedUntilTheyAreChosen(boolean isStatement) throws IOException {
        String both = isStatement
                ? statement("U1", "USD", "Base Currency Summary,1000", "A,5")
                        + statement("U2", "USD", "Base Currency Summary,200", "A,7")
                : "ClientAccountID,Symbol,Quantity~U1,A,5~U1,Cash,1000~U2,A,7~U2,Cash,200";

        assertThatThrownBy(() -> holdings(both))
                .hasMessageContainingAll("several accounts, U1, U2", "--where Account=U2");
        for (String expected : List.of("U2: A 7 200", "U1 U2: A 12 1200")) {
            chosen = Selection.of(
                    Selection.OF_HOLDINGS,
                    List.of(),
                    Stream.of(expected.split(":", -1)[0].split(" ", -1))
                            .map("Account="::concat)
                            .toList());
            Statement book = holdings(both);
            assertThat(expected)
                    .endsWith(
                            ": " + brief(book.quantities()) + " " + book.cash().orElseThrow());
        }
        chosen = Selection.of(Selection.OF_HOLDINGS, List.of(), List.of("Account=U3"));
        assertThatThrownBy(() -> holdings(both)).hasMessageContainingAll("--where leaves none of its rows", "U1, U2");
    }

    @Test
    void columnsCanBeNamedAndAWorthlessHoldingIsPricedAtZero() throws IOException {
        chosen = Selection.of(Selection.OF_HOLDINGS, List.of("instrument=Papier,quantity=Bestand,price=3"), List.of());

        Statement book = holdings("Papier,Bestand,Preis,Value~A,5,10,50~B,9,0,0~C,9,n/a,0");

        assertThat(brief(book.prices())).isEqualTo("A 10 B 0 C 0");
    }

    /** Random books, with any of the things that brokers put around the positions. */
    @Test
    void bookComesBackWhateverSurroundsIt() throws IOException {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            StringBuilder text = new StringBuilder(random.nextBoolean() ? "Positions of an account~" : "")
                    .append(List.of("Symbol", "Symbol/ISIN", "Symbol/CUSIP").get(random.nextInt(3)))
                    .append(",Quantity,Price,Value");
            List<String> held = new ArrayList<>();
            int cash = random.nextInt(1000);
            int futures = random.nextBoolean() ? 900 : 0;
            int total = cash + futures;
            for (String name : List.of("A", "7203", "BRK B", "NA")) {
                int quantity = (2 + random.nextInt(50)) * (random.nextInt(5) == 0 ? -10 : 10);
                int price = random.nextInt(6) == 0 ? 0 : 20 + random.nextInt(90);
                String lot = List.of("", "  " + name, "  03/14/2022").get(random.nextInt(3));
                text.append("~%s,%d,%d,%d".formatted(name, quantity, price, quantity * price));
                for (int part :
                        random.nextBoolean() ? List.of(quantity / 10, quantity - quantity / 10) : List.<Integer>of()) {
                    text.append("~%s,%d,%d,%d".formatted(lot, part, price, part * price));
                }
                held.add(name + " " + quantity);
                total += quantity * price;
            }
            text.append(futures > 0 ? "~Futures Cash,--,--," + futures : "")
                    .append("~Cash,,,")
                    .append(cash);
            String below = random.nextBoolean() ? "~Trade Date,Action,Symbol,Quantity,Price~2024-03-01,Buy,A,5,10" : "";

            Statement book = holdings(text + (random.nextBoolean() ? "~Total,,," + total : "") + below);

            assertThat(brief(book.quantities())).as("%s", text).isEqualTo(String.join(" ", held));
            assertThat(book.cash()).contains(BigDecimal.valueOf(cash));
            String lacking = text + "~Total,,," + (total + 2_000_000);
            assertThatThrownBy(() -> holdings(lacking)).hasMessageContaining("Look for a missing row");
        }
    }
}
