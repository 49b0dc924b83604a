package dev.ridgelet.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All the rates are made up. */
class RateFilesTest {
    private final List<String> remarks = new ArrayList<>();

    @TempDir
    Path folder;

    private Panel read(String name, String text) throws IOException {
        return new PanelReader(ReadOptions.DETECT, remarks::add)
                .rates(List.of(Files.writeString(folder.resolve(name), text.replace('~', '\n') + "\n")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a.csv | date,USDJPY~2024-03-01,149~2024-03-04,150 | USDJPY | 1 USD cost 150 JPY",
                "a.csv | date,usd/jpy~2024-03-04,150 | USDJPY | 1 USD cost 150 JPY",
                "a.csv | date,pair,rate~2024-03-01,EURUSD,1.1~2024-03-01,USDJPY,149~2024-03-04,EURUSD,1.2~2024-03-04,USDJPY,150 | EURUSD USDJPY | 1 EUR cost 1.2 USD",
                "JPY=X.csv | Date,Open,High,Low,Close,Adj Close,Volume~2024-03-01,1,1,1,149,149,0~2024-03-04,1,1,1,150,150,0 | USDJPY | 1 USD cost 150 JPY",
                "EURUSD=X.csv | Date,Open,High,Low,Close,Adj Close,Volume~2024-03-01,1,1,1,1.1,1.1,0~2024-03-04,1,1,1,1.2,1.2,0 | EURUSD | 1 EUR cost 1.2 USD",
                "DEXJPUS.csv | DATE,DEXJPUS~2024-03-01,.~2024-03-04,150 | USDJPY | 1 USD cost 150 JPY",
                "fredgraph.csv | observation_date,DEXUSUK,DEXCHUS~2024-03-01,,~2024-03-04,1.25,7.2 | GBPUSD USDCNY | 1 GBP cost 1.25 USD",
                "eurofxref-hist.csv | Date,USD,JPY,CYP,~2024-03-04,1.1,160,N/A,~2024-03-01,1.2,161,N/A, | EURJPY EURUSD | 1 EUR cost 1.1 USD",
                "eurofxref.csv | Date, USD, JPY, ~04 March 2024, 1.1, 160, | EURJPY EURUSD | 1 EUR cost 1.1 USD"
            })
    void eachFormIsReadInItsOwnDirection(String name, String text, String pairs, String sentence) throws IOException {
        assertThat(read(name, text).instruments()).containsExactly(pairs.split(" ", -1));
        assertThat(remarks).singleElement().asString().contains("On 2024-03-04, " + sentence + ".");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "date,JPY,GBP~2024-03-04,150,0.8 | does not say which currency",
                "date,USD,EUR~2024-03-04,1,0.9 | does not say which currency",
                "date,USDJPY,AMOUNT~2024-03-04,150,7 | AMOUNT",
                "date,DEXXXUS~2024-03-04,150 | DEXXXUS",
                "date,USDJPY,JPYUSD~2024-03-04,150,0.0067 | the other way round too",
                "date,USDJPY,JPY=X~2024-03-04,150,151 | Keep one of them",
                "date,USDJPY~2024-03-01,-0.004~2024-03-04,0.002 | must be above 0"
            })
    void whatIsAmbiguousIsRefused(String text, String why) {
        assertThatThrownBy(() -> read("rates.csv", text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(why);
    }
}
