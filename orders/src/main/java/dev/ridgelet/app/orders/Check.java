package dev.ridgelet.app.orders;

import dev.ridgelet.events.BookProblem;
import dev.ridgelet.internal.BadInputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** A reason to write no orders, which {@code --accept} can override. */
public enum Check {
    HOLDINGS,
    PRICE_JUMP,
    PRICE_DATE,
    BOOK_VALUE,
    TURNOVER,
    LIMITS,
    UNCHANGED,
    REPORT,
    SKIPPED,
    PAUSED,
    NOTICE,
    RATE,
    /** Unlike the others, this stops only the halted holding's own order. */
    HALTED;

    public static Check named(String name) {
        return Stream.of(values())
                .filter(check -> check.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("--accept must be one of " + Arrays.toString(values())
                        + "; found " + BadInputException.quote(name)));
    }

    /** Such as {@code book-value}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The one that a problem of the service's fails. */
    static Check of(BookProblem problem) {
        return switch (problem.getCode()) {
            case "REBALANCE_SKIPPED", "EMPTY_PERIOD" -> SKIPPED;
            case "PRICE_CONFLICT" -> PRICE_JUMP;
            case "DOUBTFUL_REPORT" -> REPORT;
            case "STALE_RATE" -> RATE;
            default -> NOTICE;
        };
    }

    /** Two findings of one check. */
    static String both(String one, String other) {
        return one + " " + other;
    }
}
