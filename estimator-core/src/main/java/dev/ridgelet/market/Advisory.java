package dev.ridgelet.market;

import java.time.LocalDate;

/**
 * Something that a person should know about a market or a portfolio.
 *
 * @param date the trade date concerned
 * @param message one or two sentences
 */
public record Advisory(Code code, LocalDate date, String message) {

    /** How much it matters. */
    public enum Severity {
        INFO,
        WARNING,
        ERROR
    }

    /** What happened. Later releases may add codes. */
    public enum Code {
        THIN_DAY(Severity.WARNING),
        IMPLAUSIBLE_DAY(Severity.ERROR),
        UNEXPECTED_DAY(Severity.ERROR),
        STRAY_DATE(Severity.WARNING),
        CORRECTION(Severity.WARNING),
        WRONG_PARTITION(Severity.ERROR),
        WARMING_UP(Severity.INFO),
        REBALANCE_SKIPPED(Severity.ERROR),
        EMPTY_PERIOD(Severity.ERROR),
        MASS_EXIT(Severity.ERROR),
        ESTIMATOR_FALLBACK(Severity.WARNING),
        CONCENTRATION(Severity.WARNING),
        HIGH_LEVERAGE(Severity.WARNING),
        UNMATCHED_LIMIT(Severity.WARNING),
        NEAR_INTERPOLATION(Severity.WARNING),
        HOLDING_WITHOUT_RETURN(Severity.WARNING),
        POSITION_EXITED(Severity.INFO),
        NEWLY_LISTED(Severity.INFO),
        BOOK_WIPED_OUT(Severity.ERROR),
        PORTFOLIO_STARTED(Severity.INFO),
        PORTFOLIO_STOPPED(Severity.WARNING),
        MARKET_REMOVED(Severity.WARNING),
        PARTIAL_DAY(Severity.ERROR),
        STRAY_CLOSE(Severity.ERROR),
        STRAY_DAY(Severity.ERROR),
        LONG_HOLIDAY(Severity.WARNING),
        FROZEN_PRICE(Severity.WARNING),
        WEEKEND_DAY(Severity.WARNING),
        PROPOSAL_WAITING(Severity.INFO),
        SUSPECT_REPORT(Severity.ERROR),
        TURNOVER_LIMIT_RAISED(Severity.WARNING),
        NO_ZERO_VARIANCE(Severity.WARNING),
        SUSPECT_MOVE(Severity.WARNING),
        HALT_ENDED(Severity.WARNING),
        RENAME_IGNORED(Severity.WARNING),
        DELISTED(Severity.INFO),
        RENAMED(Severity.INFO),
        UNEXPLAINED_VALUE(Severity.WARNING),
        HOLDING_PASSED(Severity.INFO),
        ADJUSTED_BARS(Severity.WARNING),
        MIXED_CURRENCIES(Severity.WARNING),
        STALE_RATE(Severity.WARNING),
        MEMBER_WITHOUT_RETURNS(Severity.WARNING);

        private final Severity severity;

        Code(Severity severity) {
            this.severity = severity;
        }

        public Severity severity() {
            return severity;
        }
    }
}
