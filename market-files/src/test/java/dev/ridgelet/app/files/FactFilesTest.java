package dev.ridgelet.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.Archive;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactFilesTest {
    @TempDir
    Path folder;

    /** In the text, a slash with a space on each side ends a line. */
    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace(" / ", "\n") + "\n");
    }

    private static String read(Path... paths) {
        FactFiles files = new FactFiles(ReadOptions.DETECT, "US", Map.of("ALDR US Equity", "ALDR"), remark -> {});
        List.of(paths).forEach(path -> Archive.forEachFile(path, remark -> {}, files::read));
        return files.facts().stream()
                .map(fact -> fact + " " + (fact.withdrawn() ? "withdrawn" : fact.toMap()))
                .collect(Collectors.joining(", "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "instrument,Carbon,Sector / A,1.5,Energy / B,,Tech | carbon {A=1.5}, sector {A=Energy, B=Tech}",
                "date,ticker,x,y / 2024-02-29,A,1, / 2024-01-31,A,2,7 | x of 2024-01-31 {A=2.0}, y of 2024-01-31 {A=7.0}, x of 2024-02-29 {A=1.0}",
                "Datum;Symbol;Yield / 31.01.2024;A;2,5% / 31.01.2024;B;n/a | yield of 2024-01-31 {A=0.025}",
                "instrument,rating,country / X,A,NA / Y,B,#N/A | country {X=NA}, rating {X=A, Y=B}",
                "instrument,sector,CUSIP / 0700,45,037833100 | cusip {0700=037833100}, sector {0700=45}",
                "market,instrument,x / US,A,1 / JP,A,2 / ,B,3 | x {A=1.0, B=3.0}",
                ",instrument,lot_size / 0,ALDR US Equity,100 | lot-size {ALDR=100.0}",
                "instrument,sector / A,Energy / A,ENERGY | sector {A=ENERGY}",
                "date,instrument,x,withdrawn / 2024-01-31,,,true | x of 2024-01-31 withdrawn"
            })
    void tableIsReadAsItsFacts(String text, String facts) throws IOException {
        assertThat(read(file("f.csv", text))).isEqualTo(facts);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "instrument / A | found no header with the column instrument and one for each fact",
                "instrument,x / A,1 / B,2 / C,3o | line 4: '3o' under 'x' is not a number",
                "instrument,x / A,1 / A,2 | line 3: 'A' has two values of 'x', and there is no date column",
                "date,instrument,x / soon,A,1 | line 2: 'soon' is not a date",
                "date,instrument,x / 2024-01-31,A,1 / ,B,1 | line 3: '' is not a date",
                "instrument,x,y / A,1,2 / B,1 | line 3: the row has 2 cells",
                "instrument,x / ,1 | line 2: the name '' is blank",
                "date,instrument,market cap / 2024-01-31,A,-4 | 2024-01-31: the fact 'market-cap' has '-4.0' for 'A'",
                "instrument,x,withdrawn / A,1, / B,1,true | both given and withdrawn"
            })
    void doubtfulTableIsRefusedWithItsLine(String text, String message) throws IOException {
        Path file = file("f.csv", text);

        assertThatThrownBy(() -> read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("f.csv", message);
    }

    @Test
    void filesOfAFolderAddUpAndMustAgree() throws IOException {
        file("a.csv", "date,instrument,x / 2024-01-31,A,1");
        file("b.csv", "date,instrument,x / 2024-01-31,B,2 / 2024-01-31,A,1");
        assertThat(read(folder)).isEqualTo("x of 2024-01-31 {A=1.0, B=2.0}");

        file("c.csv", "date,instrument,x / 2024-01-31,B,3");
        assertThatThrownBy(() -> read(folder))
                .hasMessageContaining("c.csv, line 2: 'B' has two values of 'x' on 2024-01-31");
    }
}
