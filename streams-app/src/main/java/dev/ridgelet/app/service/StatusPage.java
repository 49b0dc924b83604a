package dev.ridgelet.app.service;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.report.BookPanels;
import dev.ridgelet.app.report.Chart;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.report.Table;
import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.portfolio.Mandate;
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
        sections.add(Section.of("Markets").with(markets(configuration, board)));
        sections.add(Section.of("Portfolios").with(portfolios(configuration, board)));
        board.portfolios().stream().limit(MOST_IN_FULL).map(StatusPage::details).forEach(sections::add);
        return new Page(
                "Ridgelet status",
                (ready ? "Running" : "Starting, or taking over tasks") + " under the prefix "
                        + configuration.topicPrefix() + ", as of "
                        + Instant.now().truncatedTo(ChronoUnit.SECONDS) + ".",
                sections);
    }

    static Page of(PortfolioStatus status) {
        return new Page(
                "Ridgelet status",
                "As of " + Instant.now().truncatedTo(ChronoUnit.SECONDS) + ".",
                List.of(details(status)));
    }

    private static Table markets(Configuration configuration, StatusBoard board) {
        Table table = Table.wide("", "Market", "Last closed day", "Next expected", "#Open dates", "#Last heard");
        for (String market : configuration.markets().keySet()) {
            board.markets().stream()
                    .filter(status -> status.market().equals(market))
                    .findFirst()
                    .ifPresentOrElse(
                            status -> table.row(
                                    market,
                                    date(status.lastTradingDay()),
                                    date(status.nextExpected()),
                                    status.openDates(),
                                    status.lastTradingDay().isEmpty() && status.openDates() == 0
                                            ? "never"
                                            : ago(status.lastHeard())),
                            () -> table.row(
                                    market,
                                    date(board.portfolios().stream()
                                            .filter(status ->
                                                    status.mandate().lead().equals(market))
                                            .flatMap(status -> status.through().stream())
                                            .max(Comparator.naturalOrder())),
                                    "on another instance",
                                    "",
                                    ""));
        }
        return table;
    }

    private static Table portfolios(Configuration configuration, StatusBoard board) {
        Table table = Table.wide(
                "", "Portfolio", "Estimator", "Last rebalance", "Period ends", "State", "#Forecast risk", "#Gross");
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
        status.last().ifPresent(last -> BookPanels.addTo(section, last));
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

    private static String state(PortfolioStatus status) {
        return status.waitingFor()
                        .map(market -> "waiting for " + market
                                + status.through().map(date -> " after " + date).orElse(" to start"))
                        .orElse("working")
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
