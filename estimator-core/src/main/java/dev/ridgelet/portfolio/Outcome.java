package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.util.List;
import java.util.Optional;

/**
 * What came of an operator's command.
 *
 * @param message sentences for the operator
 * @param instrument the one that a restriction was put on or lifted from
 * @param rebalanceId the rebalance that was made or looked at
 * @param table a row of headings and then rows of text and numbers, or nothing
 * @param events what is to be published with the answer
 */
@Internal
public record Outcome(
        boolean isDone,
        String message,
        Optional<Instrument> instrument,
        Optional<String> rebalanceId,
        List<List<Object>> table,
        List<PortfolioEvent> events) {
    public static Outcome done(String message) {
        return new Outcome(true, message, Optional.empty(), Optional.empty(), List.of(), List.of());
    }

    public static Outcome refused(String message) {
        return new Outcome(false, message, Optional.empty(), Optional.empty(), List.of(), List.of());
    }
}
