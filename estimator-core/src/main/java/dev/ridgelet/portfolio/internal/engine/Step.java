package dev.ridgelet.portfolio.internal.engine;

import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.internal.rebalance.DueRebalance;
import java.util.List;

/** What came of asking a {@link Portfolio} to move on. */
public sealed interface Step {

    /** It moved, and may be able to move again. */
    record Moved(List<PortfolioEvent> events) implements Step {}

    /** It cannot move until this has been decided and settled. */
    record Due(DueRebalance rebalance) implements Step {}

    /** It cannot move until this market's feed does. */
    record Waiting(String market) implements Step {}
}
