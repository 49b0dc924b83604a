package dev.ridgelet.app.report;

import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.results.LastRebalance;
import dev.ridgelet.events.ActiveGroup;
import dev.ridgelet.events.ExcludedInstrument;
import dev.ridgelet.events.Exposure;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.ParentComparison;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.Severity;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
        Optional<ParentComparison> parent = Optional.ofNullable(risk.getParent());
        if (risk.getHoldings() != null) {
            section.figure("Holdings", String.valueOf(risk.getHoldings()));
        }
        parent.ifPresent(known -> section.figure("Active share", Figures.wholePercent(known.getActiveShare())));
        Optional.ofNullable(risk.getOptimalityGap())
                .ifPresent(gap -> section.figure("Optimality gap", Figures.percent(gap)));
        if (!risk.getBindingLimits().isEmpty()) {
            section.figure("Limits that bind", Phrases.list(risk.getBindingLimits()));
        }
        section.with(positions("Largest longs", last, ROWS, TargetPosition::getWeight))
                .with(positions("Largest shorts", last, ROWS, position -> -position.getWeight()))
                .with(positions("Largest trades", last, ROWS, position -> Math.abs(position.getTrade())));

        section.with(Table.narrow("Largest shares of risk", risk.getRiskContributions().stream())
                .column("Instrument", one -> name(last, one.getMarket(), one.getInstrument()))
                .column("#Share", one -> Figures.percent(one.getShare())));

        if (risk.getMarketExposures().size() > 1) {
            section.with(exposures("Market", risk.getMarketExposures()));
        }
        if (risk.getCurrencyExposures().stream()
                .anyMatch(one ->
                        !one.getName().equals(last.weights().getSettings().get("currency")))) {
            section.with(exposures("Currency", risk.getCurrencyExposures()));
        }
        section.with(exposures("Sector", risk.getSectorExposures())).with(exclusions(last));
        parent.stream()
                .flatMap(known -> known.getGroups().stream())
                .collect(Collectors.groupingBy(ActiveGroup::getFact, LinkedHashMap::new, Collectors.toList()))
                .forEach((fact, groups) -> section.with(activeWeights(fact, groups)));
        section.with(LimitUse.of(last.weights()));
    }

    public static Table<?> positions(
            String title, LastRebalance last, int count, ToDoubleFunction<TargetPosition> measure) {
        return Table.narrow(title, last.largest(count, measure).stream())
                .column("Instrument", position -> name(last, position.getMarket(), position.getInstrument()))
                .column("#Weight", position -> Figures.percent(position.getWeight()))
                .column("#Trade", position -> Figures.signedPercent(position.getTrade()));
    }

    /** Every position, the largest weight first. */
    public static Table<?> allPositions(LastRebalance last) {
        List<TargetPosition> positions = last.weights().getPositions();
        return Table.wide("", positions.stream().sorted(Comparator.comparingDouble(position -> -position.getWeight())))
                .column("Instrument", position -> name(last, position.getMarket(), position.getInstrument()))
                .column("#Weight", position -> Figures.percent(position.getWeight()))
                .column("#Before", position -> Figures.percent(position.getPreviousWeight()))
                .column("#Trade", position -> Figures.signedPercent(position.getTrade()));
    }

    /** The settings that the weights were made with, which the configuration may no longer have. */
    public static Table<?> settings(TargetWeights weights) {
        Map<String, Object> settings = new LinkedHashMap<>(Map.of("estimator", weights.getEstimator()));
        settings.put("window", weights.getWindow());
        settings.putAll(new TreeMap<>(weights.getSettings()));
        return Table.narrow("Settings of " + weights.getRebalanceId(), settings.entrySet().stream())
                .column("Setting", Map.Entry::getKey)
                .column("Value", Map.Entry::getValue);
    }

    private static String name(LastRebalance last, String market, String instrument) {
        return last.risk().getMarketExposures().size() > 1
                ? new Instrument(market, instrument).qualifiedName()
                : instrument;
    }

    private static Table<?> exposures(String kind, List<Exposure> exposures) {
        Stream<Exposure> sorted = exposures.stream().sorted(Comparator.comparingDouble(one -> -one.getGross()));
        return Table.narrow("Exposure by " + kind.toLowerCase(Locale.ROOT), sorted.limit(2 * ROWS))
                .column(kind, Exposure::getName)
                .column("#Net", one -> Figures.percent(one.getNet()))
                .column("#Gross", one -> Figures.percent(one.getGross()));
    }

    private static Table<?> activeWeights(String fact, List<ActiveGroup> groups) {
        return Table.wide(
                        "Active weight by " + fact,
                        groups.stream()
                                .sorted(Comparator.comparingDouble(one -> one.getParentWeight() - one.getWeight())))
                .stacking()
                .column("Group", ActiveGroup::getName)
                .column("#Portfolio", one -> Figures.percent(one.getWeight()))
                .column("#Parent", one -> Figures.percent(one.getParentWeight()))
                .column("#Active", one -> Figures.signedPercent(one.getWeight() - one.getParentWeight()));
    }

    private static Table<?> exclusions(LastRebalance last) {
        Map<String, List<String>> names = new TreeMap<>();
        for (ExcludedInstrument one : last.risk().getExclusions()) {
            names.computeIfAbsent(one.getReason(), reason -> new ArrayList<>())
                    .add(name(last, one.getMarket(), one.getInstrument()));
        }
        return Table.narrow("Left out", names.entrySet().stream())
                .stacking()
                .column("Reason", same -> words(same.getKey()))
                .column("#Count", same -> same.getValue().size())
                .column("Instruments", same -> Phrases.list(same.getValue()));
    }

    /** The notices, newest first. */
    public static Table<?> notices(String title, List<Notice> notices) {
        return Table.wide(
                        title,
                        notices.stream()
                                .sorted(Comparator.comparing(Notice::getDate).reversed()))
                .stacking()
                .column("Date", Notice::getDate)
                .column("Severity", BookPanels::severity)
                .column("Notice", Notice::getMessage);
    }

    static Object severity(Notice notice) {
        String severity = words(notice.getSeverity().name());
        return notice.getSeverity() == Severity.ERROR ? new Table.Strong(severity) : severity;
    }

    static String words(String code) {
        return code.toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
