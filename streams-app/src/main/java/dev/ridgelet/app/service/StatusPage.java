package dev.ridgelet.app.service;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.report.BookPanels;
import dev.ridgelet.app.report.Chart;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.report.Table;
import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.app.topology.MarketStatus;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Reconciliation;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The pages of a running instance. */
final class StatusPage {
    /** Beyond this many, the overview leaves the details to each portfolio's own page. */
    private static final int MOST_IN_FULL = 12;

    private static final int TRADES_IN_OVERVIEW = 10;

    private static final String ELSEWHERE = "on another instance";

    private StatusPage() {}

    static Page overview(Configuration configuration, StatusBoard board, boolean ready) {
        List<Section> sections = new ArrayList<>();
        long elsewhere = (long) configuration.portfolios().size()
                - board.portfolios().size()
                + configuration.markets().size()
                - board.markets().size();
        sections.add(attention(
                Attention.all(board, Instant.now()),
                elsewhere > 0
                        ? " Some markets or portfolios do not run on this instance, and are not covered here."
                        : ""));
        board.portfolios().stream()
                .flatMap(status -> MoneyPanels.proposal(status, TRADES_IN_OVERVIEW).stream())
                .limit(MOST_IN_FULL)
                .forEach(sections::add);
        sections.add(Section.of("Markets").with(markets(configuration, board)));
        sections.add(Section.of("Portfolios").with(portfolios(configuration, board)));
        List<CommandAnswer> answers = board.commands();
        if (!answers.isEmpty()) {
            sections.add(Section.of("Commands").with(commands("", answers)));
        }
        board.portfolios().stream().limit(MOST_IN_FULL).map(StatusPage::details).forEach(sections::add);
        return new Page(
                "Ridgelet status",
                (ready
                                ? "Running"
                                : board.registryProblem().isPresent()
                                        ? "Waiting for the schema registry"
                                        : "Starting, or taking over tasks")
                        + " under the prefix "
                        + configuration.topicPrefix() + ", as of "
                        + Instant.now().truncatedTo(ChronoUnit.SECONDS) + ".",
                sections);
    }

    static Page of(PortfolioStatus status) {
        Section details = details(status)
                .with(rebalances(status))
                .with(commands("Commands", status.operated().commands()));
        List<Section> sections = new ArrayList<>(List.of(attention(Attention.of(status), "")));
        MoneyPanels.proposal(status, Integer.MAX_VALUE).ifPresent(sections::add);
        sections.add(details);
        status.last()
                .ifPresent(last -> sections.add(
                        Section.of("All positions of " + last.weights().getRebalanceId())
                                .with(BookPanels.allPositions(last))));
        return new Page("Ridgelet status", "As of " + Instant.now().truncatedTo(ChronoUnit.SECONDS) + ".", sections);
    }

    private static Section attention(List<Attention> all, String caveat) {
        Section section = Section.of("Needs attention").noted(((all.isEmpty() ? "Nothing." : "") + caveat).strip());
        all.forEach(one -> section.alert(one.isUrgent(), one.subject(), one.problem(), one.remedy()));
        return section;
    }

    private static Table<?> commands(String title, List<CommandAnswer> oldestFirst) {
        return Table.wide(title, newestFirst(oldestFirst))
                .stacking()
                .column(
                        "Command",
                        one -> one.getAction() + " " + requireNonNullElse(one.getPortfolio(), one.getMarket()))
                .column("Outcome", one -> one.getDone() ? "done" : new Table.Strong("refused"))
                .column("Time", one -> one.getAnsweredAt().truncatedTo(ChronoUnit.SECONDS))
                .column("By", CommandAnswer::getIssuedBy)
                .column("Reason", CommandAnswer::getReason)
                .column("Answer", CommandAnswer::getMessage);
    }

    private static <T> Stream<T> newestFirst(List<T> all) {
        return IntStream.rangeClosed(1, all.size()).mapToObj(k -> all.get(all.size() - k));
    }

    private static Table<?> rebalances(PortfolioStatus status) {
        return Table.wide("Past rebalances", newestFirst(status.rebalances()))
                .column("Id", past -> past.id())
                .column("#Turnover", past -> Figures.wholePercent(past.turnover()))
                .column("#Gross", past -> Figures.times(past.gross()))
                .column("#Forecast risk", past -> Figures.percent(past.forecastVolatility()));
    }

    private static Table<?> markets(Configuration configuration, StatusBoard board) {
        Function<String, Optional<LocalDate>> reached = market -> board.portfolios().stream()
                .filter(status -> status.mandate().lead().equals(market))
                .flatMap(status -> status.through().stream())
                .max(Comparator.naturalOrder());
        return Table.wide("", configuration.markets().keySet().stream())
                .stacking()
                .column("Market", name -> name)
                .column(
                        "Last closed day",
                        name -> date(board.market(name)
                                .map(MarketStatus::lastTradingDay)
                                .orElse(reached.apply(name))))
                .column(
                        "Next expected",
                        name -> board.market(name)
                                .map(own -> date(own.nextExpected()))
                                .orElse(ELSEWHERE))
                .column(
                        "#Open dates",
                        name -> board.market(name)
                                .<Object>map(MarketStatus::openDates)
                                .orElse(""))
                .column(
                        "#Last heard",
                        name -> board.market(name).map(StatusPage::lastHeard).orElse(""));
    }

    private static Table<?> portfolios(Configuration configuration, StatusBoard board) {
        Function<Mandate, Optional<PortfolioStatus>> status = mandate -> board.portfolio(mandate.id());
        var risk = status.andThen(known -> known.flatMap(PortfolioStatus::last).map(LastRebalance::risk));
        return Table.wide("", configuration.portfolios().stream())
                .stacking()
                .column("Portfolio", one -> new Table.Link(one.id(), "portfolios/" + one.id()))
                .column("Estimator", one -> one.estimator().name())
                .column("Last rebalance", one -> date(risk.apply(one).map(RebalanceRisk::getAsOf)))
                .column("Period ends", one -> date(status.apply(one).flatMap(PortfolioStatus::nextPeriodEnd)))
                .column("State", one -> status.apply(one).map(StatusPage::state).orElse(ELSEWHERE))
                .column(
                        "#Forecast risk",
                        one -> risk.apply(one)
                                .map(last -> Figures.percent(last.getForecastVolatility()))
                                .orElse(""))
                .column(
                        "#Gross",
                        one -> risk.apply(one)
                                .map(last -> Figures.times(last.getGross()))
                                .orElse(""));
    }

    private static Section details(PortfolioStatus status) {
        Section section = Section.of(status.mandate().id())
                .noted(BookPanels.describe(status.mandate()) + " Now " + state(status) + "."
                        + status.last()
                                .filter(any -> status.operated().proposal().isPresent())
                                .map(last -> " The weights and trades here are those of "
                                        + last.weights().getRebalanceId() + ", and not the proposal's.")
                                .orElse(""));
        status.book().ifPresent(book -> MoneyPanels.addTo(section, book));
        status.reconciliation().ifPresent(report -> addBook(section, report, status.mandate()));
        status.last().ifPresent(last -> {
            BookPanels.addTo(section, last);
            section.with(BookPanels.settings(last.weights()));
        });
        List<DailyRisk> days = status.days();
        if (days.size() > 1) {
            List<LocalDate> dates = days.stream().map(DailyRisk::getDate).toList();
            Function<Function<DailyRisk, Double>, List<Double>> each =
                    figure -> days.stream().map(figure).toList();
            section.with(Chart.overTime(
                            "Volatility",
                            "Annualised; restarted from the forecast at each rebalance.",
                            Chart.Unit.PERCENT)
                    .line("forecast", dates, each.apply(DailyRisk::getVolatility)));
            section.with(Chart.overTime(
                            "Returns and value at risk",
                            "Each day's 99% limit was set the day before.",
                            Chart.Unit.PERCENT)
                    .points("held return", dates, each.apply(DailyRisk::getHeldReturn))
                    .line("99% VaR", dates.subList(1, dates.size()), each.apply(day -> -day.getValueAtRisk())));
        }
        return section.with(BookPanels.notices("Recent notices", status.notices()));
    }

    private static void addBook(Section section, Reconciliation report, Mandate mandate) {
        section.figure("Positions reported", report.reportDate().toString())
                .figure("Cash", Figures.percent(report.cash()));
        report.distance().ifPresent(distance -> section.figure("Distance from target", Figures.percent(distance)));
        Function<Instrument, String> name = mandate.markets().size() > 1 ? Instrument::qualifiedName : Instrument::name;
        section.with(Table.narrow("Furthest from target", report.largestGaps().stream())
                .column("Instrument", gap -> name.apply(gap.instrument()))
                .column("#Held", gap -> Figures.percent(gap.held()))
                .column("#Target", gap -> Figures.percent(gap.target())));
    }

    private static String state(PortfolioStatus status) {
        return status.waitingFor()
                        .map(market -> "waiting for " + market
                                + status.through().map(date -> " after " + date).orElse(" to start"))
                        .orElse("working")
                + (status.operated().paused() ? "; paused" : "")
                + (status.skipped() ? "; the last rebalance was skipped" : "");
    }

    private static String date(Optional<LocalDate> date) {
        return date.map(LocalDate::toString).orElse(Figures.NONE);
    }

    private static String lastHeard(MarketStatus status) {
        if (status.lastTradingDay().isEmpty() && status.openDates() == 0) {
            return "never";
        }
        return Phrases.age(Duration.between(status.lastHeard(), Instant.now())) + " ago";
    }
}
