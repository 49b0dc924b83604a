package dev.ridgelet.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.Archive;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.market.internal.table.Fact;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files are simulated, in the funds' forms. */
class FundHoldingsTest {
    private static final String ISHARES = """
  iShares Simulated ETF
  Fund Holdings as of,"Jun 28, 2019"
  Inception Date,"May 15, 2000"
  Shares Outstanding,"1,000.00"

  Ticker,Name,Sector,Asset Class,Market Value,Weight (%),Location
  "ALDR","ALDER INC","Energy","Equity","59,996.00","60.00","United States"
  "BRCB","BIRCH CLASS B","Financials","Equity","25,000.00","25.00","United States"
  "SAN","SANDAL","Energy","Equity","8,000.00","8.00","Spain"
  "SAN","SANTOL","Energy","Equity","4,000.00","4.00","France"
  "TINY","TINY INC","Energy","Equity","4.00","0.00","United States"
  "USD","USD CASH","Cash and/or Derivatives","Cash","2,000.00","2.00","United States"
  "XTSLA","BLK CSH FND","Cash and/or Derivatives","Money Market","1,000.00","1.00","United States"
  "ESU9","S&P500 EMINI SEP 19","Cash and/or Derivatives","Futures","0.00","0.00","-"
            Total,,,,"100,000.00",100.00,

  "Holdings are subject to change, and this line is small print."
  """;

    @TempDir
    Path folder;

    private final List<String> remarks = new ArrayList<>();
    private final FactFiles files = new FactFiles(ReadOptions.DETECT, "US", Map.of(), remarks::add);

    private Map<String, Map<String, Object>> read(Path path, String... known) {
        Archive.forEachFile(path, remarks::add, source -> files.read("idx", source, Set.of(known)));
        return files.facts().stream().collect(Collectors.toMap(Fact::toString, Fact::toMap));
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void folderOfISharesFilesGivesDatedWeightsAndSectors() throws IOException {
        file("a.csv", "\uFEFF" + ISHARES);
        file("b.csv", ISHARES.replace("Jun 28", "Jul 31") + ISHARES);
        Map<String, Map<String, Object>> facts = read(folder, "ALDR", "BRC.B", "SAN");

        assertThat(facts.get("idx of 2019-06-28"))
                .isEqualTo(Map.of("ALDR", 0.6, "BRC.B", 0.25, "SAN SANDAL", 0.08, "SAN SANTOL", 0.04, "TINY", 4e-5))
                .isEqualTo(facts.get("idx of 2019-07-31"));
        assertThat(facts.get("sector of 2019-06-28")).containsEntry("BRC.B", "Financials");
        assertThat(facts.get("country of 2019-06-28")).containsEntry("SAN SANTOL", "France");
        assertThat(remarks).singleElement().asString().contains("BRCB is taken to be BRC.B");
    }

    @Test
    void shareClassInDoubtIsNotMatchedAndAnotherFilesSectorsStay() throws IOException {
        Archive.forEachFile(file("own.csv", "instrument,sector\nALDR,Timber\n"), remarks::add, files::read);
        Map<String, Map<String, Object>> facts = read(file("a.csv", ISHARES), "BRC.B", "BRC-B");

        assertThat(facts.get("idx of 2019-06-28")).containsKey("BRCB");
        assertThat(facts).containsKey("sector").doesNotContainKey("sector of 2019-06-28");
    }

    @Test
    void spdrWorkbookLosesItsCashAndFutures() throws IOException {
        Path path = folder.resolve("holdings.xlsx");
        Object[][] rows = {
            {"Fund Name:", "SPDR Simulated ETF"},
            {"Ticker Symbol:", "SIM"},
            {"Holdings:", "As of 26-Oct-2026"},
            {},
            {"Name", "Ticker", "Identifier", "SEDOL", "Weight", "Sector", "Shares Held", "Local Currency"},
            {"ALDER INC", "ALDR", "000000101", "B000001", 50.0, "-", 10.0, "USD"},
            {"BIRCH CL B", "BRC.B", "000000102", "B000002", 25.0, "-", 10.0, "USD"},
            {"CEDAR INC", "CEDR", "000000103", "B000003", 23.5, "-", 10.0, "USD"},
            {"US DOLLAR", "-", "999USDZ92", "-", 1.0, "-", 10.0, "USD"},
            {"INDEX DEC26", "ESZ6", "ADI000001", "-", 0.5, "-", 1.0, "USD"},
            {},
            {"Past performance is small print."}
        };
        try (OutputStream out = Files.newOutputStream(path);
                Workbook book = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("holdings");
            for (int row = 0; row < rows.length; row++) {
                for (int column = 0; column < rows[row].length; column++) {
                    if (rows[row][column] instanceof Double number) {
                        sheet.value(row, column, number);
                    } else {
                        sheet.value(row, column, (String) rows[row][column]);
                    }
                }
            }
        }

        assertThat(read(path, "BRC-B"))
                .isEqualTo(Map.of("idx of 2026-10-26", Map.of("ALDR", 0.5, "BRC-B", 0.25, "CEDR", 0.235)));
    }

    @Test
    void fileThatIsCutShortOrHasNoNameIsNotTakenInSilence() throws IOException {
        Path cut = file("a.csv", ISHARES.substring(0, ISHARES.indexOf("\"SAN\"")));
        read(cut);

        assertThat(remarks).singleElement().asString().contains("may be cut short");
        assertThatThrownBy(() -> Archive.forEachFile(cut, remarks::add, files::read))
                .hasMessageContaining("--facts sp500=FILE");
    }
}
