package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.MarketHistory;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;

/** Everything that a portfolio must remember across a restart. */
final class PortfolioState {
    /** Format 2 keeps the book's recent days, and adds the fields from {@link #announced} on. Formats 3 and 4 each add one of the last two fields, and are used only once that is set. */
    private static final int FORMAT = 4;

    /** The last closed date of the lead market that has been dealt with. */
    LocalDate cursor = MarketHistory.NEVER;

    /** The end of the last period that has had its rebalance, or its notice that there is none. */
    LocalDate settledThrough = MarketHistory.NEVER;

    /** The as-of date of the last rebalance, or of the notice in its place. A scheduled one is always later. */
    LocalDate lastDecided = MarketHistory.NEVER;

    /** For each market, the newest version that the portfolio has seen whatever its date. */
    final Map<String, Long> seen = new TreeMap<>();

    ModelBook book = new ModelBook();
    Profiles profiles = Profiles.NONE;

    /** What the portfolio has last said about the markets that were removed from it. */
    RemovedMarkets announced = RemovedMarkets.NONE;

    /** The lead market has traded during a holiday that it had announced through this date. */
    LocalDate brokenPromise = MarketHistory.NEVER;

    Issuer issuer = new Issuer();
    Restrictions restrictions = Restrictions.NONE;
    boolean paused;

    private boolean toldOfNoZeroVariance;

    /** For each market, the sequence of the newest rename that the restrictions and profiles have taken in. */
    final Map<String, Long> renamesTaken = new TreeMap<>();

    /** False for a repeat of the one advisory that is given only once, since it would hold for nearly every rebalance. */
    boolean isNews(Advisory advisory) {
        boolean isOnce = advisory.code() == Advisory.Code.NO_ZERO_VARIANCE;
        boolean isNews = !(isOnce && toldOfNoZeroVariance);
        toldOfNoZeroVariance |= isOnce;
        return isNews;
    }

    byte[] toBytes() {
        int format = !renamesTaken.isEmpty() ? 4 : toldOfNoZeroVariance ? 3 : 2;
        StoredWriter out = new StoredWriter(format);
        out.writeDate(cursor);
        out.writeDate(settledThrough);
        out.writeDate(lastDecided);
        out.writeMap(seen, out::writeLong);
        book.writeTo(out);
        profiles.writeTo(out);
        announced.writeTo(out);
        out.writeDate(brokenPromise);
        issuer.writeTo(out);
        restrictions.writeTo(out);
        out.writeBoolean(paused);
        if (format >= 3) {
            out.writeBoolean(toldOfNoZeroVariance);
        }
        if (format >= 4) {
            out.writeMap(renamesTaken, out::writeLong);
        }
        return out.toBytes();
    }

    static PortfolioState fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "portfolio", FORMAT);
        PortfolioState state = new PortfolioState();
        state.cursor = in.readDate();
        state.settledThrough = in.readDate();
        state.lastDecided = in.readDate();
        state.seen.putAll(in.readMap(in::readLong));
        state.book = ModelBook.readFrom(in, state.cursor);
        state.profiles = Profiles.readFrom(in);
        if (in.version() < 2) {
            state.issuer = Issuer.after(state.book.asOf());
            return state;
        }
        state.announced = RemovedMarkets.readFrom(in);
        state.brokenPromise = in.readDate();
        state.issuer = Issuer.readFrom(in);
        state.restrictions = Restrictions.readFrom(in);
        state.paused = in.readBoolean();
        state.toldOfNoZeroVariance = in.version() >= 3 && in.readBoolean();
        if (in.version() >= 4) {
            state.renamesTaken.putAll(in.readMap(in::readLong));
        }
        return state;
    }
}
