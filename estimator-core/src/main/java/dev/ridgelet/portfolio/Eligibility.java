package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Phrases;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which instruments a portfolio may hold. Immutable; each {@code with} method checks its argument and returns a copy. */
public final class Eligibility {

    /** Returns on every day of the window in the lead market, and on 75% of them in a follower. */
    public static final Eligibility DEFAULT = new Eligibility();

    private double leadCoverage = 1;
    private double followerCoverage = 0.75;
    private int maxSilentDays = Integer.MAX_VALUE;
    private double maxExit = 1;
    /** 0 keeps all. */
    private int largest;

    private Set<String> included = Set.of();
    private Set<String> excluded = Set.of();

    private Eligibility() {}

    /** Sets the share of the window's days on which an instrument of the lead market needs a return. */
    public Eligibility withLeadCoverage(double share) {
        return with(copy -> copy.leadCoverage = checkedShare("lead-coverage", share));
    }

    /** Sets the same share for the other markets. */
    public Eligibility withFollowerCoverage(double share) {
        return with(copy -> copy.followerCoverage = checkedShare("follower-coverage", share));
    }

    /** Leaves out an instrument that has missed more than this many of its market's latest days, whatever its coverage. */
    public Eligibility withMaxSilentDays(int days) {
        if (days < 0) {
            throw new IllegalArgumentException("max-silent-days must be at least 0; found " + days);
        }
        return with(copy -> copy.maxSilentDays = days);
    }

    /** Gives no weights when missing or stale data would close more than this share of the gross exposure. */
    public Eligibility withMaxExit(double share) {
        return with(copy -> copy.maxExit = checkedShare("max-exit", share));
    }

    /** Keeps only this many eligible instruments: those with the greatest latest market capitalisation. */
    public Eligibility withLargest(int count) {
        if (count < 2) {
            throw new IllegalArgumentException("largest must be at least 2; found " + count);
        }
        return with(copy -> copy.largest = count);
    }

    /** Allows only these instruments, each as {@code NAME} or {@code MARKET:NAME}. */
    public Eligibility withIncluded(Collection<String> instruments) {
        if (instruments.size() < 2) {
            throw new IllegalArgumentException("include must name at least 2 instruments; found " + instruments);
        }
        return with(copy -> copy.included = Set.copyOf(instruments));
    }

    /** Never holds these instruments, each as {@code NAME} or {@code MARKET:NAME}. */
    public Eligibility withExcluded(Collection<String> instruments) {
        return with(copy -> copy.excluded = Set.copyOf(instruments));
    }

    private Eligibility with(Consumer<Eligibility> change) {
        Eligibility copy = new Eligibility();
        copy.leadCoverage = leadCoverage;
        copy.followerCoverage = followerCoverage;
        copy.maxSilentDays = maxSilentDays;
        copy.maxExit = maxExit;
        copy.largest = largest;
        copy.included = included;
        copy.excluded = excluded;
        change.accept(copy);
        return copy;
    }

    double maxExit() {
        return maxExit;
    }

    /** The rules, by their names in the configuration. The lists are given by their lengths. */
    Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>();
        settings.put("lead-coverage", Double.toString(leadCoverage));
        settings.put("follower-coverage", Double.toString(followerCoverage));
        if (maxSilentDays < Integer.MAX_VALUE) {
            settings.put("max-silent-days", Integer.toString(maxSilentDays));
        }
        if (maxExit < 1) {
            settings.put("max-exit", Double.toString(maxExit));
        }
        if (largest > 0) {
            settings.put("largest", Integer.toString(largest));
        }
        Map.of("include", included, "exclude", excluded).forEach((name, list) -> {
            if (!list.isEmpty()) {
                settings.put(name, Phrases.count(list.size(), "instrument"));
            }
        });
        return settings;
    }

    private static double checkedShare(String setting, double share) {
        if (!(share > 0 && share <= 1)) {
            throw new IllegalArgumentException(setting + " must be above 0 and at most 1; found " + share);
        }
        return share;
    }

    /**
     * Why each instrument that is not eligible is left out.
     *
     * @param returns the window, one row per day and one column per candidate, with gaps as NaN
     */
    Map<Instrument, Exclusion> exclusions(
            List<Instrument> candidates, double[][] returns, List<TradingDay> window, String lead, Profiles profiles) {
        Map<Instrument, Exclusion> exclusions = new LinkedHashMap<>();
        List<Instrument> eligible = new ArrayList<>();
        for (int i = 0; i < candidates.size(); i++) {
            Instrument instrument = candidates.get(i);
            Exclusion reason = isListedOut(instrument)
                    ? Exclusion.BY_LIST
                    : flaw(returns, i, instrument.market().equals(lead) ? leadCoverage : followerCoverage);
            if (reason == null && silentDays(returns, i, window, instrument.market()) > maxSilentDays) {
                reason = Exclusion.STOPPED_REPORTING;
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

    /** On how many days since the instrument's last return its market has traded. */
    private static int silentDays(double[][] returns, int column, List<TradingDay> window, String market) {
        int silent = 0;
        for (int t = returns.length - 1; t >= 0 && Double.isNaN(returns[t][column]); t--) {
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
