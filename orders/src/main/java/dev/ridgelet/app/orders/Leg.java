package dev.ridgelet.app.orders;

import dev.ridgelet.internal.BadInputException;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * One line's trade, in lots. It goes one way only, and no further than the first whole lot past its goal.
 *
 * @param held the weight now
 * @param goal the weight to aim for
 * @param step the change of weight that one lot makes: negative for a sale
 * @param most the most lots
 * @param fewest the lots in the smallest order
 * @param closing the lots that reduce the position, before any further ones open the other side
 */
record Leg(double held, double goal, double step, long most, long fewest, long closing) {
    /** Keeps an exact number of lots from counting as a little more. */
    private static final double EXACT = 1e-9;

    static Leg frozen(double held) {
        return new Leg(held, held, 0, 0, 1, 0);
    }

    /** For a line that has a price. */
    static Leg of(Line line, double goal, double bookValue, BigDecimal smallestOrder) {
        if (line.lot().signum() <= 0) {
            throw new BadInputException("the lot size of " + line.name() + " must be positive; found "
                    + line.lot().toPlainString());
        }
        double held = line.worth(line.held()) / bookValue;
        double step = Math.copySign(line.worth(line.lot()) / bookValue, goal - held);
        long closing = held * step < 0
                ? line.held().abs().divide(line.lot(), 0, RoundingMode.DOWN).longValue()
                : 0;
        long most = (long) Math.ceil((goal - held) / step - EXACT);
        long fewest = smallestOrder
                .divide(
                        line.lot()
                                .multiply(line.price().orElseThrow())
                                .multiply(BigDecimal.valueOf(line.listing().rate())),
                        0,
                        RoundingMode.UP)
                .longValue();
        // Rounding must never carry a position past 0 to the wrong side.
        return new Leg(
                held, goal, step, goal * step > 0 ? most : Math.min(most, closing), Math.max(1, fewest), closing);
    }

    double weightAfter(long lots) {
        return held + lots * step;
    }

    /** The least weight that it can end at. */
    double lowest() {
        return step < 0 ? weightAfter(atMost(most)) : held;
    }

    long nearest() {
        return most == 0 ? 0 : atMost(Math.round((goal - held) / step));
    }

    /** The largest trade up to this size that gives no order below the smallest. */
    long atMost(long lots) {
        long size = Math.min(lots, most);
        return size < fewest ? 0 : isSplit(size) && size - closing < fewest ? closing : size;
    }

    /** The smallest such trade from this size on, or else the largest of all. */
    long atLeast(long lots) {
        long size = Math.max(lots, fewest);
        return atMost(isSplit(size) ? Math.max(size, closing + fewest) : size);
    }

    /** Whether it takes one order to close the position and another to open the other side. A closing one that is too small is folded in. */
    boolean isSplit(long lots) {
        return lots > closing && closing >= fewest;
    }
}
