package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.Statement;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.Positions;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a user gives beside the service's book.
 *
 * @param holdings if empty, the service's are used
 * @param lotSizes if empty, those in the prices file are used. Either go before the facts.
 * @param bookValue a number, or the path of a file with a value for each portfolio
 * @param cash in place of what the holdings say
 * @param tradeDate if empty, the next trading day, or the date of a file if that is later
 * @param reports fetches a report of positions by its id, for one whose cash the service did not keep
 */
public record BookFiles(
        Optional<Path> holdings,
        Optional<Path> prices,
        Optional<Path> lotSizes,
        Optional<String> bookValue,
        Optional<Cash> cash,
        Optional<String> currency,
        Optional<LocalDate> tradeDate,
        ReadOptions options,
        Function<String, Positions> reports) {

    /** Reads the files as they are now. */
    Book read(PortfolioBook event, boolean ofProposal, Consumer<String> warnings) {
        Optional<BigDecimal> value = bookValue.map(text -> value(text, event.getPortfolio(), warnings));
        Optional<Quotes> quotes = prices.map(path -> Source.read(
                path,
                source -> new Quotes(
                        new DatedFile(Statement.ofPrices(source, options, warnings), source.lastChanged()),
                        lotSizes.isPresent() ? Optional.empty() : InstrumentList.ofAnyLotSizes(source, options))));
        Predicate<String> isInstrument = name -> event.getLines().stream()
                        .anyMatch(line -> line.getInstrument().equals(name))
                || quotes.filter(known -> known.prices.statement().quotes(name)).isPresent();
        Optional<DatedFile> held = holdings.map(path -> Source.read(
                path,
                source -> new DatedFile(
                        Statement.ofHoldings(source, options, isInstrument, warnings), source.lastChanged())));
        Optional<InstrumentList> lots = lotSizes.map(
                        path -> Source.read(path, source -> InstrumentList.ofLotSizes(source, options, warnings)))
                .or(() -> quotes.flatMap(Quotes::lotSizes));
        if (held.isEmpty() && event.getReportId() == null) {
            throw new BadInputException("--holdings is needed, since " + event.getPortfolio()
                    + " has no report of positions. It takes them with book: reported");
        }
        PortfolioBook whole =
                held.isEmpty() && event.getCash() == null && event.getBalances().isEmpty()
                        ? PortfolioBook.newBuilder(event)
                                .setCash(reports.apply(event.getReportId()).getCash())
                                .build()
                        : event;
        Optional<DatedFile> priced = quotes.map(Quotes::prices);
        Book published = Book.of(
                whole,
                ofProposal,
                tradeDate(event, Stream.concat(held.stream(), priced.stream()).toList()));
        return new Overlay(published, held, priced, lots, currency, warnings).book(value, cash);
    }

    private record Quotes(DatedFile prices, Optional<InstrumentList> lotSizes) {}

    private LocalDate tradeDate(PortfolioBook event, List<DatedFile> files) {
        LocalDate date = tradeDate.orElseGet(() -> Book.tradeDateOf(event));
        for (DatedFile file : files) {
            LocalDate own = file.statement().date().orElse(date);
            if (own.isAfter(date) && tradeDate.isPresent()) {
                throw new BadInputException(file.name() + " is dated " + own + ", after the --trade-date " + date);
            }
            date = own.isAfter(date) ? own : date;
        }
        return date;
    }

    private BigDecimal value(String text, String portfolio, Consumer<String> warnings) {
        if (text.matches("[\\d,._' ]*\\d[,_' ]\\d[\\d,._' ]*") && !Files.exists(Path.of(text))) {
            throw new BadInputException(
                    "--book-value takes a number without separators, such as 25000000; found " + text);
        }
        BigDecimal value = text.matches("[+-]?[\\d.]+([eE]\\d{1,2})?")
                ? number(text)
                : Source.read(Path.of(text), source -> InstrumentList.ofBookValues(source, options, warnings))
                        .number(Instrument.bare(portfolio))
                        .orElseThrow(() -> new BadInputException(
                                text + ": there is no book_value for the portfolio " + portfolio));
        if (value.signum() <= 0) {
            throw new BadInputException("--book-value must be positive; found " + value.toPlainString());
        }
        return value;
    }

    private static BigDecimal number(String text) {
        try {
            return new BigDecimal(text);
        } catch (NumberFormatException e) {
            throw new BadInputException("--book-value must be a number such as 25000000; found " + text);
        }
    }
}
