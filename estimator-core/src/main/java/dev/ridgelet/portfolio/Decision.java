package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.market.Advisory;
import java.util.List;
import java.util.Optional;

/**
 * The outcome of a rebalance that fell due.
 *
 * @param rebalance the new weights; empty if there are none, in which case an advisory says why
 */
@Internal
public record Decision(Optional<Rebalance> rebalance, List<Advisory> advisories) {}
