package dev.ridgelet.portfolio;

import static dev.ridgelet.portfolio.PortfolioSettings.INSTRUMENT_BOUNDS;
import static dev.ridgelet.portfolio.PortfolioSettings.LONG_ONLY;
import static dev.ridgelet.portfolio.PortfolioSettings.MARKET_BOUNDS;
import static dev.ridgelet.portfolio.PortfolioSettings.MAX_GROSS;
import static dev.ridgelet.portfolio.PortfolioSettings.MAX_TURNOVER;
import static dev.ridgelet.portfolio.PortfolioSettings.MAX_WEIGHT;
import static dev.ridgelet.portfolio.PortfolioSettings.MIN_WEIGHT;
import static dev.ridgelet.portfolio.PortfolioSettings.SECTOR_BOUNDS;
import static dev.ridgelet.portfolio.PortfolioSettings.TRADE_HURDLE;

import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.settings.Band;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.portfolio.internal.limits.Facts;
import dev.ridgelet.portfolio.internal.limits.Restrictions;
import dev.ridgelet.portfolio.internal.limits.SolverRules;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What a desk allows a portfolio to hold and trade. Weights are shares of the book's net value. Immutable; each
 * {@code with} method checks its arguments and returns a copy.
 */
public final class Limits {
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    /** The paper's method: any weights that sum to 1. */
    public static final Limits NONE = new Limits(SettingValues.DEFAULTS);

    private final SettingValues values;

    private Limits(SettingValues values) {
        this.values = values;
    }

    /** Bounds the absolute value of every weight. */
    public Limits withMaxWeight(double max) {
        return with(MAX_WEIGHT, max);
    }

    /** Bounds every weight from below: −0.02 allows shorts of up to 2%. */
    public Limits withMinWeight(double min) {
        return with(MIN_WEIGHT, min);
    }

    /** Forbids shorts, whatever other bounds allow. */
    public Limits withLongOnly() {
        return with(LONG_ONLY, true);
    }

    /** Bounds the sum of absolute weights. */
    public Limits withMaxGross(double max) {
        return with(MAX_GROSS, max);
    }

    /** Bounds the sum of absolute trades. Forced exits do not count, and an empty book is free. It yields if the other limits need more. */
    public Limits withMaxTurnover(double max) {
        return with(MAX_TURNOVER, max);
    }

    /** Trades 1% of the book only if that cuts its variance by this many percent. An empty book pays nothing. */
    public Limits withTradeHurdle(double hurdle) {
        return with(TRADE_HURDLE, hurdle);
    }

    /**
     * Bounds one instrument's weight, given as {@code NAME} or {@code MARKET:NAME}. A finite end replaces the portfolio's
     * own bound on that side. The qualified name goes before the bare one, end by end.
     */
    public Limits withInstrument(String instrument, double min, double max) {
        return withRange(INSTRUMENT_BOUNDS, instrument, min, max);
    }

    /** Bounds the net weight in one market. Either end may be infinite. */
    public Limits withMarket(String market, double min, double max) {
        return withRange(MARKET_BOUNDS, market, min, max);
    }

    /** Bounds the net weight in one sector. Either end may be infinite. */
    public Limits withSector(String sector, double min, double max) {
        return withRange(SECTOR_BOUNDS, sector, min, max);
    }

    /** Bounds every weight from above, by a multiple of the instrument's weight in the parent. */
    public Limits withMaxParentMultiple(double multiple) {
        return with(PortfolioSettings.MAX_PARENT_MULTIPLE, multiple);
    }

    /** Makes every weight 0, or at least this large, long or short. */
    public Limits withMinHolding(double least) {
        return with(PortfolioSettings.MIN_HOLDING, least);
    }

    public Limits withMaxHoldings(int most) {
        return with(PortfolioSettings.MAX_HOLDINGS, most);
    }

    /**
     * Bounds the net weight in every group that a fact makes.
     *
     * @param bounds as in the configuration: by {@code min}, {@code max}, {@code around-parent}, {@code min-parent-multiple} or {@code max-parent-multiple}
     */
    public Limits withGroups(String fact, Map<String, Double> bounds) {
        return withBand(PortfolioSettings.GROUP_BOUNDS, fact, bounds);
    }

    /** Bounds Σwᵢxᵢ, where x is a fact. The bounds are as for {@link #withGroups}. */
    public Limits withExposure(String fact, Map<String, Double> bounds) {
        return withBand(PortfolioSettings.EXPOSURE_BOUNDS, fact, bounds);
    }

    private Limits withBand(Setting<Map<String, Band>> setting, String fact, Map<String, Double> bounds) {
        if (!Band.KEYS.containsAll(bounds.keySet())) {
            throw new IllegalArgumentException(setting + " takes " + Band.KEYS + "; found " + bounds.keySet());
        }
        Map<String, Band> bands = new TreeMap<>(get(setting));
        bands.put(fact, Band.of(bounds));
        return with(setting, bands);
    }

    private Limits withRange(Setting<Map<String, Range>> setting, String name, double min, double max) {
        Map<String, Range> ranges = new TreeMap<>(get(setting));
        ranges.put(name, new Range(min, max));
        return with(setting, ranges);
    }

    /** The names of those that are stated against a parent. */
    Stream<String> byParent() {
        return Stream.concat(
                        Stream.of(PortfolioSettings.MAX_PARENT_MULTIPLE).filter(multiple -> get(multiple) < NO_LIMIT),
                        Stream.of(PortfolioSettings.GROUP_BOUNDS, PortfolioSettings.EXPOSURE_BOUNDS)
                                .filter(bands -> get(bands).values().stream().anyMatch(Band::needsParent)))
                .map(Setting::name);
    }

    <T> Limits with(Setting<T> setting, T value) {
        return new Limits(values.with(setting, value));
    }

    /** The value of one of the {@link PortfolioSettings} that are limits. Not for new use. */
    @Internal
    public <T> T get(Setting<T> setting) {
        return values.get(setting);
    }

    /** The limits among the settings of a weights event. Not for new use. */
    @Internal
    public static Limits recordedIn(Map<String, String> settings) {
        Limits limits = NONE;
        for (Setting<?> setting : PortfolioSettings.LIMITS.all()) {
            limits = limits.withRecorded(setting, settings);
        }
        return limits;
    }

    private <T> Limits withRecorded(Setting<T> setting, Map<String, String> settings) {
        return setting.recordedIn(settings).map(value -> with(setting, value)).orElse(this);
    }

    /** The limits that are set, by their names in the configuration. */
    Map<String, String> settings() {
        return values.recorded(PortfolioSettings.LIMITS);
    }

    /**
     * Whether turnover is bounded and gross is not. Each rebalance then spends its trades on hedging the latest window and
     * none on undoing older hedges, so leverage builds up without end.
     */
    public boolean letLeverageBuildUp() {
        return get(MAX_TURNOVER) < NO_LIMIT && get(MAX_GROSS) == NO_LIMIT && !get(LONG_ONLY) && get(MIN_WEIGHT) < 0;
    }

    /** The limits on weights, but not on turnover, for these instruments. Not for new use. */
    @Internal
    public Constraints onWeightsOf(List<Instrument> instruments, Function<Instrument, String> sectorOf) {
        Facts facts = Facts.ofRows(instruments, i -> Double.NaN, i -> sectorOf.apply(instruments.get(i)));
        return new SolverRules(instruments, Map.of(), Restrictions.NONE, Map.of()).of(this, facts);
    }
}
