package dev.ridgelet.internal;

/** A bad file, flag or setting. The message names it and says what to do; the program prints it and exits with 2. */
public final class BadInputException extends RuntimeException {
    private static final int LONGEST_QUOTE = 70;

    public BadInputException(String message) {
        super(message);
    }

    /** Someone else's text, made short and safe for one line of a terminal or a log. */
    public static String quote(String text) {
        String shortened = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return "'" + printable(shortened) + "'";
    }

    /** The text with control characters replaced. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]", "?");
    }
}
