package dev.ridgelet.app.service;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.RebalanceSummary;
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

/** The pages of a running instance. */
final class StatusPage {
    /** Beyond this many, the overview leaves the details to each portfolio's own page. */
    private static final int MOST_IN_FULL = 12;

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
        List<Section> sections = new ArrayList<>(List.of(attention(Attention.of(status), ""), details));
        status.last().ifPresent(last -> sections.add(Section.of("All positions").with(BookPanels.allPositions(last))));
        return new Page("Ridgelet status", "As of " + Instant.now().truncatedTo(ChronoUnit.SECONDS) + ".", sections);
    }

    private static Section attention(List<Attention> all, String caveat) {
        Section section = Section.of("Needs attention").noted(((all.isEmpty() ? "Nothing." : "") + caveat).strip());
        all.forEach(one -> section.alert(one.isUrgent(), one.subject(), one.problem(), one.remedy()));
        return section;
    }

    private static Table commands(String title, List<CommandAnswer> oldestFirst) {
        Table table = Table.wide(title, "Command", "Outcome", "Time", "By", "Reason", "Answer")
                .stacking();
        for (int k = oldestFirst.size() - 1; k >= 0; k--) {
            CommandAnswer answer = oldestFirst.get(k);
            table.row(
                    answer.getAction() + " " + requireNonNullElse(answer.getPortfolio(), answer.getMarket()),
                    answer.getDone() ? "done" : new Table.Strong("refused"),
                    answer.getAnsweredAt().truncatedTo(ChronoUnit.SECONDS),
                    answer.getIssuedBy(),
                    answer.getReason(),
                    answer.getMessage());
        }
        return table;
    }

    private static Table rebalances(PortfolioStatus status) {
        Table table = Table.wide("Past rebalances", "Id", "#Turnover", "#Gross", "#Forecast risk");
        for (int k = status.rebalances().size() - 1; k >= 0; k--) {
            RebalanceSummary past = status.rebalances().get(k);
            table.row(
                    past.id(),
                    Figures.wholePercent(past.turnover()),
                    Figures.times(past.gross()),
                    Figures.percent(past.forecastVolatility()));
        }
        return table;
    }

    private static Table markets(Configuration configuration, StatusBoard board) {
        Table table = Table.wide("", "Market", "Last closed day", "Next expected", "#Open dates", "#Last heard")
                .stacking();
        for (String market : configuration.markets().keySet()) {
            Optional<MarketStatus> local = board.market(market);
            if (local.isPresent()) {
                MarketStatus status = local.get();
                boolean isSilent = status.lastTradingDay().isEmpty() && status.openDates() == 0;
                String heard = isSilent ? "never" : ago(status.lastHeard());
                table.row(
                        market, date(status.lastTradingDay()), date(status.nextExpected()), status.openDates(), heard);
            } else {
                Optional<LocalDate> reached = board.portfolios().stream()
                        .filter(status -> status.mandate().lead().equals(market))
                        .flatMap(status -> status.through().stream())
                        .max(Comparator.naturalOrder());
                table.row(market, date(reached), "on another instance", "", "");
            }
        }
        return table;
    }

    private static Table portfolios(Configuration configuration, StatusBoard board) {
        Table table = Table.wide(
                        "",
                        "Portfolio",
                        "Estimator",
                        "Last rebalance",
                        "Period ends",
                        "State",
                        "#Forecast risk",
                        "#Gross")
                .stacking();
        for (Mandate mandate : configuration.portfolios()) {
            Optional<PortfolioStatus> status = board.portfolio(mandate.id());
            Optional<RebalanceRisk> risk = status.flatMap(PortfolioStatus::last).map(LastRebalance::risk);
            table.row(
                    new Table.Link(mandate.id(), "portfolios/" + mandate.id()),
                    mandate.estimator().name(),
                    date(risk.map(RebalanceRisk::getAsOf)),
                    date(status.flatMap(PortfolioStatus::nextPeriodEnd)),
                    status.map(StatusPage::state).orElse("on another instance"),
                    risk.map(known -> Figures.percent(known.getForecastVolatility()))
                            .orElse(""),
                    risk.map(known -> Figures.times(known.getGross())).orElse(""));
        }
        return table;
    }

    private static Section details(PortfolioStatus status) {
        Section section = Section.of(status.mandate().id())
                .noted(BookPanels.describe(status.mandate()) + " Now " + state(status) + ".");
        status.reconciliation().ifPresent(report -> addBook(section, report, status.mandate()));
        status.last().ifPresent(last -> {
            BookPanels.addTo(section, last);
            section.with(BookPanels.settings(last.weights()));
        });
        List<DailyRisk> days = status.days();
        if (days.size() > 1) {
            List<LocalDate> dates = days.stream().map(DailyRisk::getDate).toList();
            section.with(Chart.overTime(
                            "Volatility",
                            "Annualised; restarted from the forecast at each rebalance.",
                            Chart.Unit.PERCENT)
                    .line(
                            "forecast",
                            dates,
                            days.stream().map(DailyRisk::getVolatility).toList()));
            section.with(Chart.overTime(
                            "Returns and value at risk",
                            "Each day's 99% limit was set the day before.",
                            Chart.Unit.PERCENT)
                    .points(
                            "held return",
                            dates,
                            days.stream().map(DailyRisk::getHeldReturn).toList())
                    .line(
                            "99% VaR",
                            dates.subList(1, dates.size()),
                            days.stream()
                                    .limit(days.size() - 1L)
                                    .map(day -> -day.getValueAtRisk())
                                    .toList()));
        }
        return section.with(BookPanels.notices("Recent notices", status.notices()));
    }

    private static void addBook(Section section, Reconciliation report, Mandate mandate) {
        section.figure("Positions reported", report.reportDate().toString())
                .figure("Cash", Figures.percent(report.cash()));
        report.distance().ifPresent(distance -> section.figure("Distance from target", Figures.percent(distance)));
        Table gaps = Table.narrow("Furthest from target", "Instrument", "#Held", "#Target");
        report.largestGaps()
                .forEach(gap -> gaps.row(
                        mandate.markets().size() > 1
                                ? gap.instrument().qualifiedName()
                                : gap.instrument().name(),
                        Figures.percent(gap.held()),
                        Figures.percent(gap.target())));
        section.with(gaps);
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

    private static String ago(Instant instant) {
        Duration age = Duration.between(instant, Instant.now());
        return (age.toMinutes() < 2
                        ? age.toSeconds() + " s"
                        : age.toHours() < 2 ? age.toMinutes() + " min" : age.toHours() + " h")
                + " ago";
    }
}
