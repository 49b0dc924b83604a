package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.util.List;

/**
 * What came of asking a {@link Portfolio} to move on.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 */
@Internal
public sealed interface Step permits Step.Moved, Step.Waiting, DueRebalance {

    /** It moved, and may be able to move again. */
    record Moved(List<PortfolioEvent> events) implements Step {}

    /** It cannot move until this market's feed does. */
    record Waiting(String market) implements Step {}
}
