package dev.ridgelet.internal;

import static java.util.Objects.requireNonNullElse;

/** A failure that is not the user's doing and needs no stack trace. The program prints the message and exits with 1. */
public final class FailureException extends RuntimeException {

    public FailureException(String message) {
        super(message);
    }

    public FailureException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The innermost cause's own words. */
    public static String rootMessage(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return BadInputException.printable(
                requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
    }
}
