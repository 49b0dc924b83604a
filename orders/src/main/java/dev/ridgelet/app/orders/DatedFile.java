package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.Statement;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.book.Fate;
import dev.ridgelet.portfolio.internal.names.Names;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/**
 * A user's file of holdings or prices. Each of its numbers is in the shares of some day, and is carried from there.
 *
 * @param lastChanged stands in for a date that the file does not give
 */
record DatedFile(Statement statement, LocalDate lastChanged) {
    /**
     * One row, on the trade date.
     *
     * @param written as the file has it
     * @param date the day whose shares the row was in
     */
    record Row(Instrument written, LocalDate date, Fate fate) {}

    String name() {
        return statement.prices().source();
    }

    /** An undated file that was changed after the trade date cannot be of that day, so it is taken to be of the last close. */
    private LocalDate assumedDate(Book book) {
        return lastChanged.isAfter(book.tradeDate()) ? book.event().getDate() : lastChanged;
    }

    LocalDate dateIn(Book book) {
        return statement.date().orElseGet(() -> assumedDate(book));
    }

    /** The holdings are all of one day, even if a halted one has an older price. */
    List<Row> holdings(Book book, Names names) {
        return rows(statement.quantities(), book, names, key -> statement.date());
    }

    /** By the names of the trade date. */
    Map<Instrument, Row> prices(Book book, Names names) {
        Map<Instrument, Row> rows = new HashMap<>();
        for (Row row : rows(statement.prices(), book, names, statement::priceDate)) {
            if (!row.fate.isDelisted()) {
                // Of two names for one instrument, the later counts. One with its market goes before one without.
                rows.merge(
                        row.fate.instrument(),
                        row,
                        BinaryOperator.maxBy(
                                Comparator.comparing(Row::date).thenComparing(one -> one.written.market())));
            }
        }
        return rows;
    }

    /** A row's price in some unit. Throws {@link BadInputException} if the row has it in another currency. */
    Optional<BigDecimal> price(Instrument written, String unit) {
        String own = statement.currency(written).orElse(unit);
        return statement
                .price(written)
                .map(
                        price -> CurrencyCodes.inUnit(price, own, unit)
                                .orElseThrow(
                                        () -> new BadInputException(
                                                name() + " has " + written + " in " + own + ", but it is traded in "
                                                        + unit + ". Give that price. If " + unit
                                                        + " is wrong, name the book's currency with --currency or, to mix currencies, give the portfolio a currency and the instrument its own. No orders were written")));
    }

    Optional<Quote> quote(Row row, String unit) {
        return price(row.written, unit)
                .flatMap(price -> new Quote(price, row.date, name(), Quote.Kind.FILE).after(row.fate));
    }

    private List<Row> rows(
            InstrumentList list, Book book, Names names, Function<Instrument, Optional<LocalDate>> dateOf) {
        return list.keys().stream()
                .map(written -> {
                    List<Instrument> found = names.find(written);
                    if (found.size() > 1) {
                        throw new BadInputException(name() + ": " + written
                                + " is in more than one market, so its row needs a market column");
                    }
                    LocalDate date = dateOf.apply(written).orElseGet(() -> assumedDate(book));
                    return new Row(
                            written,
                            date,
                            book.actions().fateOf(found.isEmpty() ? written : found.get(0), date, book.tradeDate()));
                })
                .toList();
    }

    /** The instruments with a split, a merger or a spin-off on the day that an undated file was changed. It may have been made before the split, or after. */
    List<String> inDoubt(Book book) {
        return statement.date().isPresent()
                        || !lastChanged.isAfter(book.event().getDate())
                        || lastChanged.isAfter(book.tradeDate())
                ? List.of()
                : book.lines().stream()
                        .filter(line -> line.isHeld() || line.weight() != 0)
                        .filter(line -> book.actions()
                                .fateOf(line.instrument(), book.event().getDate(), lastChanged)
                                .changesShares())
                        .map(Line::name)
                        .toList();
    }
}
