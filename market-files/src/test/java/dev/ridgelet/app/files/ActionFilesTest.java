package dev.ridgelet.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.market.internal.history.Adjustment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The headings are the vendors'. The rows are simulated. In a file's text, ~ stands for a line break. */
class ActionFilesTest {
    private final List<String> remarks = new ArrayList<>();
    private final PanelReader reader = new PanelReader(ReadOptions.DETECT, remarks::add);

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('~', '\n') + "\n");
    }

    private String read(Optional<Panel> panel, Path... files) {
        return reader.actions(List.of(files), Optional.of("US"), panel).stream()
                .map(FiledAction::action)
                .map(action -> action.exDate() + " " + action.instrument() + " "
                        + Adjustment.of(action).terms())
                .collect(Collectors.joining("; "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "s.csv | Symbol,Ex-Date,Pay Date,Ratio~A,2024-03-28,2024-03-27,3:2~B,2024-03-28,,1/10~C,2024-03-28,,2-for-1 | 2024-03-28 A split of 1.5 for 1; 2024-03-28 B split of 0.1 for 1; 2024-03-28 C split of 2 for 1",
                "s.csv | id,ticker,execution_date,split_from,split_to~E1,A,2024-03-28,2,3 | 2024-03-28 A split of 1.5 for 1",
                "s.csv | symbol,exDate,fromFactor,toFactor,ratio~A,2024-03-28,1,4,0.25 | 2024-03-28 A split of 4 for 1",
                "A_splits.csv | Date,Stock Splits~2024-03-28,4:1 | 2024-03-28 A split of 4 for 1",
                "A.csv | Ex/EFF Date,Type,Cash Amount,Declaration Date,Payment Date~03/28/2024,Cash,$0.24,02/01/2024,04/15/2024 | 2024-03-28 A dividend of 0.24",
                "d.csv | ticker,date,ex_dividend_date,cash_amount,dividend_type~A,2024-04-15,2024-03-28,0.1,CD~A,2024-04-15,2024-03-28,0.2,SC | 2024-03-28 A dividend of 0.3",
                "d.csv | Symbol,Ex-Date,Type,Amount~A,2024-03-28,Regular,0.2~A,2024-03-28,Special,1 | 2024-03-28 A dividend of 1.2",
                "r.csv | Effective Date,Old Ticker,New Ticker,Name~2024-03-28,A,B,Some Inc | 2024-03-28 A rename to B",
                "A.csv | Date,Close,Amount,Dividends,Stock Splits~2024-03-26,9,900,0.0,0.0~2024-03-27,9,900,0.5,0.0~2024-03-28,3,900,0,3.0 | 2024-03-27 A dividend of 0.5; 2024-03-28 A split of 3 for 1",
                "p.csv | date,ticker,close,divCash,splitFactor~2024-03-27,A,9,0,1~2024-03-28,A,3,0.1,3 | 2024-03-28 A split of 3 for 1; 2024-03-28 A dividend of 0.1",
                "a.csv | date,action,ticker,value~2024-03-28,split,A,2~2024-03-28,dividend,A,0.5 | 2024-03-28 A split of 2 for 1; 2024-03-28 A dividend of 0.5",
                "a.csv | exDate,instrument,kind,ratio,amount,newName~2024-03-28,A,MERGER,1.14,2.5,B~2024-03-28,C,Spin-off,1:4,,D | 2024-03-28 A merger for 1.14 B and 2.5 in cash; 2024-03-28 C spin-off of 0.25 D",
                "abc.csv | 20240102,0.99,0.142857,700~20240322,0.99,0.142857,700~20240327,0.99,1,100~20501231,1,1,0 | 2024-03-25 ABC split of 7 for 1; 2024-03-28 ABC dividend of 1"
            })
    void vendorsTableIsUnderstood(String name, String text, String expected) throws IOException {
        assertThat(read(Optional.empty(), write(name, text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "d.csv | symbol,payment date,amount~A,2024-03-28,1 | found no header",
                "dividends.csv | ex-date,amount~2024-03-28,1 | no column names the instrument",
                "all.csv | Firm,ex-date,amount~A,2024-03-27,1~B,2024-03-28,1 | If 'Firm' does, call it instrument",
                "s.csv | symbol,ex-date,ratio~A,2024-03-28, | line 2: the SPLIT of A needs a ratio",
                "s.csv | symbol,ex-date,ratio~A,2024-03-28,02-Mar | is not a number",
                "s.csv | symbol,ex-date,ratio~A,2024-03-28,2:0 | needs a ratio above 0",
                "s.csv | symbol,ex-date,ratio~A,2024-03-28,2~A,2024-03-28,3 | a second SPLIT",
                "m.csv | symbol,ex-date,ratio,new symbol~A,2024-03-28,2,B | Add a column kind",
                "a.csv | 20240327,0.99,1~20501231,1,1 | which the row lacks",
                "a.csv | 20240326,0.98,1,100~20240327,0.99,1,100 | ends with factors of 1"
            })
    void doubtfulTableIsRefused(String name, String text, String message) {
        assertThatThrownBy(() -> read(Optional.empty(), write(name, text)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void olderFactorFileTakesItsClosesFromThePrices() throws IOException {
        Panel panel = reader.read(
                write("p.csv", "date,ticker,close~2024-03-26,A,49~2024-03-27,A,50~2024-03-28,A,49.5"), true, true);

        assertThat(read(Optional.of(panel), write("a.csv", "20240327,0.99,1~20501231,1,1")))
                .isEqualTo("2024-03-28 A dividend of 0.5");
    }

    @Test
    void repeatCountsOnceAndFilesMustAgree() throws IOException {
        Path one = write("one.csv", "symbol,ex-date,amount~A,2024-03-28,1~A,2024-03-28,1");
        Path other = write("other.csv", "symbol,ex-date,amount~A,2024-03-28,2");

        assertThat(read(Optional.empty(), one, one)).isEqualTo("2024-03-28 A dividend of 1");
        assertThat(remarks.get(0)).contains("line 3: the row is a repeat");
        assertThatThrownBy(() -> read(Optional.empty(), one, other))
                .hasMessageContainingAll("other.csv, line 2", "one.csv, line 2");
    }

    /** Each kind goes to a file of its own, in a random form. */
    @Test
    void actionsComeBackAsTheyWereWritten() throws IOException {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            Function<String, String> any =
                    choices -> List.of(choices.split("\\|", -1)).get(random.nextInt(choices.split("\\|", -1).length));
            List<InstrumentAction> written = new ArrayList<>();
            List<Path> files = new ArrayList<>();
            for (Kind kind : List.of(Kind.SPLIT, Kind.DIVIDEND, Kind.RENAME, Kind.MERGER, Kind.SPINOFF)) {
                Map<String, List<String>> columns = new TreeMap<>();
                Map<String, String> headings = new HashMap<>();
                BiConsumer<String, String> put = (choices, cell) -> columns.computeIfAbsent(
                                headings.computeIfAbsent(choices, any), first -> new ArrayList<>())
                        .add(cell);
                String delimiter = any.apply(",|;|\t");
                String mark = delimiter.equals(";") ? any.apply(".|,") : ".";
                DateTimeFormatter dates = DateTimeFormatter.ofPattern(
                        any.apply("uuuu-MM-dd|M/d/uuuu|dd.MM.uuuu|uuuuMMdd|d-MMM-uuuu"), Locale.US);
                String joint = any.apply(":|/| for |columns");
                boolean namesKind = kind.hasSuccessor() || random.nextBoolean();
                for (String name : List.of("NA", "0700", "BRK.B", "TRUE")) {
                    LocalDate date = LocalDate.of(2024, 1 + random.nextInt(12), 13 + random.nextInt(15));
                    int to = 1 + 2 * random.nextInt(5);
                    int from = 2 * (1 + random.nextInt(5));
                    double amount = (1 + random.nextInt(400)) / 100.0;
                    boolean hasRatio = kind == Kind.SPLIT || kind.hasSuccessor();
                    boolean hasName = kind == Kind.RENAME || kind.hasSuccessor();
                    put.accept("Ex-Date|ex_date|Effective Date|date", dates.format(date));
                    put.accept("Record Date", dates.format(date.plusDays(1)));
                    put.accept(kind == Kind.RENAME ? "Old Ticker|old_symbol|Symbol" : "Symbol|ticker|instrument", name);
                    if (namesKind) {
                        put.accept("kind|Type|Action", kind.name().toLowerCase(Locale.ROOT));
                    }
                    if (hasRatio && joint.equals("columns")) {
                        put.accept("From|split_from|Denominator", "" + from);
                        put.accept("To|split_to|Numerator", "" + to);
                    } else if (hasRatio) {
                        put.accept("Ratio|Split Ratio", to + joint + from);
                    }
                    if (kind == Kind.DIVIDEND || kind == Kind.MERGER) {
                        put.accept(
                                "Amount|Cash Amount|Dividend",
                                Double.toString(amount).replace(".", mark));
                    }
                    if (hasName) {
                        put.accept("New Ticker|newName|new_symbol", name + "X");
                    }
                    written.add(InstrumentAction.of(
                            date, name, kind.name(), (double) to / from, amount, 0, name + "X", false));
                }
                List<String> order = new ArrayList<>(columns.keySet());
                Collections.shuffle(order, random);
                files.add(write(
                        kind + ".csv",
                        any.apply("|Corporate actions~")
                                + String.join(delimiter, order)
                                + IntStream.range(0, 4)
                                        .mapToObj(k -> order.stream()
                                                .map(heading ->
                                                        columns.get(heading).get(k))
                                                .collect(Collectors.joining(delimiter, "~", "")))
                                        .collect(Collectors.joining())));
            }

            assertThat(reader.actions(files, Optional.of("US"), Optional.empty()))
                    .as("seed %d", seed)
                    .extracting(FiledAction::action)
                    .containsExactlyElementsOf(written);
        }
    }
}
