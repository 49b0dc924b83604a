package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.Optional;

/** One step of a market's feed. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public record MarketUpdate(Optional<ClosedDay> day, LocalDate completeThrough) {}
