package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.Optional;

/** An operator's withdrawal of a date. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public record Retraction(Optional<ClosedDay> day, LocalDate completeThrough) {}
