package dev.ridgelet.portfolio;

import static dev.ridgelet.portfolio.PortfolioSettings.EXCLUDE;
import static dev.ridgelet.portfolio.PortfolioSettings.FOLLOWER_COVERAGE;
import static dev.ridgelet.portfolio.PortfolioSettings.INCLUDE;
import static dev.ridgelet.portfolio.PortfolioSettings.LARGEST;
import static dev.ridgelet.portfolio.PortfolioSettings.LEAD_COVERAGE;
import static dev.ridgelet.portfolio.PortfolioSettings.MAX_EXIT;
import static dev.ridgelet.portfolio.PortfolioSettings.MAX_SILENT_DAYS;

import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingValues;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which instruments a portfolio may hold. Immutable; each {@code with} method checks its argument and returns a copy. */
public final class Eligibility {

    /** Returns on every day of the window in the lead market, and on 75% of them in a follower. */
    public static final Eligibility DEFAULT = new Eligibility(SettingValues.DEFAULTS);

    private final SettingValues values;
    private final Set<String> included;
    private final Set<String> excluded;

    private Eligibility(SettingValues values) {
        this.values = values;
        included = Set.copyOf(get(INCLUDE));
        excluded = Set.copyOf(get(EXCLUDE));
    }

    /** Sets the share of the window's days on which an instrument of the lead market needs a return. */
    public Eligibility withLeadCoverage(double share) {
        return with(LEAD_COVERAGE, share);
    }

    /** Sets the same share for the other markets. */
    public Eligibility withFollowerCoverage(double share) {
        return with(FOLLOWER_COVERAGE, share);
    }

    /** Leaves out an instrument whose return was missing or exactly 0 on more than this many of its market's latest days. */
    public Eligibility withMaxSilentDays(int days) {
        return with(MAX_SILENT_DAYS, days);
    }

    /** Gives no weights when missing or stale data would close more than this share of the gross exposure. */
    public Eligibility withMaxExit(double share) {
        return with(MAX_EXIT, share);
    }

    /** Keeps only this many eligible instruments: those with the greatest latest market capitalisation. */
    public Eligibility withLargest(int count) {
        return with(LARGEST, count);
    }

    /** Allows only these instruments, each as {@code NAME} or {@code MARKET:NAME}. */
    public Eligibility withIncluded(Collection<String> instruments) {
        return with(INCLUDE, List.copyOf(instruments));
    }

    /** Never holds these instruments, each as {@code NAME} or {@code MARKET:NAME}. */
    public Eligibility withExcluded(Collection<String> instruments) {
        return with(EXCLUDE, List.copyOf(instruments));
    }

    <T> Eligibility with(Setting<T> setting, T value) {
        return new Eligibility(values.with(setting, value));
    }

    <T> T get(Setting<T> setting) {
        return values.get(setting);
    }

    /** The rules, by their names in the configuration. The lists are given by their lengths. */
    Map<String, String> settings() {
        return values.recorded(PortfolioSettings.ELIGIBILITY);
    }

    /**
     * Why each instrument that is not eligible is left out.
     *
     * @param returns the window, one row per day and one column per candidate, with gaps as NaN
     * @param barred those that an operator keeps out
     */
    Map<Instrument, Exclusion> exclusions(
            List<Instrument> candidates,
            double[][] returns,
            List<TradingDay> window,
            String lead,
            Profiles profiles,
            Set<Instrument> barred) {
        Map<Instrument, Exclusion> exclusions = new LinkedHashMap<>();
        List<Instrument> eligible = new ArrayList<>();
        int largest = get(LARGEST);
        for (int i = 0; i < candidates.size(); i++) {
            Instrument instrument = candidates.get(i);
            Exclusion reason = isListedOut(instrument)
                    ? Exclusion.BY_LIST
                    : barred.contains(instrument)
                            ? Exclusion.RESTRICTED
                            : flaw(
                                    returns,
                                    i,
                                    instrument.market().equals(lead) ? get(LEAD_COVERAGE) : get(FOLLOWER_COVERAGE));
            if (reason == null && silentDays(returns, i, window, instrument.market()) > get(MAX_SILENT_DAYS)) {
                reason = Double.isNaN(returns[returns.length - 1][i]) ? Exclusion.STOPPED_REPORTING : Exclusion.STALE;
            }
            if (reason == null && largest > 0 && Double.isNaN(profiles.marketCap(instrument))) {
                reason = Exclusion.NO_MARKET_CAP;
            }
            if (reason == null) {
                eligible.add(instrument);
            } else {
                exclusions.put(instrument, reason);
            }
        }
        if (largest > 0) {
            // The sort is stable, so ties go by market and name.
            eligible.sort(Comparator.comparingDouble(instrument -> -profiles.marketCap(instrument)));
            eligible.stream().skip(largest).forEach(instrument -> exclusions.put(instrument, Exclusion.NOT_LARGEST));
        }
        return exclusions;
    }

    /** The entries of the lists that name none of the candidates. */
    List<String> unmatched(List<Instrument> candidates) {
        return Stream.concat(
                        Instrument.unmatched(excluded, candidates).stream().map("exclude "::concat),
                        Instrument.unmatched(included, candidates).stream().map("include "::concat))
                .toList();
    }

    boolean isListedOut(Instrument instrument) {
        return (!excluded.isEmpty() && names(excluded, instrument))
                || (!included.isEmpty() && !names(included, instrument));
    }

    private static boolean names(Set<String> list, Instrument instrument) {
        return list.contains(instrument.name()) || list.contains(instrument.qualifiedName());
    }

    /** On how many days since the instrument last moved its market has traded. */
    private static int silentDays(double[][] returns, int column, List<TradingDay> window, String market) {
        int silent = 0;
        for (int t = returns.length - 1; t >= 0 && !(Math.abs(returns[t][column]) > 0); t--) {
            silent += window.get(t).of(market).size() > 0 ? 1 : 0;
        }
        return silent;
    }

    private static @Nullable Exclusion flaw(double[][] returns, int column, double coverage) {
        int days = returns.length;
        int seen = 0;
        int zeros = 0;
        int first = days;
        for (int t = 0; t < days; t++) {
            double value = returns[t][column];
            if (!Double.isNaN(value)) {
                seen++;
                zeros += value == 0 ? 1 : 0;
                first = Math.min(first, t);
            }
        }
        // The allowance keeps a product such as 0.55 × 20 from rounding up past 11.
        if (seen >= coverage * days - 1e-9) {
            return 2 * zeros > seen ? Exclusion.STALE : null;
        }
        if (Double.isNaN(returns[days - 1][column])) {
            return Exclusion.STOPPED_REPORTING;
        }
        return seen == days - first ? Exclusion.NEWLY_LISTED : Exclusion.GAPS;
    }
}
