package dev.ridgelet.app.config;

import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.portfolio.Eligibility;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Schedule;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** The settings of one portfolio, and a draft of their values. */
final class PortfolioSettings {
    static final List<Setting<PortfolioSettings>> ALL = List.of(
            new Setting<>(
                    "markets",
                    "required",
                    "The markets to hold. The first leads: its trading days are the calendar.",
                    (draft, value) -> draft.mandate = Optional.of(Mandate.of(draft.id, value.texts()))),
            mandate(
                    "estimator",
                    "`ridgelet2`",
                    "One of the [estimators](method.md#estimators).",
                    (m, value) -> m.withEstimator(Estimators.named(value.text()))),
            mandate("window", "22", "T, from 10 to 1,260 trading days.", (m, value) -> m.withWindow(value.integer())),
            mandate(
                    "schedule",
                    "`monthly`",
                    "`daily`, `weekly`, `monthly` or `quarterly`.",
                    (m, value) -> m.withSchedule(value.choice(List.of(Schedule.values())))),
            mandate(
                    "cost-bps",
                    "0",
                    "The cost of trading, in basis points of the value traded.",
                    (m, value) -> m.withCostBps(value.number())),
            eligibility(
                    "lead-coverage",
                    "1",
                    "The share of the window on which an instrument of the lead market needs returns.",
                    (e, value) -> e.withLeadCoverage(value.number())),
            eligibility(
                    "follower-coverage",
                    "0.75",
                    "The same for the other markets.",
                    (e, value) -> e.withFollowerCoverage(value.number())),
            eligibility(
                    "max-silent-days",
                    "none",
                    "Leave out an instrument that has missed more than this many of its market's latest days, whatever its coverage.",
                    (e, value) -> e.withMaxSilentDays(value.integer())),
            eligibility(
                    "max-exit",
                    "none",
                    "Skip a rebalance in which missing or stale data would close more than this share of the gross exposure.",
                    (e, value) -> e.withMaxExit(value.number())),
            eligibility(
                    "largest",
                    "all",
                    "Keep this many eligible instruments, by latest market capitalisation.",
                    (e, value) -> e.withLargest(value.integer())),
            eligibility(
                    "include",
                    "all",
                    "Hold only these instruments, each as `NAME` or `MARKET:NAME`.",
                    (e, value) -> e.withIncluded(value.texts())),
            eligibility(
                    "exclude", "none", "Never hold these instruments.", (e, value) -> e.withExcluded(value.texts())),
            limit(
                    "max-weight",
                    "none",
                    "The largest absolute weight: 0.05 is 5%.",
                    (l, value) -> l.withMaxWeight(value.number())),
            limit(
                    "min-weight",
                    "none",
                    "The lowest signed weight: -0.02 allows shorts of up to 2%.",
                    (l, value) -> l.withMinWeight(value.number())),
            limit(
                    "long-only",
                    "`false`",
                    "No shorts, whatever other bounds allow.",
                    (l, value) -> value.bool() ? l.withLongOnly() : l),
            limit(
                    "max-gross",
                    "none",
                    "The largest sum of absolute weights.",
                    (l, value) -> l.withMaxGross(value.number())),
            limit(
                    "max-turnover",
                    "none",
                    "The largest sum of absolute trades. Forced exits and the first rebalance are exempt.",
                    (l, value) -> l.withMaxTurnover(value.number())),
            bounds(
                    "instrument-bounds",
                    "`NAME: {min: 0, max: 0.02}`. Each end given replaces the portfolio's own bound on that side.",
                    Limits::withInstrument),
            bounds(
                    "market-bounds",
                    "`MARKET: {min: 0.2, max: 0.6}`, on the net weight in a market.",
                    Limits::withMarket),
            bounds(
                    "sector-bounds",
                    "`SECTOR: {min: -0.1, max: 0.3}`, on the net weight in a sector.",
                    Limits::withSector));

    private static final List<Setting<double[]>> RANGE = List.of(
            new Setting<>("min", "none", "The lower bound.", (range, value) -> range[0] = value.number()),
            new Setting<>("max", "none", "The upper bound.", (range, value) -> range[1] = value.number()));

    private final String id;
    private final Value section;
    private Optional<Mandate> mandate = Optional.empty();

    private PortfolioSettings(String id, Value section) {
        this.id = id;
        this.section = section;
    }

    static Mandate read(String id, Value section) {
        PortfolioSettings draft = new PortfolioSettings(id, section);
        Setting.applyAll(ALL, section, draft);
        return draft.mandate();
    }

    private Mandate mandate() {
        return mandate.orElseThrow(() -> section.error("needs markets, such as markets: [US]"));
    }

    private static Setting<PortfolioSettings> mandate(
            String name, String fallback, String description, BiFunction<Mandate, Value, Mandate> change) {
        return new Setting<>(
                name,
                fallback,
                description,
                (draft, value) -> draft.mandate = Optional.of(change.apply(draft.mandate(), value)));
    }

    private static Setting<PortfolioSettings> eligibility(
            String name, String fallback, String description, BiFunction<Eligibility, Value, Eligibility> change) {
        return mandate(
                name, fallback, description, (m, value) -> m.withEligibility(change.apply(m.eligibility(), value)));
    }

    private static Setting<PortfolioSettings> limit(
            String name, String fallback, String description, BiFunction<Limits, Value, Limits> change) {
        return mandate(name, fallback, description, (m, value) -> m.withLimits(change.apply(m.limits(), value)));
    }

    private interface Bound {
        Limits add(Limits limits, String name, double min, double max);
    }

    private static Setting<PortfolioSettings> bounds(String name, String description, Bound bound) {
        return limit(name, "none", description, (start, value) -> {
            Limits limits = start;
            for (Map.Entry<String, Value> entry : value.entries().entrySet()) {
                double[] range = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
                Setting.applyAll(RANGE, entry.getValue(), range);
                limits = bound.add(limits, entry.getKey(), range[0], range[1]);
            }
            return limits;
        });
    }
}
