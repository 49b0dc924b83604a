package dev.ridgelet.app.orders;

import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.names.Names;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * One instrument, as the weights and the book have it.
 *
 * @param position for a holding that the weights do not name, one with no weight, and perhaps no market
 * @param held negative is short
 */
record Line(
        TargetPosition position,
        BigDecimal held,
        Optional<BigDecimal> price,
        Optional<LocalDate> priceDate,
        BigDecimal lot) {
    Instrument instrument() {
        return instrumentOf(position);
    }

    static Instrument instrumentOf(TargetPosition position) {
        return new Instrument(position.getMarket(), position.getInstrument());
    }

    String name() {
        return position.getInstrument();
    }

    double weight() {
        return position.getWeight();
    }

    /** The weight that the rebalance started from. */
    double previous() {
        return position.getPreviousWeight();
    }

    /** Whether it is held and has no price. */
    boolean isUnpriced() {
        return isHeld() && price.isEmpty();
    }

    static double sum(List<Line> lines, ToDoubleFunction<Line> term) {
        return lines.stream().mapToDouble(term).sum();
    }

    boolean isHeld() {
        return held.signum() != 0;
    }

    boolean isExcludedAs(Exclusion reason) {
        return reason.name().equals(position.getExclusion());
    }

    /** What a quantity is worth; 0 without a price. */
    double worth(BigDecimal quantity) {
        return price.map(quantity::multiply).orElse(BigDecimal.ZERO).doubleValue();
    }

    Optional<Restriction> ruleIn(Map<Instrument, Restriction> restrictions) {
        return new Names(restrictions.keySet())
                .find(instrument()).stream().map(restrictions::get).min(Comparator.naturalOrder());
    }
}
