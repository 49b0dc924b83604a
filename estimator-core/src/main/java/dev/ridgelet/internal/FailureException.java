package dev.ridgelet.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import java.util.stream.Stream;

/** A failure that is not the user's doing and needs no stack trace. The program prints the message and exits with 1. */
public class FailureException extends RuntimeException {

    public FailureException(String message) {
        super(message);
    }

    public FailureException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The failure itself, and then each cause in turn. */
    public static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
    }

    /** The innermost cause's own words. */
    public static String rootMessage(Throwable failure) {
        Throwable root = causes(failure).reduce(failure, (outer, inner) -> inner);

        return BadInputException.printable(
                requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
    }
}
