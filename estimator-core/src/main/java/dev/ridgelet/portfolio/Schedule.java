package dev.ridgelet.portfolio;

/** How often a portfolio rebalances: at the close of each period's last trading day. */
public enum Schedule {
    DAILY,
    /** Weeks run from Monday to Sunday. */
    WEEKLY,
    MONTHLY,
    QUARTERLY
}
