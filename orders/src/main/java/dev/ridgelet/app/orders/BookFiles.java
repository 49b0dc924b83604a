package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.Statement;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReportedPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * Where a book is read from.
 *
 * @param holdings if empty, the latest report of positions is used
 * @param prices if empty, only the holdings' own are known
 * @param lotSizes if empty, those in the prices file are used
 * @param bookValue a number, or the path of a file with a value for each portfolio
 * @param cash in place of what the holdings say
 * @param reports fetches a report of positions by its id
 */
public record BookFiles(
        Optional<Path> holdings,
        Optional<Path> prices,
        Optional<Path> lotSizes,
        Optional<String> bookValue,
        Optional<BigDecimal> cash,
        ReadOptions options,
        Function<String, Positions> reports) {
    /** Reads the files as they are now. */
    Book read(PortfolioNews news, Consumer<String> warnings) {
        TargetWeights weights = news.requiredWeights();
        Optional<BigDecimal> value = bookValue.map(text -> value(text, weights.getPortfolio(), warnings));
        Optional<Quotes> quotes = prices.map(path -> Source.read(
                path,
                source -> new Quotes(
                        Statement.ofPrices(source, options, warnings).datedByDefault(source.lastChanged()),
                        lotSizes.isPresent() ? Optional.empty() : InstrumentList.ofAnyLotSizes(source, options))));
        Predicate<String> isInstrument = name -> weights.getPositions().stream()
                        .anyMatch(position -> position.getInstrument().equals(name))
                || quotes.filter(known -> known.prices.quotes(name)).isPresent();
        Optional<PortfolioNews.Report> report =
                holdings.isPresent() ? Optional.empty() : Optional.of(news.requiredReport());
        Statement held = report.map(this::statement)
                .orElseGet(() -> Source.read(holdings.orElseThrow(), source -> {
                    Statement statement = Statement.ofHoldings(source, options, isInstrument, warnings);
                    statement.priceDates().values().stream()
                            .max(Comparator.naturalOrder())
                            .filter(date -> date.isBefore(weights.getAsOf()))
                            .ifPresent(date -> warnings.accept(source.name() + " is dated " + date
                                    + ", before the weights. Check that it is the present book"));
                    return statement.datedByDefault(source.lastChanged());
                }));
        Optional<BigDecimal> knownCash = cash.or(held::cash);
        if (value.isEmpty() && knownCash.isEmpty()) {
            throw new BadInputException(
                    held.quantities().source() + " has no row of cash, so give --cash or --book-value");
        }
        Optional<InstrumentList> lots = lotSizes.map(
                        path -> Source.read(path, source -> InstrumentList.ofLotSizes(source, options, warnings)))
                .or(() -> quotes.flatMap(Quotes::lotSizes));
        return new Book(held, quotes.map(Quotes::prices).orElse(held), lots, value, knownCash, report);
    }

    private record Quotes(Statement prices, Optional<InstrumentList> lotSizes) {}

    private Statement statement(PortfolioNews.Report report) {
        Positions positions = reports.apply(report.id());
        Function<ToDoubleFunction<ReportedPosition>, InstrumentList> column = number -> {
            Map<Instrument, BigDecimal> numbers = new LinkedHashMap<>();
            positions
                    .getPositions()
                    .forEach(position -> numbers.put(
                            new Instrument(requireNonNullElse(position.getMarket(), ""), position.getInstrument()),
                            BigDecimal.valueOf(number.applyAsDouble(position)).stripTrailingZeros()));
            return InstrumentList.of("the report of " + report.date(), numbers);
        };
        return new Statement(
                        column.apply(ReportedPosition::getQuantity),
                        column.apply(ReportedPosition::getPrice),
                        Optional.of(BigDecimal.valueOf(positions.getCash())),
                        Map.of())
                .datedByDefault(report.date());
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
