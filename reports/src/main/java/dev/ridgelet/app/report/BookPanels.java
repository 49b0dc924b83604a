package dev.ridgelet.app.report;

import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.events.ExcludedInstrument;
import dev.ridgelet.events.Exposure;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.Severity;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The parts that the report, the status page and the terminal show of one rebalance. */
public final class BookPanels {
    private static final int ROWS = 10;

    private BookPanels() {}

    /** The settings that a reader needs, in one sentence. */
    public static String describe(Mandate mandate) {
        Map<String, String> settings = new TreeMap<>(mandate.settings());
        settings.entrySet()
                .removeAll(
                        Mandate.of(mandate.id(), mandate.markets()).settings().entrySet());
        settings.remove("schedule");
        return mandate.estimator().name() + " on " + mandate.window() + " days of "
                + String.join(" and ", mandate.markets()) + ", rebalanced "
                + mandate.schedule().name().toLowerCase(Locale.ROOT)
                + (settings.isEmpty()
                        ? "."
                        : "; "
                                + Phrases.list(settings.entrySet().stream()
                                        .map(entry -> entry.getKey() + " " + entry.getValue())
                                        .toList())
                                + ".");
    }

    public static void addTo(Section section, LastRebalance last) {
        RebalanceRisk risk = last.risk();
        section.figure("Last rebalance", risk.getAsOf().toString())
                .figure("Forecast risk", Figures.percent(risk.getForecastVolatility()))
                .figure("Instruments", Integer.toString(risk.getUniverseSize()))
                .figure("Gross", Figures.times(risk.getGross()))
                .figure("Turnover", Figures.wholePercent(risk.getTurnover()));
        if (!risk.getBindingLimits().isEmpty()) {
            section.figure("Limits that bind", Phrases.list(risk.getBindingLimits()));
        }
        section.with(positions("Largest longs", last, ROWS, TargetPosition::getWeight))
                .with(positions("Largest shorts", last, ROWS, position -> -position.getWeight()))
                .with(positions("Largest trades", last, ROWS, position -> Math.abs(position.getTrade())));

        Table contributions = Table.narrow("Largest shares of risk", "Instrument", "#Share");
        risk.getRiskContributions()
                .forEach(one -> contributions.row(
                        name(last, one.getMarket(), one.getInstrument()), Figures.percent(one.getShare())));
        section.with(contributions).with(LimitUse.of(last));
        if (risk.getMarketExposures().size() > 1) {
            section.with(exposures("Market", risk.getMarketExposures()));
        }
        section.with(exposures("Sector", risk.getSectorExposures())).with(exclusions(last));
    }

    public static Table positions(
            String title, LastRebalance last, int count, ToDoubleFunction<TargetPosition> measure) {
        Table table = Table.narrow(title, "Instrument", "#Weight", "#Trade");
        last.largest(count, measure)
                .forEach(position -> table.row(
                        name(last, position.getMarket(), position.getInstrument()),
                        Figures.percent(position.getWeight()),
                        Figures.signedPercent(position.getTrade())));
        return table;
    }

    /** Every position, the largest weight first. */
    public static Table allPositions(LastRebalance last) {
        Table table = Table.wide("", "Instrument", "#Weight", "#Before", "#Trade");
        last.weights().getPositions().stream()
                .sorted(Comparator.comparingDouble(position -> -position.getWeight()))
                .forEach(position -> table.row(
                        name(last, position.getMarket(), position.getInstrument()),
                        Figures.percent(position.getWeight()),
                        Figures.percent(position.getPreviousWeight()),
                        Figures.signedPercent(position.getTrade())));
        return table;
    }

    /** The settings that the weights were made with, which the configuration may no longer have. */
    public static Table settings(TargetWeights weights) {
        Table table = Table.narrow("Settings of " + weights.getRebalanceId(), "Setting", "Value");
        table.row("estimator", weights.getEstimator());
        table.row("window", weights.getWindow());
        new TreeMap<>(weights.getSettings()).forEach(table::row);
        return table;
    }

    private static String name(LastRebalance last, String market, String instrument) {
        return last.risk().getMarketExposures().size() > 1
                ? new Instrument(market, instrument).qualifiedName()
                : instrument;
    }

    private static Table exposures(String kind, List<Exposure> exposures) {
        Table table = Table.narrow("Exposure by " + kind.toLowerCase(Locale.ROOT), kind, "#Net", "#Gross");
        exposures.stream()
                .sorted(Comparator.comparingDouble(exposure -> -exposure.getGross()))
                .limit(2 * ROWS)
                .forEach(exposure -> table.row(
                        exposure.getName(), Figures.percent(exposure.getNet()), Figures.percent(exposure.getGross())));
        return table;
    }

    private static Table exclusions(LastRebalance last) {
        Table table =
                Table.narrow("Left out", "Reason", "#Count", "Instruments").stacking();
        last.risk().getExclusions().stream()
                .collect(Collectors.groupingBy(
                        ExcludedInstrument::getReason,
                        TreeMap::new,
                        Collectors.mapping(
                                one -> name(last, one.getMarket(), one.getInstrument()), Collectors.toList())))
                .forEach((reason, names) -> table.row(words(reason), names.size(), Phrases.list(names)));
        return table;
    }

    /** The notices, newest first. */
    public static Table notices(String title, List<Notice> notices) {
        Table table = Table.wide(title, "Date", "Severity", "Notice").stacking();
        notices.stream()
                .sorted(Comparator.comparing(Notice::getDate).reversed())
                .forEach(notice -> table.row(notice.getDate(), severity(notice), notice.getMessage()));
        return table;
    }

    static Object severity(Notice notice) {
        String severity = words(notice.getSeverity().name());
        return notice.getSeverity() == Severity.ERROR ? new Table.Strong(severity) : severity;
    }

    static String words(String code) {
        return code.toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
