package dev.ridgelet.app.files;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.names.Names;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a file of holdings or of prices says, be it a plain list or a broker's export.
 *
 * @param quantities negative is short
 * @param cash for a book in one currency; empty if the file does not say
 * @param balances the cash in each currency
 * @param priceDates for the rows that have a date, of their own or of the whole file
 * @param currencies for the rows that name one.
 * @param valued the instruments whose price agrees with the value on their row, or follows from it
 */
public record Statement(
        InstrumentList quantities,
        InstrumentList prices,
        Optional<BigDecimal> cash,
        Cash balances,
        Map<Instrument, LocalDate> priceDates,
        Map<Instrument, String> currencies,
        Set<Instrument> valued) {
    /**
     * Reads a whole book, with whatever prices and cash the file has.
     *
     * @param isInstrument tells a ticker such as CASH from a row of cash
     */
    public static Statement ofHoldings(
            Source source, ReadOptions options, Predicate<String> isInstrument, Consumer<String> warnings) {
        if (source.head().equals("[]")) {
            InstrumentList none = InstrumentList.of(source.name(), Map.of());
            return new Statement(none, none, Optional.empty(), Cash.NONE, Map.of(), Map.of(), Set.of());
        }
        return StatementScan.read(source, options, true, isInstrument, warnings);
    }

    /** Reads the prices alone. */
    public static Statement ofPrices(Source source, ReadOptions options, Consumer<String> warnings) {
        return StatementScan.read(source, options.with(Selection.NONE), false, name -> true, warnings);
    }

    /** A positive price. */
    public Optional<BigDecimal> price(Instrument instrument) {
        return prices.number(instrument).filter(price -> price.signum() > 0);
    }

    /** Whether this name has a price that cash would not have. */
    public boolean quotes(String instrument) {
        return price(Instrument.bare(instrument))
                .filter(price -> price.compareTo(BigDecimal.ONE) != 0)
                .isPresent();
    }

    public Optional<LocalDate> priceDate(Instrument instrument) {
        return Names.lookUp(priceDates, instrument);
    }

    public Optional<String> currency(Instrument instrument) {
        return Names.lookUp(currencies, instrument);
    }

    /** The currencies of its prices and its cash, without their minor units. */
    public SortedSet<String> majors() {
        return Stream.concat(
                        currencies.values().stream(),
                        cash.isPresent() ? Stream.empty() : balances.balances().keySet().stream())
                .filter(code -> !code.isEmpty())
                .map(CurrencyCodes::major)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The date of the whole: the latest of any row. */
    public Optional<LocalDate> date() {
        return priceDates.values().stream().max(Comparator.naturalOrder());
    }
}
