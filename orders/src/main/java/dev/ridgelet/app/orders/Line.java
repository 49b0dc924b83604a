package dev.ridgelet.app.orders;

import dev.ridgelet.events.BookWeight;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.limits.Restrictions;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * One instrument, in the name and the shares of the trade date.
 *
 * @param instrument it has no market if only a file knows it
 * @param place among the published lines; −1 if it is not one
 * @param held negative is short
 * @param quotes the first is the one to trade at
 */
record Line(
        Instrument instrument,
        int place,
        BookWeight aim,
        Optional<Restriction> rule,
        BigDecimal held,
        List<Quote> quotes,
        BigDecimal lot,
        Listing listing) {
    /** For a holding that the weights do not name. */
    static final BookWeight STRANGER = new BookWeight(0.0, 0.0, 0.0, 0.0, Exclusion.NOT_IN_FEED.name());

    Line with(BigDecimal otherHeld, List<Quote> otherQuotes, BigDecimal otherLot) {
        return new Line(instrument, place, aim, rule, otherHeld, otherQuotes, otherLot, listing);
    }

    /** What has passed to this instrument from another is added. */
    Line plus(BigDecimal moreHeld, BookWeight more) {
        BookWeight both = new BookWeight(
                weight() + more.getWeight(),
                aim.getPublishedWeight() + more.getPublishedWeight(),
                aim.getPublishedTrade() + more.getPublishedTrade(),
                previous() + more.getPreviousWeight(),
                more.getWeight() == 0 ? aim.getExclusion() : null);
        return new Line(instrument, place, both, rule, held.add(moreHeld), quotes, lot, listing);
    }

    static Line stranger(Instrument instrument, BigDecimal held, Listing listing) {
        return new Line(instrument, -1, STRANGER, Optional.empty(), held, List.of(), BigDecimal.ONE, listing);
    }

    /** Whether it is held, and nothing gives it a price or a weight. */
    boolean mayBeWorthless() {
        return isHeld() && quotes.isEmpty() && weight() == 0 && previous() == 0;
    }

    String name() {
        return instrument.name();
    }

    double weight() {
        return aim.getWeight();
    }

    /** The weight that the rebalance started from. */
    double previous() {
        return aim.getPreviousWeight();
    }

    Optional<Quote> quote() {
        return quotes.isEmpty() ? Optional.empty() : Optional.of(quotes.get(0));
    }

    Optional<BigDecimal> price() {
        return quote().map(Quote::price);
    }

    /** Whether the feed has a close for it, so that nothing need be guessed from older prices. */
    boolean hasClose() {
        return quotes.stream().anyMatch(quote -> quote.kind() == Quote.Kind.CLOSE);
    }

    /** Whether a lot or more is held, and has no price. */
    boolean isUnpriced() {
        return held.abs().compareTo(lot) >= 0 && isHeld() && quotes.isEmpty();
    }

    static double sum(List<Line> lines, ToDoubleFunction<Line> term) {
        return lines.stream().mapToDouble(term).sum();
    }

    boolean isHeld() {
        return held.signum() != 0;
    }

    boolean isExcludedAs(Exclusion reason) {
        return reason.name().equals(aim.getExclusion());
    }

    /** What a quantity is worth in the book's currency; 0 without a price. */
    double worth(BigDecimal quantity) {
        return price().map(quantity::multiply).orElse(BigDecimal.ZERO).doubleValue() * listing.rate();
    }

    /** The weight nearest to one that its restriction allows, from the weight that it has. */
    double allowed(double weight, double from) {
        return rule.map(own -> Restrictions.allowed(own, from).clamp(weight)).orElse(weight);
    }

    /** Whether its restriction forbids what the rebalance wants, as one that came later may. */
    boolean isHeldBack() {
        double wanted = aim.getPublishedWeight();
        return Math.abs(allowed(wanted, wanted - aim.getPublishedTrade()) - wanted) > 1e-9;
    }
}
