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
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Which instruments a portfolio may hold. Immutable; each {@code with} method checks its argument and returns a copy. */
public final class Eligibility {

    /** Returns on every day of the window in the lead market, and on 75% of them in a follower. */
    public static final Eligibility DEFAULT = new Eligibility(SettingValues.DEFAULTS);

    private final SettingValues values;

    private Eligibility(SettingValues values) {
        this.values = values;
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

    /** Allows only the members of a parent index, whose weights are the fact of this name. Set it before any limit that needs it. */
    public Eligibility withParent(String fact) {
        return with(PortfolioSettings.PARENT, fact);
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
}
