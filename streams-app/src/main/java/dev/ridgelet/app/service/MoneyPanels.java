package dev.ridgelet.app.service;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.orders.Trade;
import dev.ridgelet.app.report.Chart;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.report.Table;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.book.BookDay;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The parts of a portfolio's page that show its book in shares and money. */
final class MoneyPanels {
    private MoneyPanels() {}

    static void addTo(Section section, PortfolioStatus.Book book) {
        Optional.ofNullable(book.event().getValue())
                .ifPresent(value -> section.figure(
                        "Value",
                        (Figures.money(value) + " "
                                        + requireNonNullElse(book.event().getCurrency(), ""))
                                .strip()));
        new TreeMap<>(book.event().getBalances())
                .forEach((code, amount) -> section.figure("Cash in " + code, Figures.money(amount)));
        if (book.event().getReserve() > 0) {
            section.figure("Reserve", Figures.money(book.event().getReserve()));
        }
        List<LocalDate> dates = book.days().stream().map(BookDay::date).toList();
        section.with(Chart.overTime(
                        "Value",
                        "At each close, with every correction so far. Money paid in or out moves it too.",
                        Chart.Unit.MONEY)
                .line("value", dates, book.days().stream().map(BookDay::value).toList()));
        section.with(Chart.overTime(
                        "Return",
                        "Compounded, and net of declared flows. The gap between the lines is what trading has cost.",
                        Chart.Unit.PERCENT)
                .line("after trading", dates, compounded(book.days(), BookDay::netReturn))
                .dashes("holdings alone", dates, compounded(book.days(), BookDay::heldReturn)));
    }

    private static List<Double> compounded(List<BookDay> days, ToDoubleFunction<BookDay> returnOf) {
        List<Double> totals = new ArrayList<>();
        double growth = 1;
        for (BookDay day : days) {
            growth *= Double.isNaN(day.netReturn()) ? 1 : 1 + returnOf.applyAsDouble(day);
            totals.add(growth - 1);
        }
        return totals;
    }

    /** What an approval would set off; empty if nothing waits for one. */
    static Optional<Section> proposal(PortfolioStatus status, int mostRows) {
        return status.book()
                .map(PortfolioStatus.Book::event)
                .filter(book -> book.getProposal() != null)
                .map(book -> {
                    BookTarget proposal = book.getProposal();
                    Section section = Section.of("Proposal " + proposal.getRebalanceId());
                    proposal.getProblems()
                            .forEach(problem -> section.alert(true, problem.getCode(), problem.getMessage(), ""));
                    List<BookLine> lines = book.getLines().stream()
                            .filter(line -> line.getProposal() != null
                                    && line.getProposal().getPublishedTrade() != 0)
                            .toList();
                    section.figure(
                                    "Turnover",
                                    Figures.percent(lines.stream()
                                            .mapToDouble(line ->
                                                    Math.abs(line.getProposal().getPublishedTrade()))
                                            .sum()))
                            .figure("Risk before", Figures.percent(book.getVolatility()))
                            .figure(
                                    "Risk after",
                                    Figures.percent(requireNonNullElse(proposal.getForecastVolatility(), Double.NaN)));
                    Function<Instrument, String> name =
                            status.mandate().markets().size() > 1 ? Instrument::qualifiedName : Instrument::name;
                    String command = "'ridgelet orders --portfolio " + book.getPortfolio() + " --proposal'";
                    try {
                        return inShares(section, Trade.ofProposal(book), name, mostRows)
                                .noted("The trades are in the shares of " + book.getTradeDate()
                                        + ", at the last closes. " + command
                                        + " prints them as orders, with their checks.");
                    } catch (BadInputException e) {
                        return section.noted(
                                        "The trades are shares of the book, since the service lacks its value or some prices. "
                                                + command + " turns them into orders, given your files.")
                                .with(Table.wide(
                                                "",
                                                lines.stream()
                                                        .sorted(Comparator.comparingDouble(
                                                                line -> -Math.abs(line.getProposal()
                                                                        .getPublishedTrade())))
                                                        .limit(mostRows))
                                        .column(
                                                "Instrument",
                                                line -> name.apply(
                                                        new Instrument(line.getMarket(), line.getInstrument())))
                                        .column(
                                                "#Trade",
                                                line -> Figures.signedPercent(
                                                        line.getProposal().getPublishedTrade()))
                                        .column(
                                                "#Weight after",
                                                line -> Figures.percent(
                                                        line.getProposal().getPublishedWeight())));
                    }
                });
    }

    private static Section inShares(
            Section section, List<Trade> trades, Function<Instrument, String> name, int mostRows) {
        return section.figure("Trades", Integer.toString(trades.size()))
                .figure(
                        "Bought",
                        Figures.money(trades.stream()
                                .mapToDouble(trade -> Math.max(0, trade.value()))
                                .sum()))
                .figure(
                        "Sold",
                        Figures.money(trades.stream()
                                .mapToDouble(trade -> Math.max(0, -trade.value()))
                                .sum()))
                .with(Table.wide(
                                trades.size() > mostRows ? "Largest trades" : "",
                                trades.stream()
                                        .sorted(Comparator.comparingDouble(trade -> -Math.abs(trade.value())))
                                        .limit(mostRows))
                        .stacking()
                        .column("Instrument", trade -> name.apply(trade.instrument()))
                        .column("#Shares", trade -> Figures.signedQuantity(trade.quantity()))
                        .column("#Money", trade -> Figures.format("%+,.0f", trade.value()))
                        .column(
                                "#Weight",
                                trade -> Figures.percent(trade.weightBefore()) + " → "
                                        + Figures.percent(trade.weightAfter())));
    }
}
