package dev.ridgelet.market.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.feed.MarketInMemory;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.portfolio.Days;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RatesTest {
    private final MarketInMemory market = Days.emptyMarket();

    private void close(String date, String quotes) {
        List<InstrumentReturn> rows = Stream.of(quotes.split(" ", -1))
                .map(quote -> quote.split(":", -1))
                .map(parts -> InstrumentReturn.of(parts[0], Double.parseDouble(parts[1])))
                .toList();
        market.rows(LocalDate.parse(date), Rows.toTable(Column.CLOSE, rows));
        market.close(LocalDate.parse(date), Optional.empty(), true);
    }

    @ParameterizedTest
    @CsvSource({
        "USD, JPY, 2024-03-04, 150, 2024-03-04",
        "JPY, USD, 2024-03-04, 0.00666666666667, 2024-03-04",
        "GBP, JPY, 2024-03-04, 200, 2024-03-04",
        "USD, JPY, 2024-03-05, 160, 2024-03-05",
        "USD, JPY, 2024-03-09, 160, 2024-03-05",
        "GBP, USD, 2024-03-05, 1.25, 2024-03-04",
        "USD, JPY, 2024-03-01, , ",
        "CHF, USD, 2024-03-05, , "
    })
    void newestRouteCountsAndADirectOneWinsATie(
            String from, String to, LocalDate date, Double value, LocalDate quoted) {
        close("2024-03-04", "USDJPY:150 EURUSD:1.1 EURJPY:160 EURGBP:0.8");
        close("2024-03-05", "EURUSD:1 EURJPY:160");

        Optional<Rates.Rate> rate = new Rates(market.history().latest()).of(from, to, date, 7);

        assertThat(rate.map(Rates.Rate::date)).isEqualTo(Optional.ofNullable(quoted));
        rate.ifPresent(found -> assertThat(found.value()).isCloseTo(value, within(1e-12)));
    }

    @ParameterizedTest
    @CsvSource({
        "USDJPY, USDJPY",
        "USD/JPY, USDJPY",
        "JPY=X, USDJPY",
        "EURUSD=X, EURUSD",
        "C:EURUSD, EURUSD",
        "EUR=, ",
        "JPY, ",
        "USD=X, "
    })
    void pairIsReadOnlyIfItsDirectionIsPlain(String name, String pair) {
        assertThat(Rates.Pair.parse(name).map(String::valueOf)).isEqualTo(Optional.ofNullable(pair));
    }
}
