package dev.ridgelet.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.ReadOptions.ValueKind;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Vendors' headings over made-up numbers. A rises 1% on the 13th, and falls 2% on the 14th, when it may also split two for one. ~ is a line break. */
class VendorsTest {
    private static final Map<String, Double> A = Map.of("2021-01-13 A", 0.01, "2021-01-14 A", -0.02);

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('~', '\n') + "\n");
    }

    /** In a row, D is the date, P a close that the split halves, and C one that it does not. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        Compustat     | gvkey,iid,datadate,tic,ajexdi,prccd,trfd | 1,01,D,A,{2 2 1},P,{1.3 1.3 1.3}
        Compustat     | tic,datadate,ajexdi,prccd,trfd | A,D,1,{100 101 96.8},{1 - 1.022520661157}
        CRSP          | TICKER,date,PRC,CFACPR | A,D,{100 -101 49.49},{2 2 1}
        CSMAR         | Stkcd,Trddt,Clsprc,Dretnd,Dretwd | A,D,P,0.5,{- 0.01 -0.02}
        Tushare       | ts_code,trade_date,close,adj_factor | A,D,P,{7 7 14}
        J-Quants      | Date,Code,Close,AdjustmentFactor | D,A,P,{1 1 0.5}
        J-Quants      | Date,Code,Close,AdjustmentFactor,AdjustmentClose | D,A,P,{1 1 0.5},C
        JoinQuant     | time,code,close,factor | D,A,C,{0.5 0.5 1}
        JoinQuant     | time,code,close,factor,pre_close | D,A,C,{0.98 0.98 1},{99 100 101}
        Tushare       | ts_code,trade_date,close,adj_factor,pre_close | A,D,{100 101 97.02},{0.99 0.99 1.01},{99 100 99}
        J-Quants      | Date,Code,Close,AdjustmentFactor | D,A,{100 96.19047619047619 94.26666666666667},{1 0.952380952380952 1}
        CSMAR         | Stkcd,Trddt,Clsprc,Dretwd~Stock Code,Trading Date,Closing Price,Return With Dividend~No unit,No unit,CNY/share,No unit | A,D,P,{- 0.01 -0.02}
        Eastmoney     | 净值日期,单位净值,累计净值,日增长率 | D,P,7,{- 1.00% -2.00%}
        Eikon         | ,Instrument,Date,Price Close | 0,A,DT00:00:00Z,C
        LSEG          | A;;;~High;120,6;03-Mar-2021;Max~Low;34,1;04-Mar-2021;Min~Avg;5;;~Exchange Date;Close;Net;Open | D;C;0;1
        Polygon       | ticker,volume,close,window_start | A,5,C,{1610427600000000000 1610514000000000000 1610600400000000000}
        TradingView   | time,open,high,low,close | {1610461800 1610548200 1610634600},1,200,1,C
        Tiingo        | date,close,high,low,open,volume,adjClose,divCash,splitFactor | D,P,1,1,1,1,C,0,{1 1 2}
        Yahoo         | Date,Open,High,Low,Close,Volume,Dividends,Stock Splits | D,1,1,1,C,1,0,{0 0 2}
        Sharadar      | ticker,date,open,close,closeadj,closeunadj,lastupdated | A,D,1,7,C,P,2024-01-01
        SimFin        | Ticker;SimFinId;Date;Close;Adj. Close | A;111;D;7;C
        Databento     | ts_event,rtype,instrument_id,open,close,symbol | DT00:00:00.000000000Z,35,38,1,C,A
        MetaTrader    | <DATE>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL> | 2021.01.{12 13 14}\t1\t1\t1\tC\t1
        Euronext      | Date;Open;High;Low;Last;Close;Turnover | D;1.5;1.5;1.5;1.5;C;1;99.5
        Nasdaq Nordic | Date;Bid;Ask;Opening price;High price;Low price;Closing price;Total volume; | D;1;1;1;1;1;C;1;
        Investing.com | Fecha,Último,Apertura,Máximo,Mínimo,Vol.,% var. | D,C,1,1,1,1.3M,{0.00% 1.00% -2.00%}
        Investing.com | Date,Dernier,Ouv.,Plus Haut,Plus Bas | D,C,1,1,1
        Yahoo Brasil  | Data,Abrir,Fechar,Fechamento ajustado | D,1,P,C
        Yahoo Japan   | 日付,始値,終値,出来高,調整後終値 | D,1,P,1,C
        Taiwan        | 日期,成交股數,開盤價,最高價,收盤價 | 110/01/{12 13 14},1,1,1,C
        NSE           | TradDt,BizDt,ISIN,TckrSymb,SctySrs,ClsPric,LastPric | D,D,INE1,A,EQ,C,1~D,D,INE2,A,N2,7,7
        a label       | date,open,high,low,close,volume,label | D,1,1,1,C,1,Jan {12 13 14} 2021
        no header     | | D 00:00,100,102,98,C,5
        no header     | | A,D,100,102,98,C,5
        no header     | | {1610409600000 1610496000000 1610582400000},100,102,98,C,5
        """)
    void isReadWithoutFlags(String vendor, String header, String row) throws IOException {
        Reading.of(file("A.csv", table(header, row))).assertReturns(A);
    }

    private static String table(String header, String row) {
        String pattern = row.replaceAll("\\bD(?=\\b|T)", "2021-01-{12 13 14}")
                .replaceAll("\\bP\\b", "{100 101 49.49}")
                .replaceAll("\\bC\\b", "{100 101 98.98}");
        return IntStream.range(0, 3)
                .mapToObj(day -> Pattern.compile("\\{(.*?)}")
                        .matcher(pattern)
                        .replaceAll(choices -> choices.group(1).split(" ", -1)[day]))
                .collect(Collectors.joining("~", header == null ? "" : header + "~", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        when,what,open,shut,more | D,A,1,C,1~D,B,1,7,1 | date=when,instrument=what,value=shut | what=a
        when,what,open,shut,more | D,A,1,C,x~D,A,1,7,y | instrument=2,value=4                 | more=x more=z
        Date,Close,Adj Close     | D,C,7               | value=close                          |
        id,Tagesende,Anfang      | 2021-01-{12 13 14},C,7 | value=Tagesende                   |
                                 | D,C,7               | date=1,value=2                       |
        Price,Adj Close,Close~Ticker,A,A~Date,, | D,7,C | value=Close                         |
        Date,A.Close,A.Adjusted  | D,C,7               | value=Close                          |
        SYMBOL,SERIES,TIMESTAMP,CLOSE | A,EQ,D,7~A,N2,D,C |                                   | series=N2
        """)
    void flagsChooseColumnsAndRows(String header, String row, String columns, String where) throws IOException {
        Reading.of(file("A.csv", table(header, row)), columns, where).assertReturns(A);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        when,what,open,shut,more | D,A,1,C,1~D,B,1,7,1 |                 |      | two different values
        when,what,open,shut,more | D,A,1,C,1           | instrument=what |      | no column is known to hold
        when,Close               | D,C                 | value=Clsoe     |      | no column 'Clsoe'
        when,Close               | D,C                 |                 | x=1  | no column 'x'
        when,Close               | D,C                 |                 | 2=5  | leaves no rows
        when,Close               | soon,C              |                 |      | date=filename
        when,Close               | D,C,1,1             |                 |      | no heading
        """)
    void refusalOfALayoutShowsTheHeadingsAndTheFlag(
            String header, String row, String columns, String where, String cause) throws IOException {
        Path file = file("A.csv", table(header, row));

        assertThatThrownBy(() -> Reading.of(file, columns, where))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(cause, "The headings are 'when', ", "--columns date=")
                .hasMessageNotContaining("Remove one");
    }

    @Test
    void dateMayBeOnlyInTheFilesName() throws IOException {
        Path bombay = Files.createDirectory(folder.resolve("bombay"));
        Path other = Files.createDirectory(folder.resolve("other"));
        for (Map.Entry<String, String> day :
                Map.of("12", "100", "13", "101", "14", "98.98").entrySet()) {
            file(
                    "bombay/EQ" + day.getKey() + "0121.CSV",
                    "SC_CODE,SC_NAME,OPEN,CLOSE,TDCLOINDI~A,ALDER,1," + day.getValue() + ",");
            file("other/data_0042_202101" + day.getKey() + ".csv", "종목코드,종목명,종가~A,오리나무," + day.getValue());
        }

        Reading.of(bombay).assertReturns(A);
        assertThatThrownBy(() -> Reading.of(other)).hasMessageContainingAll("date=filename", "'종가'");
        Reading.of(other, "date=filename", null).assertReturns(A);
    }

    @ParameterizedTest
    @CsvSource({"Kennung,SAP,BMW", "no,10001,10002"})
    void longTableIsKnownByARepeatedDateHoweverFarDown(String heading, String first, String second) throws IOException {
        String rows = Stream.of(first, second)
                .flatMap(name -> LocalDate.of(2020, 1, 1)
                        .datesUntil(LocalDate.of(2021, 6, 1))
                        .map(date -> "EUR," + name + "," + date + ",1,"
                                + (name.hashCode() % 100 + 200 + date.getDayOfMonth()) + ",5"))
                .collect(Collectors.joining("~"));

        assertThat(Reading.of(file("all.csv", "Devise," + heading + ",date,open,close,volume~" + rows))
                        .panel()
                        .instruments())
                .containsExactlyInAnyOrder(first, second);
    }

    @ParameterizedTest
    @CsvSource({
        "GBK,'日期,收盘'",
        "windows-31j,'日付,終値'",
        "x-windows-949,'날짜,종가'",
        "Big5,'日期,收盤價'",
        "windows-1252,'Séance,Clôture'"
    })
    void codePageIsTheOneInWhichTheHeadingsAreWords(String charset, String header) throws IOException {
        Reading reading = Reading.of(Files.writeString(
                folder.resolve("A.csv"), table(header, "D,C").replace('~', '\n'), Charset.forName(charset)));

        reading.assertReturns(A);
        assertThat(reading.said()).doesNotContain("--encoding");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        HistoricalData_A.csv                | Date,Close                  | D,C   | HistoricalData_A
        Download Data - STOCK_US_XNAS_A.csv | Date,Close                  | D,C   | Download Data - STOCK_US_XNAS_A
        A, 1D.csv                           | Date,Close                  | D,C   | A, 1D
        alder.csv                           | 日期,股票代码,开盘,收盘      | D,A,1,C | alder
        x.csv                               | Index,A.Adjusted,B.Adjusted | D,C,  | A.Adjusted
        x.csv                               | Code,A(RI),#ERROR,B(RI)~CURRENCY,U,,U | D,C,, | A(RI)
        x.csv                               | Name,A - TOT RETURN IND,B - TOT RETURN IND | D,C, | A - TOT RETURN IND
        """)
    void nameLosesItsVendorsWrappingAndKeepsItAsAnAlias(String name, String header, String row, String written)
            throws IOException {
        Path file = file(name, table(header, row));
        Panel panel = new PanelReader(ReadOptions.DETECT, remark -> {})
                .withSectors(
                        Reading.of(file).panel(),
                        "US",
                        file("sectors.csv", "instrument,sector~\"" + written + "\",Energy"));

        Reading.of(file).assertReturns(A);
        assertThat(panel.aliases()).containsEntry(written, "A");
        assertThat(panel.has("sector")).isTrue();
        assertThat(Reading.of(file, ReadOptions.DETECT.with(Optional.empty(), ReadOptions.Names.WRITTEN))
                        .panel()
                        .instruments())
                .contains(written);
    }

    @Test
    void fileUnlikeTheRestOfItsFolderIsNamed() throws IOException {
        file("A.csv", table("Date,Adj Close", "D,C"));
        file("B.csv", table("Date,Adj Close", "D,C"));
        file("C.csv", table("Päivä,Päätös", "D,C"));

        assertThat(Reading.of(folder).said()).contains("C.csv: unlike the rest").doesNotContain("A.csv: unlike");
    }

    @Test
    void delistingReturnComesOnTopOfTheDaysOwn() throws IOException {
        Reading.of(
                        file(
                                "crsp.csv",
                                "PERMNO,date,RET,DLRET~1,2021-01-13,0.01,~1,2021-01-14,-0.02,-0.5~2,2021-01-13,-0.01,~2,2021-01-14,,-0.3~3,2021-01-14,0.01,-66~4,2021-01-14,0.02,S"))
                .assertReturns(Map.of(
                        "2021-01-13 1",
                        0.01,
                        "2021-01-14 1",
                        -0.51,
                        "2021-01-13 2",
                        -0.01,
                        "2021-01-14 2",
                        -0.3,
                        "2021-01-14 3",
                        0.01,
                        "2021-01-14 4",
                        0.02));
    }

    @Test
    void crspsCodesAreReturnsInPercentAndDrawAWarningOutsideItsFiles() throws IOException {
        Reading percent = Reading.of(
                file("A.csv", "date,A~2021-01-13,1.5~2021-01-14,-55.00"), ReadOptions.DETECT.with(ValueKind.PERCENT));
        Reading decimal = Reading.of(file("A.csv", "date,A~2021-01-12,-55~2021-01-13,0.01~2021-01-14,-0.02"));

        percent.assertReturns(Map.of("2021-01-13 A", 0.015, "2021-01-14 A", -0.55));
        assertThat(percent.said()).contains("read as real returns");
        decimal.assertReturns(A);
        assertThat(decimal.said()).contains("codes for a missing value (A -55.0 on 2021-01-12)");
        assertThat(Reading.of(file("A.csv", table("ticker,date,RET", "A,D,{-66 0.01 -0.02}")))
                        .said())
                .doesNotContain("Warning");
    }

    @Test
    void warningNamesEachInstrumentsWorstMoveAndTheWorstFirst() throws IOException {
        Path file = file(
                "p.csv",
                "date,A,B~2021-01-04,100,50~2021-01-05,101,51~2021-01-06,102,10~2021-01-07,101,10.1~2021-01-08,505,10.2~2021-01-11,506,1020~2021-01-12,507,1021~2021-01-13,508,1022~2021-01-14,509,1023");

        assertThat(Reading.of(file).said()).contains("(B 9900.0% on 2021-01-11, A 400.0% on 2021-01-08)");
    }

    @ParameterizedTest
    @CsvSource({"' 23:00:00+00:00', +01:00", "T15:00:00Z, +09:00", "' 23:00', +01:00"})
    void localMidnightsInUtcAreNoticedAndAZoneMendsThem(String time, String zone) throws IOException {
        SimulatedFile local = new SimulatedFile("EU", 3, "2023-01-02", "2023-01-31");
        Path right = local.write(folder.resolve("local.csv"));
        Path early = file(
                "utc.csv",
                Pattern.compile("(?m)^2023-..-..")
                        .matcher(Files.readString(right))
                        .replaceAll(date -> LocalDate.parse(date.group()).minusDays(1) + time));
        ReadOptions inZone = ReadOptions.DETECT.with(Optional.of(ZoneId.of(zone)), ReadOptions.Names.BARE);

        assertThat(Reading.of(early).said()).contains("Sundays and no Fridays", "--time-zone", zone);
        assertThat(Reading.of(early, inZone).said()).doesNotContain("Warning");
        Reading.of(early, inZone).assertReturns(Reading.of(right).returns());
        Reading.of(file("ny.csv", Files.readString(right).replaceAll("(?m)^(2023-..-..)", "$1 23:30-05:00")), inZone)
                .assertReturns(Reading.of(right).returns());
    }

    @ParameterizedTest
    @CsvSource({"8, less", "2, more"})
    void columnsInAnotherUnitAreRefusedInEitherDirection(int scaled, String words) throws IOException {
        SimulatedFile mixed = new SimulatedFile("US", 10, "2023-01-02", "2023-03-31");
        List<String> names =
                List.copyOf(new TreeSet<>(mixed.days.values().iterator().next().keySet()));
        mixed.days
                .values()
                .forEach(day -> names.subList(0, scaled).forEach(name -> day.put(name, 100 * day.get(name))));
        Path file = mixed.write(folder.resolve("mixed.csv"));
        String odd = "'" + names.get(scaled > 5 ? 9 : 0) + "'";

        assertThatThrownBy(() -> Reading.of(file)).hasMessageContainingAll(odd, "times " + words + " than the rest");
        assertThat(Reading.of(file, ReadOptions.DETECT.with(ValueKind.PERCENT)).said())
                .contains("times less than the rest");
    }

    @Test
    void yearInPercentAmongYearsOfDecimalsIsRefusedButABillRateIsNot() throws IOException {
        new SimulatedFile("US", 4, "2021-01-04", "2022-12-30").write(folder.resolve("early.csv"));
        SimulatedFile percent = new SimulatedFile("US", 4, "2023-01-02", "2023-03-31");
        percent.days.values().forEach(day -> day.replaceAll((name, value) -> 100 * value));
        percent.days.values().forEach(day -> day.put("RF", 0.01));
        Path late = percent.write(folder.resolve("late.csv"));

        assertThatThrownBy(() -> Reading.of(folder)).hasMessageContaining("late.csv: its numbers look like percent");
        assertThat(Reading.of(late).said()).doesNotContain("Warning");
    }
}
