package dev.ridgelet.portfolio;

import static dev.ridgelet.portfolio.PortfolioSettings.BORROW_BPS;
import static dev.ridgelet.portfolio.PortfolioSettings.COST_BPS;
import static dev.ridgelet.portfolio.PortfolioSettings.CURRENCY;
import static dev.ridgelet.portfolio.PortfolioSettings.ESTIMATOR;
import static dev.ridgelet.portfolio.PortfolioSettings.MARKET_BOUNDS;
import static dev.ridgelet.portfolio.PortfolioSettings.OVERLAP_DAYS;
import static dev.ridgelet.portfolio.PortfolioSettings.SCHEDULE;
import static dev.ridgelet.portfolio.PortfolioSettings.TAU;
import static dev.ridgelet.portfolio.PortfolioSettings.TRADE_HURDLE;
import static dev.ridgelet.portfolio.PortfolioSettings.WINDOW;

import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Bounds;
import java.time.Month;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The settings of one portfolio. Immutable; each {@code with} method checks its argument and returns a copy. */
public final class Mandate {
    private final String id;
    private final List<String> markets;
    private final SettingValues values;
    private final Eligibility eligibility;
    private final Limits limits;
    private final Estimator estimator;

    private Mandate(String id, List<String> markets, SettingValues values, Eligibility eligibility, Limits limits) {
        this.id = id;
        this.markets = markets;
        this.values = values;
        this.eligibility = eligibility;
        this.limits = limits;
        Estimator withTau = get(TAU) == Estimators.TAU ? get(ESTIMATOR) : Estimators.withTau(get(ESTIMATOR), get(TAU));
        estimator = get(OVERLAP_DAYS) == 1 ? withTau : Estimators.withOverlap(withTau, get(OVERLAP_DAYS));
        for (String market : get(MARKET_BOUNDS).keySet()) {
            if (!markets.contains(market)) {
                throw new IllegalArgumentException(
                        "market-bounds names '" + market + "', but the markets are " + markets);
            }
        }
        if (!get(PortfolioSettings.MONTHS).isEmpty() && schedule() != Schedule.MONTHLY) {
            throw new IllegalArgumentException("months needs the monthly schedule");
        }
        if (get(PortfolioSettings.PARENT).isEmpty()) {
            limits.byParent().findFirst().ifPresent(setting -> {
                throw new IllegalArgumentException(
                        setting + " is stated against a parent, so parent must name the fact with its weights");
            });
        }
        if (!limits.settings().isEmpty() && !estimator().takesConstraints()) {
            throw new IllegalArgumentException(
                    estimator().name() + " minimises no quadratic form, so it takes no limits; found "
                            + String.join(", ", limits.settings().keySet()));
        }
        if (get(TRADE_HURDLE) > 0 && !estimator.takesHurdle()) {
            throw new IllegalArgumentException(
                    "trade-hurdle needs a forecast of variance, which " + estimator.name() + " does not minimise"
                            + (Estimators.takesTau(estimator)
                                    ? " at the paper's tau: leverage would build up. Use the estimator adaptive-factor, or set tau"
                                    : ""));
        }
    }

    /**
     * The paper's portfolio: every setting at its default, and no limits.
     *
     * @param markets the first leads: its trading days are the portfolio's calendar
     */
    public static Mandate of(String id, List<String> markets) {
        markets.forEach(market -> Bounds.checkedId("market", market));
        if (markets.isEmpty() || Set.copyOf(markets).size() < markets.size()) {
            throw new IllegalArgumentException("markets must name at least one market, each once; found " + markets);
        }
        return new Mandate(
                Bounds.checkedId("portfolio", id),
                List.copyOf(markets),
                SettingValues.DEFAULTS,
                Eligibility.DEFAULT,
                Limits.NONE);
    }

    public Mandate withEstimator(Estimator estimator) {
        return with(ESTIMATOR, estimator);
    }

    /** Sets T, in trading days. */
    public Mandate withWindow(int window) {
        return with(WINDOW, window);
    }

    public Mandate withSchedule(Schedule schedule) {
        return with(SCHEDULE, schedule);
    }

    /** With the monthly schedule, rebalances only at the ends of these months. */
    public Mandate withMonths(Set<Month> months) {
        return with(
                PortfolioSettings.MONTHS,
                months.stream().map(Month::getValue).sorted().toList());
    }

    /** Fixes each target in shares at its rebalance's close, and fills it at the close so many trading days later. */
    public Mandate withTradeLagDays(int days) {
        return with(PortfolioSettings.TRADE_LAG_DAYS, days);
    }

    public Mandate withEligibility(Eligibility eligibility) {
        return new Mandate(id, markets, values, eligibility, limits);
    }

    /** Sets limits, which the estimator must be able to take. */
    public Mandate withLimits(Limits limits) {
        return new Mandate(id, markets, values, eligibility, limits);
    }

    /** Sets the cost of trading, in basis points of the value traded. It lowers net returns and leaves weights alone. */
    public Mandate withCostBps(double costBps) {
        return with(COST_BPS, costBps);
    }

    /** Sets the cost of borrowing, in basis points a year of the value that is short. It too lowers only net returns. */
    public Mandate withBorrowBps(double borrowBps) {
        return with(BORROW_BPS, borrowBps);
    }

    /** Sets τ for an estimator that {@linkplain Estimators#takesTau takes one}. */
    public Mandate withTau(double tau) {
        return with(TAU, tau);
    }

    /** Has {@code adaptive-factor} estimate from overlapping sums of so many days, for markets that close at different hours. */
    public Mandate withOverlapDays(int days) {
        return with(OVERLAP_DAYS, days);
    }

    /** Estimates, earns and reports in a currency such as USD. The rates are the prices of a market FX, under names such as USDJPY. */
    public Mandate withCurrency(String code) {
        return with(CURRENCY, code);
    }

    /** Sets any of the {@link PortfolioSettings}. Not for new use. */
    @Internal
    public <T> Mandate with(Setting<T> setting, T value) {
        if (PortfolioSettings.ELIGIBILITY.contains(setting)) {
            return withEligibility(eligibility.with(setting, value));
        }
        if (PortfolioSettings.LIMITS.contains(setting)) {
            return withLimits(limits.with(setting, value));
        }
        return new Mandate(id, markets, values.with(setting, value), eligibility, limits);
    }

    /** The value of any of the {@link PortfolioSettings}. Not for new use. */
    @Internal
    public <T> T get(Setting<T> setting) {
        if (PortfolioSettings.ELIGIBILITY.contains(setting)) {
            return eligibility.get(setting);
        }
        return PortfolioSettings.LIMITS.contains(setting) ? limits.get(setting) : values.get(setting);
    }

    public String id() {
        return id;
    }

    public List<String> markets() {
        return markets;
    }

    public String lead() {
        return markets.get(0);
    }

    /** With any τ or overlap that has been set. */
    public Estimator estimator() {
        return estimator;
    }

    public int window() {
        return get(WINDOW);
    }

    public Schedule schedule() {
        return get(SCHEDULE);
    }

    public Eligibility eligibility() {
        return eligibility;
    }

    public double costBps() {
        return get(COST_BPS);
    }

    public Limits limits() {
        return limits;
    }

    /** Everything but the estimator and the window, by the names used in the configuration, sorted. */
    public Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>(limits.settings());
        settings.putAll(eligibility.settings());
        settings.put("markets", String.join(",", markets));
        settings.putAll(values.recorded(PortfolioSettings.GENERAL));
        return settings;
    }
}
