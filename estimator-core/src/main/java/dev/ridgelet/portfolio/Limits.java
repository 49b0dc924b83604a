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
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingValues;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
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

    private Limits withRange(Setting<Map<String, Range>> setting, String name, double min, double max) {
        Map<String, Range> ranges = new TreeMap<>(get(setting));
        ranges.put(name, new Range(min, max));
        return with(setting, ranges);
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

    /** The bounds that name no candidate, or that demand a position in one which is left out. */
    List<String> unmatched(List<Instrument> candidates, Set<Instrument> leftOut, Profiles profiles) {
        Set<String> looseInstruments =
                Instrument.unmatched(get(INSTRUMENT_BOUNDS).keySet(), candidates);
        for (Instrument instrument : leftOut) {
            Stream.of(instrument.name(), instrument.qualifiedName())
                    .filter(key -> range(key).min() > 0 || range(key).max() < 0)
                    .forEach(looseInstruments::add);
        }
        Set<String> looseSectors = new TreeSet<>(get(SECTOR_BOUNDS).keySet());
        for (int i = 0; i < candidates.size() && !looseSectors.isEmpty(); i++) {
            looseSectors.remove(profiles.sector(candidates.get(i)));
        }
        return Stream.concat(
                        looseInstruments.stream().map("instrument-bounds."::concat),
                        looseSectors.stream().map("sector-bounds."::concat))
                .toList();
    }

    boolean boundsSectors() {
        return !get(SECTOR_BOUNDS).isEmpty();
    }

    private Range range(String instrument) {
        return get(INSTRUMENT_BOUNDS).getOrDefault(instrument, Range.OPEN);
    }

    /** The limits on the whole book, restated for the part of it that is left beside the kept holdings. */
    Constraints on(
            List<Instrument> eligible,
            Profiles profiles,
            Map<Instrument, Double> held,
            Restrictions restrictions,
            KeptHoldings kept) {
        return on(eligible, profiles::sector, held, restrictions, kept);
    }

    /** The limits on weights, but not on turnover, for these instruments. Not for new use. */
    @Internal
    public Constraints onWeightsOf(List<Instrument> instruments, Function<Instrument, String> sectorOf) {
        return on(instruments, sectorOf, Map.of(), Restrictions.NONE, KeptHoldings.NONE);
    }

    private Constraints on(
            List<Instrument> eligible,
            Function<Instrument, String> sectorOf,
            Map<Instrument, Double> held,
            Restrictions restrictions,
            KeptHoldings kept) {
        double room = kept.room();
        Constraints.Builder constraints = Constraints.on(eligible.size());
        for (int i = 0; i < eligible.size(); i++) {
            Instrument instrument = eligible.get(i);
            Restriction rule = restrictions.on(instrument).orElse(null);
            // A holding that cannot be traded stays where it is, even if it has drifted past a bound.
            if (rule != Restriction.NO_TRADE) {
                bound(constraints, i, instrument, room);
            }
            if (rule != null) {
                restrict(
                        constraints,
                        i,
                        Restrictions.nameOf(instrument),
                        rule,
                        held.getOrDefault(instrument, 0.0) / room);
            }
        }
        BiConsumer<Setting<Map<String, Range>>, Function<Instrument, String>> groups =
                (setting, groupOf) -> get(setting).forEach((group, range) -> {
                    double taken =
                            kept.net(instrument -> groupOf.apply(instrument).equals(group));
                    constraints.net(
                            setting.name() + "." + group,
                            i -> groupOf.apply(eligible.get(i)).equals(group),
                            (range.min() - taken) / room,
                            (range.max() - taken) / room);
                });
        groups.accept(MARKET_BOUNDS, Instrument::market);
        groups.accept(SECTOR_BOUNDS, sectorOf);
        if (!get(LONG_ONLY)) {
            constraints.gross("max-gross", (get(MAX_GROSS) - kept.gross()) / room);
        }
        if (!held.isEmpty()) {
            double[] from = eligible.stream()
                    .mapToDouble(instrument -> held.getOrDefault(instrument, 0.0) / room)
                    .toArray();
            constraints
                    .turnover("max-turnover", from, get(MAX_TURNOVER) / room)
                    .hurdle("trade-hurdle", from, get(TRADE_HURDLE) * room);
        }
        return constraints.build();
    }

    private static void restrict(Constraints.Builder constraints, int i, String name, Restriction rule, double held) {
        Range allowed = switch (rule) {
            case NO_TRADE -> new Range(held, held);
            case NO_BUY -> new Range(-NO_LIMIT, Math.max(held, 0));
            case NO_SHORT -> new Range(0, NO_LIMIT);
            case EXIT -> new Range(0, 0);
        };
        constraints.atLeast(name, i, allowed.min()).atMost(name, i, allowed.max());
    }

    private void bound(Constraints.Builder constraints, int i, Instrument instrument, double room) {
        String qualified = instrument.qualifiedName();
        String below = range(qualified).min() > -NO_LIMIT ? qualified : instrument.name();
        String above = range(qualified).max() < NO_LIMIT ? qualified : instrument.name();
        if (get(LONG_ONLY)) {
            constraints.atLeast("long-only", i, 0);
        }
        if (range(below).min() > -NO_LIMIT) {
            constraints.atLeast("instrument-bounds." + below, i, range(below).min() / room);
        } else {
            constraints
                    .atLeast("min-weight", i, get(MIN_WEIGHT) / room)
                    .atLeast("max-weight", i, -get(MAX_WEIGHT) / room);
        }
        if (range(above).max() < NO_LIMIT) {
            constraints.atMost("instrument-bounds." + above, i, range(above).max() / room);
        } else {
            constraints.atMost("max-weight", i, get(MAX_WEIGHT) / room);
        }
    }
}
