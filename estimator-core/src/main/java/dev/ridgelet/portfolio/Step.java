package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.util.List;

/** What came of asking a {@link Portfolio} to move on. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public sealed interface Step permits Step.Moved, Step.Waiting, DueRebalance {
    record Moved(List<PortfolioEvent> events) implements Step {}

    record Waiting(String market) implements Step {}
}
