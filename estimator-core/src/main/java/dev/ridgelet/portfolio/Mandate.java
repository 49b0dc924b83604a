package dev.ridgelet.portfolio;

import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.market.Bounds;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The settings of one portfolio. Immutable; each {@code with} method checks its argument and returns a copy. */
public final class Mandate {
    private final String id;
    private final List<String> markets;
    private Estimator estimator = Estimators.ridgelet2();
    private int window = 22;
    private Schedule schedule = Schedule.MONTHLY;
    private Eligibility eligibility = Eligibility.DEFAULT;
    private Limits limits = Limits.NONE;
    private double costBps;

    private Mandate(String id, List<String> markets) {
        this.id = id;
        this.markets = markets;
    }

    /**
     * The paper's portfolio: Ridgelet2 on 22 days, monthly, with no limits.
     *
     * @param markets the first leads: its trading days are the portfolio's calendar
     */
    public static Mandate of(String id, List<String> markets) {
        markets.forEach(market -> Bounds.checkedId("market", market));
        if (markets.isEmpty() || Set.copyOf(markets).size() < markets.size()) {
            throw new IllegalArgumentException("markets must name at least one market, each once; found " + markets);
        }
        return new Mandate(Bounds.checkedId("portfolio", id), List.copyOf(markets));
    }

    public Mandate withEstimator(Estimator estimator) {
        return with(copy -> copy.estimator = estimator);
    }

    /** Sets T, in trading days. */
    public Mandate withWindow(int window) {
        if (window < ReturnWindow.MIN_DAYS || window > Bounds.WINDOW_DAYS) {
            throw new IllegalArgumentException("window must be from " + ReturnWindow.MIN_DAYS + " to "
                    + Bounds.WINDOW_DAYS + " trading days; found " + window);
        }
        return with(copy -> copy.window = window);
    }

    public Mandate withSchedule(Schedule schedule) {
        return with(copy -> copy.schedule = schedule);
    }

    public Mandate withEligibility(Eligibility eligibility) {
        return with(copy -> copy.eligibility = eligibility);
    }

    /** Sets limits, which the estimator must be able to take. */
    public Mandate withLimits(Limits limits) {
        for (String market : limits.boundedMarkets()) {
            if (!markets.contains(market)) {
                throw new IllegalArgumentException(
                        "market-bounds names '" + market + "', but the markets are " + markets);
            }
        }
        return with(copy -> copy.limits = limits);
    }

    /** Sets the cost of trading, in basis points of the value traded. It lowers net returns and leaves weights alone. */
    public Mandate withCostBps(double costBps) {
        if (!(costBps >= 0 && costBps <= 1000)) {
            throw new IllegalArgumentException("cost-bps must be from 0 to 1000; found " + costBps);
        }
        return with(copy -> copy.costBps = costBps);
    }

    private Mandate with(Consumer<Mandate> change) {
        Mandate copy = new Mandate(id, markets);
        copy.estimator = estimator;
        copy.window = window;
        copy.schedule = schedule;
        copy.eligibility = eligibility;
        copy.costBps = costBps;
        copy.limits = limits;
        change.accept(copy);
        if (copy.isLimited() && !copy.estimator.takesConstraints()) {
            throw new IllegalArgumentException(
                    copy.estimator.name() + " minimises no quadratic form, so it takes no limits; found "
                            + String.join(", ", copy.limits.settings().keySet()));
        }
        return copy;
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

    public Estimator estimator() {
        return estimator;
    }

    public int window() {
        return window;
    }

    public Schedule schedule() {
        return schedule;
    }

    public Eligibility eligibility() {
        return eligibility;
    }

    public double costBps() {
        return costBps;
    }

    public Limits limits() {
        return limits;
    }

    boolean isLimited() {
        return !limits.settings().isEmpty();
    }

    /** Everything but the estimator and the window, by the names used in the configuration, sorted. */
    public Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>(limits.settings());
        settings.putAll(eligibility.settings());
        settings.put("markets", String.join(",", markets));
        settings.put("schedule", schedule.name().toLowerCase(Locale.ROOT));
        settings.put("cost-bps", Double.toString(costBps));
        return settings;
    }
}
