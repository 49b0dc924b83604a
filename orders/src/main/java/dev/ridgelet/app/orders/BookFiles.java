package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Where a book is read from.
 *
 * @param lotSizes if empty, those in the prices file are used
 * @param bookValue a number, or the path of a file with a value for each portfolio
 */
public record BookFiles(
        Path holdings,
        Path prices,
        Optional<Path> lotSizes,
        String bookValue,
        BigDecimal smallestOrder,
        ReadOptions options) {
    /** Reads the files as they are now. */
    public Book read(String portfolio, Consumer<String> warnings) {
        BiFunction<Path, InstrumentList.Column, InstrumentList> read = (path, column) -> {
            try (Source source = Source.of(path)) {
                return InstrumentList.read(source, options, column, warnings);
            }
        };
        if (bookValue.matches("[\\d,._' ]*\\d[,_' ]\\d[\\d,._' ]*") && !Files.exists(Path.of(bookValue))) {
            throw new BadInputException(
                    "--book-value takes a number without separators, such as 25000000; found " + bookValue);
        }
        BigDecimal value = bookValue.matches("[+-]?[\\d.]+([eE]\\d{1,2})?")
                ? number()
                : read.apply(Path.of(bookValue), InstrumentList.Column.BOOK_VALUE)
                        .number("", portfolio)
                        .orElseThrow(() -> new BadInputException(
                                bookValue + ": there is no book_value for the portfolio " + portfolio));
        if (value.signum() <= 0) {
            throw new BadInputException("--book-value must be positive; found " + value.toPlainString());
        }
        try (Source priced = Source.of(prices)) {
            return new Book(
                    read.apply(holdings, InstrumentList.Column.QUANTITY),
                    InstrumentList.read(priced, options, InstrumentList.Column.PRICE, warnings),
                    lotSizes.map(path -> read.apply(path, InstrumentList.Column.LOT_SIZE))
                            .or(() -> InstrumentList.readIfPresent(
                                    priced, options, InstrumentList.Column.LOT_SIZE, ignored -> {})),
                    value,
                    smallestOrder);
        }
    }

    private BigDecimal number() {
        try {
            return new BigDecimal(bookValue);
        } catch (NumberFormatException e) {
            throw new BadInputException("--book-value must be a number such as 25000000; found " + bookValue);
        }
    }
}
