package dev.ridgelet.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.ReadOptions.DecimalMark;
import dev.ridgelet.app.files.source.ReadOptions.ValueKind;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.InstrumentReturn;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small files, each showing one thing that users' tools do. In the tables, ~ is a line break. */
class FormsTest {
    private static final Path SAMPLES = Path.of("src/test/resources/files");
    private static final Map<String, Double> A = Map.of("2021-01-13 A", 0.01, "2021-01-14 A", -0.02);

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("A.csv"), text.replace('~', '\n') + "\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bloomberg-blocks.csv",
                "excel-german.csv",
                "french-library.csv",
                "long.csv",
                "prices-below-one.csv",
                "prices-newest-first.csv",
                "yahoo-folder",
                "yfinance.csv"
            })
    void sampleGivesTheReturnsOfTheCleanFile(String name) {
        Reading reading = Reading.of(SAMPLES.resolve(name));

        reading.assertReturns(Reading.of(SAMPLES.resolve("clean.csv")).returns());
        assertThat(reading.remarks()).last().asString().endsWith("12 instruments, 70 days, 2021-01-05 to 2021-04-12.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Date,A~13-Jan-21,0.01~14-JAN-21,-0.02",
                "Date,A~\"Jan 13, 2021\",0.01~\"Thursday, January 14, 2021\",-0.02",
                "Date,A~13JAN2021,1e-2~14JAN2021,-2E-02",
                "Date,A~44209,1%~44210,(2%)",
                "Date,A~2021-01-13T23:30:00-08:00,+.01~2021-01-14T00:00:00+09:00,\u22120.02",
                "sep=;~Datum;A~13.01.21;1,0 %~14.01.21;-2,0 %",
                "\"A\"~\"2021-01-13\",0.01~\"2021-01-14\",-0.02",
                ",Date,A~0,2021/01/13,0.01~1,2021/01/14,-0.02",
                "Exported,2021-01-15~~Date,A,Remarks~,-,~2021-01-13,0.01,checked~,,~2021-01-14,-0.02,~Mean,-0.005,",
                "Date,A~2021-01-12,~2021-01-13,0.01~Date,A~2021-01-13,0.01~2021-01-14,-0.02",
                "  Value weighted~,A~20210113,1.00~20210114,-2.00~20210115,-99.99~~  Equal weighted~,A~20210113,5.00",
                "Date      A~20210113  0.01~20210114 -0.02",
                "Date,A~2021-01-12,\"$1,000.00\"~2021-01-13,\"$1,010.00\"~2021-01-14,$989.80",
                "Date;A~12.01.2021;1.000~13.01.2021;1.010~14.01.2021;989,8",
                "Date\tA~2021-01-12\t1 000,00~2021-01-13\t1\u00a0010,00~2021-01-14\t989,80",
                "Date,Open,Close,Adj Close,Volume~2021-01-12,1,7,100,5~2021-01-13,1,8,101,5~2021-01-14,1,9,98.98,5~2021-01-15,null,null,null,null",
                "timestamp,open,close,adjusted_close,dividend_amount~2021-01-14,1,9,98.98,0~2021-01-13,1,8,101,0~2021-01-12,1,7,100,0",
                "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>~A,D,20210112,000000,1,100~A,D,20210113,000000,1,101~A,D,20210114,000000,1,98.98",
                "Ticker,A,A~Price,Adj Close,Close~Date,,~2021-01-12,100,1~2021-01-13,101,1~2021-01-14,98.98,1",
                "ret,Symbol,DATE~-0.02,A,2021-01-14~C,A,2021-01-11~-66,A,2021-01-12~0.01,A,2021-01-13~#N/A N/A,A,2021-01-15",
                ",A~,Last Price~Dates,PX_LAST~1/12/2021,100~1/13/2021,101~1/14/2021,98.98",
                "Currency,USD~Date,PX_LAST,PX_VOLUME~1/12/2021,100,5~1/13/2021,101,5~1/14/2021,98.98,5",
                "Datum;Erster;Hoch;Tief;Schlusskurs;Volumen~12.01.2021;1;2;1;100;5~13.01.2021;1;2;1;101;5~14.01.2021;1;2;1;98,98;5",
                "Index,A.Open,A.Close,A.Volume,A.Adjusted~2021-01-12,1,7,5,100~2021-01-13,1,8,5,101~2021-01-14,1,9,5,98.98",
                "Date,Close_A,Adj Close_A,Volume_A~2021-01-12,7,100,5~2021-01-13,8,101,5~2021-01-14,9,98.98,5",
                "date,A,B~2021-01-13,0.01,-~2021-01-14,-0.02,-",
                "date,A,B~2021-01-13,0.01,#SAKNAS!~2021-01-14,-0.02,#I/T",
                "when,what,how much~2021-01-13,A,0.01~2021-01-14,A,-0.02"
            })
    void formIsUnderstood(String text) throws IOException {
        Reading.of(file(text)).assertReturns(A);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "Date,A~01/04/2021,0.01~01/05/2021,-0.02 | line 2 | --date-format",
                "Date,A~13/01/2021,0.01~01/14/2021,-0.02 | line 3 | order of day and month",
                "Date,A~2021-01-13,0.01~2021-02-30,-0.02~2021-03-01,0.01 | line 3 | is not a date",
                "Date,A~2021-01-13,0.01~,-0.02~2021-01-15,0.01 | line 3 | numbers and no date",
                "Date,A~2021-01-13,0.01~2021-01-13,-0.02 | line 3 | two different values",
                "Date,A~2021-01-13,0.01~2021/01/13,-0.02 | line 3 | two different values",
                "Date,A,A~2021-01-13,0.01,0.02 | line 2 | two different values",
                "Date,A~2021-01-13,0.01~2021-01-14,oops | line 3 | 'oops' under 'A' is not a number",
                "Date,A~2021-01-13,0.01~2021-01-14,inf | line 3 | not a number",
                "Date,A~2021-01-08,0.01~2021-01-15,-0.01~2021-01-22,0.01~2021-01-29,0.01 | line 2 | weekly",
                "Date,A~2021-01-29,0.01~2021-02-26,-0.01~2021-03-31,0.01~2021-04-30,0.01 | line 2 | monthly",
                ",A~202101,1.5~202102,-0.5 | line 2 | monthly",
                "Date,A,B~2021-01-13,0.01,0.02~2021-01-14,-0.0 | line 3 | truncated",
                "Date,A,B~2021-01-13,0.01,0.02~2021-01-14,0.01,0.02~2021-0 | line 4 | truncated",
                "Date,A~2021-01-13,0,01~2021-01-14,-0,02 | line 2 | no heading",
                "Date;A~2021-01-13;0,01~2021-01-14;-0.02 | line 3 | decimal point",
                "Date;A~2021-01-13;998~2021-01-14;1,002 | line 3 | --decimal",
                "Date,A~2021-01-13,0.01~2021-01-14,-0.02~2021-01-15,-1.5 | line 4 | no loss can pass 100%",
                "Date,A~2021-01-13,0.09~2021-01-14,-0.08 | A.csv | --values",
                "Date,A~2021-01-13,1%~2021-01-14,-0.02 | A.csv | percent sign",
                "date,ticker,log_return~2021-01-13,A,0.01~2021-01-14,A,-0.02 | A.csv | log or cumulative",
                "2021-01-13,0.01~2021-01-14,-0.02 | line 1 | header",
                "Date,A,B~2021-01-13,0.01,0.02~2021-01-14,0.01,\"0.02 | line 3 | ",
                "date,A,B~2021-01-13,0.01,0.02~date,B,C~2021-01-14,0.01,-0.02 | line 3 | the header changes",
                ",A,B~2021-01-13,0.01,0.02~2021-01-14,0.01,0.02~,B,C~2021-01-15,0.01,-0.02 | line 4 | the header changes",
                "date,A,B~#NAME?,101.5,55.2~2021-01-13,102.1,55.9~2021-01-14,101.7,55.1 | line 2 | '#NAME?' is not a date",
                "date,A,B~2021-02-30,1015,552~2021-03-01,1021,559~2021-03-02,1017,551 | line 2 | is not a date",
                "date,A,B,C~2021-01-13,0.01,0.02,#DIV/0!~2021-01-14,-0.01,0.02,#DIV/0! | line 2 | '#DIV/0!' under 'C'",
                "Date,A | A.csv | no rows"
            })
    void doubtfulFileIsRefusedWithThePlaceAndTheCause(String text, String place, String cause) throws IOException {
        Path file = file(text);

        assertThatThrownBy(() -> Reading.of(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("A.csv", place, requireNonNullElse(cause, "quote"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",X,LOW~,Last Price,Last Price~Dates,PX_LAST,PX_LAST~1/13/2021,100,50~1/14/2021,101,49",
                "X,,,LOW,~Date,PX_MID,,Date,PX_MID~1/13/2021,100,,1/13/2021,50~1/14/2021,101,,1/14/2021,49",
                "Date,X.Low,X.Close,LOW.Low,LOW.Close~2021-01-13,1,100,1,50~2021-01-14,1,101,1,49",
                "date,X,LOW~2021-01-11,,.~2021-01-12,,.~2021-01-14,0.01,-0.02"
            })
    void twoInstrumentsKeepTheirOwnNumbers(String text) throws IOException {
        Reading.of(file(text)).assertReturns(Map.of("2021-01-14 X", 0.01, "2021-01-14 LOW", -0.02));
    }

    @Test
    void preambleNamesItsSecurityAndAPatternMayHaveATime() throws IOException {
        Reading.of(
                        file(
                                "Security,X US Equity~Period,D~Currency,USD~Date,PX_LAST~03/04/2024 00:00,100~04/04/2024 00:00,101"),
                        new ReadOptions(
                                Optional.empty(), Optional.of("dd/MM/yyyy HH:mm"), Optional.empty(), Optional.empty()))
                .assertReturns(Map.of("2024-04-04 X US Equity", 0.01));
    }

    @Test
    void instrumentThatIsBlankInAFoldersFirstFileIsConvertedLikeTheRest() throws IOException {
        Files.writeString(folder.resolve("2023.csv"), "date,A,B\n2023-12-29,100,\n");
        Files.writeString(folder.resolve("2024.csv"), "date,A,B\n2024-01-02,102,2.50\n2024-01-03,102,2.55\n");

        Reading.of(folder).assertReturns(Map.of("2024-01-02 A", 0.02, "2024-01-03 A", 0.0, "2024-01-03 B", 0.02));
    }

    @Test
    void fileOfDecimalsAmongFilesOfPercentIsRefused() throws IOException {
        new SimulatedFile("D", 2, "2023-01-02", "2023-03-31").write(folder.resolve("decimal.csv"));
        SimulatedFile percent = new SimulatedFile("P", 9, "2023-01-02", "2023-03-31");
        percent.days.values().forEach(day -> day.replaceAll((name, value) -> 100 * value));
        percent.write(folder.resolve("percent.csv"));

        assertThatThrownBy(() -> Reading.of(folder))
                .hasMessageContaining("decimal.csv: its numbers look like decimals");
    }

    @Test
    void workbookMayStartWithADateAndNoReturns() throws IOException {
        Path file = folder.resolve("returns.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook book = new Workbook(out, "test", null)) {
            Worksheet sheet = book.newWorksheet("Returns");
            sheet.value(0, 0, "Date");
            sheet.value(0, 1, "A");
            IntStream.rangeClosed(1, 3).forEach(row -> sheet.value(row, 0, "2021-01-1" + (row + 1)));
            sheet.value(2, 1, 0.01);
            sheet.value(3, 1, -0.02);
        }

        Reading.of(file).assertReturns(A);
    }

    @Test
    void flagsSettleWhatIsAmbiguous() throws IOException {
        ReadOptions options = new ReadOptions(
                Optional.of(ValueKind.PERCENT),
                Optional.of("dd/MM/yyyy"),
                Optional.of(DecimalMark.COMMA),
                Optional.empty());

        Reading.of(file("Date;A~1/4/2021;1,000~02/04/2021;-0,08"), options)
                .assertReturns(Map.of("2021-04-01 A", 0.01, "2021-04-02 A", -0.0008));
    }

    @Test
    void returnRunsFromThePreviousPriceWithinAFortnight() throws IOException {
        Reading reading = Reading.of(
                file(
                        "Date,Close~2021-01-04,100~2021-01-05,0~2021-01-06,101~2021-01-07,~2021-01-20,102.01~2021-02-04,100~2021-02-05,99"));

        reading.assertReturns(Map.of("2021-01-06 A", 0.01, "2021-01-20 A", 0.01, "2021-02-05 A", -0.01));
        assertThat(String.join("\n", reading.remarks()))
                .contains("only a plain close for A", "zero or less count as missing (A on line 3)");
    }

    @Test
    void crspFileIsKeyedByPermnoAndBringsCapitalisationsAndSectors() throws IOException {
        Panel panel = Reading.of(
                        file(
                                "Ticker,PERMNO,DlyCalDt,DlyPrc,DlyRet,DlyCap,Sector~X,10001.0,2021-01-13,5,0.01,700,Energy~Y,10001.0,2021-01-14,5,-0.02,,"))
                .panel();

        assertThat(panel.returns(1)).containsExactly(new InstrumentReturn("10001", -0.02, 700, "Energy"));
    }

    @Test
    void grossReturnsAndAStrayColumnOfPricesAreNotMisread() throws IOException {
        SimulatedFile simulated = new SimulatedFile("US", 5, "2023-01-02", "2023-06-30");
        SimulatedFile gross = new SimulatedFile("US", 5, "2023-01-02", "2023-06-30");
        gross.days.values().forEach(day -> day.replaceAll((name, value) -> 1 + value));
        simulated.days.forEach((date, day) -> day.put("INDEX", 4000.0 + date.getDayOfYear()));

        assertThatThrownBy(() -> Reading.of(gross.write(folder.resolve("gross.csv"))))
                .hasMessageContaining("1 + return");
        assertThatThrownBy(() -> Reading.of(simulated.write(folder.resolve("mixed.csv"))))
                .hasMessageContaining("'INDEX'");
    }

    @Test
    void untidyFolderIsReadWithAWarningForEachFileSkipped() throws IOException {
        file("Date,Adj Close~2021-01-12,100~2021-01-13,101~2021-01-14,98.98");
        Files.writeString(folder.resolve("EMPTY.csv"), "");
        Files.writeString(folder.resolve("GONE.csv"), "Date,Adj Close\n");
        Files.writeString(folder.resolve("notes.txt"), "Downloaded on 2021-01-15, by hand\n");
        Files.writeString(folder.resolve("README.txt"), "2021-01-15 downloaded 5 files\n");
        Files.writeString(folder.resolve("LIMITED.csv"), "{\n    \"Information\": \"Too many requests, try later\"\n}");
        Files.write(folder.resolve(".DS_Store"), new byte[] {0, 1});

        Reading reading = Reading.of(folder);

        reading.assertReturns(A);
        assertThat(String.join("\n", reading.remarks()))
                .contains(
                        "EMPTY.csv: skipped",
                        "GONE.csv: skipped",
                        "notes.txt: skipped",
                        "README.txt: skipped",
                        "LIMITED.csv: skipped",
                        ".DS_Store: skipped");
    }

    @Test
    void downloadThatStopsEarlyIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(SAMPLES.resolve("clean.csv"));
        byte[] packed = gzip(whole);

        for (byte[] cut : List.of(
                Arrays.copyOf(whole, whole.length - 4),
                Arrays.copyOf(packed, packed.length / 2),
                Arrays.copyOf(packed, packed.length - 4))) {
            assertThatThrownBy(() -> Reading.of(Files.write(folder.resolve("cut"), cut)))
                    .hasMessageContaining("truncated");
        }
        assertThat(Reading.of(Files.write(folder.resolve("cut"), Arrays.copyOf(whole, whole.length - 1)))
                        .returns())
                .isNotEmpty();
    }

    @Test
    void filesPastTheLimitsAreRefused() throws IOException {
        byte[] bomb = gzip(("Date,A\n2021-01-13,0.01\n" + "\n".repeat(100 << 20)).getBytes(UTF_8));

        assertThatThrownBy(() -> Reading.of(Files.write(folder.resolve("bomb.gz"), bomb)))
                .hasMessageContaining("unpacks to more than");
        assertThatThrownBy(() -> Reading.of(file("Date" + ",A".repeat(200_001))))
                .hasMessageContaining("200,000 columns");
    }

    @Test
    void namesThatLookLikeFormulasStayTextAndComeBackUnchanged() throws IOException {
        SimulatedFile simulated = new SimulatedFile("US", 3, "2023-01-02", "2023-01-20");
        simulated
                .days
                .values()
                .forEach(day ->
                        List.of("=1+1", "@x", "-y", "'=z", "a,\"b\"").forEach(name -> day.put(name, day.get("US01"))));

        Path file = simulated.write(folder.resolve("names.csv"));

        assertThat(Files.readAllLines(file).get(0)).contains("'=1+1", "'@x", "'-y", "''=z");
        assertThat(Reading.of(file).panel().instruments())
                .containsExactlyInAnyOrderElementsOf(
                        simulated.days.get(LocalDate.parse("2023-01-02")).keySet());
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
