package dev.ridgelet.portfolio;

import dev.ridgelet.estimator.Constraints;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What a desk allows a portfolio to hold and trade. Weights are shares of the book's net value. Immutable; each
 * {@code with} method checks its arguments and returns a copy.
 */
public final class Limits {
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    /** The paper's method: any weights that sum to 1. */
    public static final Limits NONE = new Limits();

    private double maxWeight = NO_LIMIT;
    private double minWeight = -NO_LIMIT;
    private boolean longOnly;
    private double maxGross = NO_LIMIT;
    private double maxTurnover = NO_LIMIT;
    private final Map<String, Range> instruments = new TreeMap<>();
    private final Map<String, Range> markets = new TreeMap<>();
    private final Map<String, Range> sectors = new TreeMap<>();

    private record Range(double min, double max) {
        static final Range OPEN = new Range(-NO_LIMIT, NO_LIMIT);

        static Range of(String setting, double min, double max) {
            check(
                    min <= max && min < NO_LIMIT && max > -NO_LIMIT,
                    setting + " needs a min that is at most its max",
                    min + " and " + max);
            return new Range(min, max);
        }

        @Override
        public String toString() {
            return (min > -NO_LIMIT ? min : "") + ":" + (max < NO_LIMIT ? max : "");
        }
    }

    private Limits() {}

    /** Bounds the absolute value of every weight. */
    public Limits withMaxWeight(double max) {
        check(max > 0 && max <= 1, "max-weight must be above 0 and at most 1 (0.05 is 5%)", max);
        return with(copy -> copy.maxWeight = max);
    }

    /** Bounds every weight from below: −0.02 allows shorts of up to 2%. */
    public Limits withMinWeight(double min) {
        check(min >= -1 && min <= 0.5, "min-weight must be from -1 to 0.5 (-0.02 allows shorts of 2%)", min);
        return with(copy -> copy.minWeight = min);
    }

    /** Forbids shorts, whatever other bounds allow. */
    public Limits withLongOnly() {
        return with(copy -> copy.longOnly = true);
    }

    /** Bounds the sum of absolute weights. */
    public Limits withMaxGross(double max) {
        check(max >= 1, "max-gross must be at least 1, since weights sum to 1", max);
        return with(copy -> copy.maxGross = max);
    }

    /** Bounds the sum of absolute trades. Forced exits do not count, and the first rebalance is free. */
    public Limits withMaxTurnover(double max) {
        check(max > 0, "max-turnover must be above 0", max);
        return with(copy -> copy.maxTurnover = max);
    }

    /**
     * Bounds one instrument's weight, given as {@code NAME} or {@code MARKET:NAME}. A finite end replaces the portfolio's
     * own bound on that side. The qualified name goes before the bare one, end by end.
     */
    public Limits withInstrument(String instrument, double min, double max) {
        return with(copy -> copy.instruments.put(instrument, Range.of("instrument-bounds." + instrument, min, max)));
    }

    /** Bounds the net weight in one market. Either end may be infinite. */
    public Limits withMarket(String market, double min, double max) {
        return with(copy -> copy.markets.put(market, Range.of("market-bounds." + market, min, max)));
    }

    /** Bounds the net weight in one sector. Either end may be infinite. */
    public Limits withSector(String sector, double min, double max) {
        return with(copy -> copy.sectors.put(sector, Range.of("sector-bounds." + sector, min, max)));
    }

    private static void check(boolean condition, String rule, Object found) {
        if (!condition) {
            throw new IllegalArgumentException(rule + "; found " + found);
        }
    }

    private Limits with(Consumer<Limits> change) {
        Limits copy = new Limits();
        copy.maxWeight = maxWeight;
        copy.minWeight = minWeight;
        copy.longOnly = longOnly;
        copy.maxGross = maxGross;
        copy.maxTurnover = maxTurnover;
        copy.instruments.putAll(instruments);
        copy.markets.putAll(markets);
        copy.sectors.putAll(sectors);
        change.accept(copy);
        return copy;
    }

    /** The limits that are set, by their names in the configuration. */
    Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>();
        Map.of("max-weight", maxWeight, "min-weight", minWeight, "max-gross", maxGross, "max-turnover", maxTurnover)
                .forEach((name, value) -> {
                    if (Double.isFinite(value)) {
                        settings.put(name, value.toString());
                    }
                });
        if (longOnly) {
            settings.put("long-only", "true");
        }
        Map.of("instrument-bounds.", instruments, "market-bounds.", markets, "sector-bounds.", sectors)
                .forEach((prefix, ranges) ->
                        ranges.forEach((name, range) -> settings.put(prefix + name, range.toString())));
        return settings;
    }

    /**
     * Whether turnover is bounded and gross is not. Each rebalance then spends its trades on hedging the latest window and
     * none on undoing older hedges, so leverage builds up without end.
     */
    public boolean letLeverageBuildUp() {
        return maxTurnover < NO_LIMIT && maxGross == NO_LIMIT && !longOnly && minWeight < 0;
    }

    Set<String> boundedMarkets() {
        return markets.keySet();
    }

    /** The bounds that name no candidate, or that demand a position in one which is left out. */
    List<String> unmatched(List<Instrument> candidates, Set<Instrument> leftOut, Profiles profiles) {
        Set<String> looseInstruments = Instrument.unmatched(instruments.keySet(), candidates);
        for (Instrument instrument : leftOut) {
            Stream.of(instrument.name(), instrument.qualifiedName())
                    .filter(key -> range(key).min > 0 || range(key).max < 0)
                    .forEach(looseInstruments::add);
        }
        Set<String> looseSectors = new TreeSet<>(sectors.keySet());
        for (int i = 0; i < candidates.size() && !looseSectors.isEmpty(); i++) {
            looseSectors.remove(profiles.sector(candidates.get(i)));
        }
        return Stream.concat(
                        looseInstruments.stream().map("instrument-bounds."::concat),
                        looseSectors.stream().map("sector-bounds."::concat))
                .toList();
    }

    boolean boundsSectors() {
        return !sectors.isEmpty();
    }

    private Range range(String instrument) {
        return instruments.getOrDefault(instrument, Range.OPEN);
    }

    /** @param held the drifted weights; empty before the first rebalance */
    Constraints on(List<Instrument> eligible, Profiles profiles, Map<Instrument, Double> held) {
        Constraints.Builder constraints = Constraints.on(eligible.size());
        for (int i = 0; i < eligible.size(); i++) {
            bound(constraints, i, eligible.get(i));
        }
        markets.forEach((market, range) -> constraints.net(
                "market-bounds." + market, i -> eligible.get(i).market().equals(market), range.min, range.max));
        sectors.forEach((sector, range) -> constraints.net(
                "sector-bounds." + sector, i -> profiles.sector(eligible.get(i)).equals(sector), range.min, range.max));
        if (!longOnly) {
            constraints.gross("max-gross", maxGross);
        }
        if (!held.isEmpty()) {
            constraints.turnover(
                    "max-turnover",
                    eligible.stream()
                            .mapToDouble(instrument -> held.getOrDefault(instrument, 0.0))
                            .toArray(),
                    maxTurnover);
        }
        return constraints.build();
    }

    private void bound(Constraints.Builder constraints, int i, Instrument instrument) {
        String qualified = instrument.qualifiedName();
        String below = range(qualified).min > -NO_LIMIT ? qualified : instrument.name();
        String above = range(qualified).max < NO_LIMIT ? qualified : instrument.name();
        if (longOnly) {
            constraints.atLeast("long-only", i, 0);
        }
        if (range(below).min > -NO_LIMIT) {
            constraints.atLeast("instrument-bounds." + below, i, range(below).min);
        } else {
            constraints.atLeast("min-weight", i, minWeight).atLeast("max-weight", i, -maxWeight);
        }
        if (range(above).max < NO_LIMIT) {
            constraints.atMost("instrument-bounds." + above, i, range(above).max);
        } else {
            constraints.atMost("max-weight", i, maxWeight);
        }
    }
}
