package dev.ridgelet.app.files;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * What a file of holdings or of prices says, be it a plain list or a broker's export.
 *
 * @param quantities negative is short
 * @param cash empty if the file does not say
 * @param priceDates for the prices that have a date, of their own or of the whole file
 */
public record Statement(
        InstrumentList quantities,
        InstrumentList prices,
        Optional<BigDecimal> cash,
        Map<InstrumentList.Key, LocalDate> priceDates) {
    /**
     * Reads a whole book, with whatever prices and cash the file has.
     *
     * @param isInstrument tells a ticker such as CASH from a row of cash
     */
    public static Statement ofHoldings(
            Source source, ReadOptions options, Predicate<String> isInstrument, Consumer<String> warnings) {
        if (source.head().equals("[]")) {
            InstrumentList none = InstrumentList.of(source.name(), Map.of());
            return new Statement(none, none, Optional.empty(), Map.of());
        }
        return StatementScan.read(source, options, true, isInstrument, warnings);
    }

    /** Reads the prices alone. */
    public static Statement ofPrices(Source source, ReadOptions options, Consumer<String> warnings) {
        return StatementScan.read(source, options, false, name -> true, warnings);
    }

    /** A positive price. */
    public Optional<BigDecimal> price(String market, String instrument) {
        return prices.number(market, instrument).filter(price -> price.signum() > 0);
    }

    /** Whether this name has a price that cash would not have. */
    public boolean quotes(String instrument) {
        return price("", instrument)
                .filter(price -> price.compareTo(BigDecimal.ONE) != 0)
                .isPresent();
    }

    public Optional<LocalDate> priceDate(String market, String instrument) {
        return Optional.ofNullable(priceDates.getOrDefault(
                new InstrumentList.Key(market, instrument), priceDates.get(new InstrumentList.Key("", instrument))));
    }

    /** With this date for each price that has none. */
    public Statement datedByDefault(LocalDate date) {
        Map<InstrumentList.Key, LocalDate> dates = new HashMap<>(priceDates);
        prices.keys().forEach(key -> dates.putIfAbsent(key, date));
        return new Statement(quantities, prices, cash, dates);
    }
}
