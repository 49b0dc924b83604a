package dev.ridgelet.app.orders;

import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One instrument's part in a proposal, for a person who is to approve it.
 *
 * @param quantity signed, and in the shares of the trade date
 * @param value signed
 */
public record Trade(Instrument instrument, BigDecimal quantity, double value, double weightBefore, double weightAfter) {
    /** What {@code orders --proposal} plans with no file and no flag. Throws {@link BadInputException} if that needs a file. */
    public static List<Trade> ofProposal(PortfolioBook event) {
        if (event.getCash() == null) {
            throw new BadInputException("no report gives the book's value");
        }
        Plan plan = new Plan(
                Book.of(event, true, Book.tradeDateOf(event)),
                new Terms(Optional.empty(), Optional.empty(), OrderFormat.RIDGELET, Set.of(), 0),
                Optional.empty());
        return IntStream.range(0, plan.lines.size())
                .filter(i -> plan.trade(i).signum() != 0)
                .mapToObj(i -> new Trade(
                        plan.lines.get(i).instrument(),
                        plan.trade(i),
                        plan.lines.get(i).worth(plan.trade(i)),
                        plan.legs.get(i).held(),
                        plan.weightAfter(i)))
                .toList();
    }
}
