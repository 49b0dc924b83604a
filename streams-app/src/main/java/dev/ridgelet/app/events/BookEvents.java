package dev.ridgelet.app.events;

import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.events.BookAction;
import dev.ridgelet.events.BookLimit;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.events.BookMarket;
import dev.ridgelet.events.BookPrice;
import dev.ridgelet.events.BookProblem;
import dev.ridgelet.events.BookRate;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.events.BookWeight;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.Report;
import dev.ridgelet.portfolio.internal.book.ShareBook;
import dev.ridgelet.portfolio.internal.calendar.Currencies;
import dev.ridgelet.portfolio.internal.controls.TradingBook;
import dev.ridgelet.portfolio.internal.engine.Portfolio;
import dev.ridgelet.portfolio.internal.limits.Rule;
import dev.ridgelet.portfolio.internal.rebalance.TargetBook;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The Avro event for a portfolio's book. */
public final class BookEvents {
    private BookEvents() {}

    /**
     * What the service remembers of a rebalance beside its weights.
     *
     * @param earlier as a {@link BookTarget}'s supersedes
     * @param errors the portfolio's error notices, with these weights or since
     */
    public record Standing(TargetBook weights, List<String> earlier, List<Notice> errors) {}

    public static TargetBook targetOf(LastRebalance last) {
        TargetWeights weights = last.weights();
        List<Position> positions = new ArrayList<>();
        Map<Instrument, String> exclusions = new HashMap<>();
        for (TargetPosition position : weights.getPositions()) {
            Instrument instrument = new Instrument(position.getMarket(), position.getInstrument());
            positions.add(new Position(instrument, "", position.getWeight(), position.getPreviousWeight(), 0));
            Optional.ofNullable(position.getExclusion()).ifPresent(reason -> exclusions.put(instrument, reason));
        }
        return new TargetBook(
                weights.getRebalanceId(),
                weights.getAsOf(),
                positions,
                exclusions,
                Optional.ofNullable(weights.getReportId()),
                last.risk().getForecastVolatility());
    }

    public static PortfolioBook of(
            Portfolio portfolio, Optional<Standing> target, Optional<Standing> proposal, long nowMs) {
        TradingBook book = new TradingBook(portfolio, target.map(Standing::weights));
        Optional<Report> report = book.shares().map(ShareBook::report);
        Optional<ShareBook> inMoney =
                book.shares().filter(shares -> shares.report().cash().isPresent() && !Double.isNaN(shares.value()));
        List<BookProblem> problems = new ArrayList<>();
        book.doubtAboutPrices().ifPresent(doubt -> problems.add(new BookProblem("PRICE_CONFLICT", doubt)));
        book.doubtAboutReport().ifPresent(doubt -> problems.add(new BookProblem("DOUBTFUL_REPORT", doubt)));

        book.doubtAboutRates()
                .ifPresent(doubt -> problems.add(new BookProblem(Advisory.Code.STALE_RATE.name(), doubt)));
        String currency = book.currencies().own();
        Map<String, BookRate> rates = new TreeMap<>();
        book.rates().forEach((code, rate) -> rates.put(code, new BookRate(rate.value(), rate.date())));
        Map<String, BookMarket> markets = new TreeMap<>();
        book.lastTradingDays()
                .forEach((market, day) -> markets.put(market, new BookMarket(day, book.nextTradingDay(market))));
        int size = book.lines().size();
        List<Range> ranges = new ArrayList<>(Collections.nCopies(size, Range.OPEN));
        List<BookLimit> limits = new ArrayList<>();
        for (Rule rule : book.rules()) {
            if (rule.kind() == Rule.Kind.WEIGHT) {
                rule.members().forEach(i -> ranges.set(i, ranges.get(i).within(rule.range())));
            } else {
                limits.add(new BookLimit(
                        rule.name(),
                        rule.kind().name(),
                        known(rule.range().min()),
                        known(rule.range().max()),
                        rule.kind() == Rule.Kind.NET ? rule.members() : null,
                        rule.values()));
            }
        }
        List<BookAction> actions = new ArrayList<>();
        book.actions()
                .forEach(
                        (market, all) -> all.forEach(action -> actions.add(action(market, action, book.currencies()))));
        return new PortfolioBook(
                portfolio.mandate().id(),
                Instant.ofEpochMilli(nowMs),
                book.date().orElse(null),
                book.date().map(any -> book.tradeDate()).orElse(null),
                report.map(Report::reportId).orElse(null),
                report.map(Report::reportDate).orElse(null),
                inMoney.map(ShareBook::cash).orElse(null),
                inMoney.map(ShareBook::value).orElse(null),
                portfolio.books().reserve().amount(),
                portfolio.mandate().get(PortfolioSettings.CASH_BUFFER),
                portfolio.mandate().get(PortfolioSettings.MIN_ORDER),
                portfolio.books().volatility(),
                portfolio.isPaused(),
                problems,
                target.map(BookEvents::target).orElse(null),
                proposal.map(BookEvents::target).orElse(null),
                IntStream.range(0, size)
                        .mapToObj(i -> line(book.lines().get(i), ranges.get(i), book.currencies()))
                        .toList(),
                limits,
                book.date().map(any -> book.actionsAfter()).orElse(null),
                actions,
                text(currency),
                book.shares()
                        .filter(any -> !currency.isEmpty())
                        .map(ShareBook::balances)
                        .orElse(Cash.NONE)
                        .balances(),
                rates,
                markets,
                portfolio.mandate().get(PortfolioSettings.TRADE_LAG_DAYS));
    }

    /** An event with no book in it, so that the last one that had one is not taken for the present. */
    public static PortfolioBook withheld(String portfolio, Instant time, String why) {
        return PortfolioBook.newBuilder()
                .setPortfolio(portfolio)
                .setPublishedAt(time)
                .setReserve(0)
                .setCashBuffer(0)
                .setMinOrder(0)
                .setVolatility(0)
                .setPaused(false)
                .setProblems(List.of(new BookProblem("WITHHELD", why)))
                .setLines(List.of())
                .setLimits(List.of())
                .setActions(List.of())
                .build();
    }

    private static @Nullable Double known(double number) {
        return Double.isFinite(number) ? number : null;
    }

    private static @Nullable String text(String word) {
        return word.isEmpty() ? null : word;
    }

    private static BookTarget target(Standing standing) {
        TargetBook weights = standing.weights;
        return new BookTarget(
                weights.id(),
                weights.asOf(),
                standing.earlier,
                weights.reportId().orElse(null),
                known(weights.forecastVolatility()),
                standing.errors.stream()
                        .map(notice -> new BookProblem(notice.getCode(), notice.getMessage()))
                        .toList());
    }

    private static BookLine line(TradingBook.Line line, Range range, Currencies currencies) {
        Function<TradingBook.Weight, BookWeight> weight = one -> new BookWeight(
                one.drifted(),
                one.published(),
                one.trade(),
                one.previous(),
                one.exclusion().orElse(null));
        return new BookLine(
                line.instrument().name(),
                line.instrument().market(),
                line.quantity(),
                line.price()
                        .map(price -> new BookPrice(
                                price.value(), price.date(), price.source().name()))
                        .orElse(null),
                text(line.currency()),
                known(line.lotSize()),
                line.restriction().map(Restriction::toString).orElse(null),
                line.isSuspect(),
                known(range.min()),
                known(range.max()),
                line.target().map(weight).orElse(null),
                line.proposal().map(weight).orElse(null),
                text(line.brokerSymbol()),
                text(line.exchange()),
                known(currencies.own().isEmpty() ? 1 : currencies.rate(line.currency(), LocalDate.MAX)));
    }

    private static BookAction action(String market, Adjustment action, Currencies currencies) {
        return new BookAction(
                market,
                action.exDate(),
                action.instrument(),
                action.kind().name(),
                action.ratio(),
                action.amount(),
                text(action.newName()),
                action.lastReturn(),
                known(action.price()),
                action.kind().isLast()
                        ? text(currencies.of(
                                new Instrument(market, action.instrument()),
                                action.exDate().minusDays(1)))
                        : null);
    }
}
