package dev.ridgelet.portfolio;

import java.util.Locale;

/** Why an instrument is left out of a rebalance. Later releases may add reasons. */
public enum Exclusion {
    /** Too few returns, and none on the last day; or none for longer than the portfolio allows. */
    STOPPED_REPORTING,
    /** Too few returns, all in an unbroken run up to the last day. */
    NEWLY_LISTED,
    /** Too few returns, with days missing in between. */
    GAPS,
    /** A return of exactly 0 on more than half of its days, or for longer than the portfolio allows. */
    STALE,
    /** The portfolio's own lists leave it out. */
    BY_LIST,
    /** The portfolio keeps the largest instruments, and this one has no market capitalisation. */
    NO_MARKET_CAP,
    /** The portfolio keeps the largest instruments, and this one is smaller. */
    NOT_LARGEST,

    /** An operator has told the portfolio to exit it, or not to trade it while it is not held. */
    RESTRICTED,
    /** It is in the reported book, but was not in the last weights and has no return in the window. */
    NOT_IN_FEED,
    /** The portfolio has a parent index, and this is no member. */
    NOT_IN_PARENT;

    /** The reason in plain words, such as "stopped reporting". */
    public String words() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
