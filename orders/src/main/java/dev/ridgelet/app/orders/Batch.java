package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.files.cell.DateText;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import java.time.LocalDate;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One file of orders.
 *
 * @param rebalance the rebalance's id without its portfolio: a date, and a number if it is not the first as of that date
 * @param remainder 0 for the rebalance's first orders, and then 1, 2 and so on for what is left
 */
record Batch(String portfolio, String rebalance, int remainder) {
    private static final Pattern LABEL = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d(?:/\\d+)?)(?:/remainder-(\\d{1,9}))?");

    static Batch firstOf(BookTarget weights) {
        String[] parts = weights.getRebalanceId().split("/", 2);
        return parse(parts[0], parts[parts.length - 1])
                .filter(batch -> batch.remainder == 0)
                .orElseThrow(() -> new FailureException(
                        BadInputException.quote(weights.getRebalanceId()) + " is not a rebalance's id"));
    }

    /** The reverse of {@link #label}. */
    static Optional<Batch> parse(String portfolio, String label) {
        Matcher parts = LABEL.matcher(label);
        return parts.matches() && DateText.of(label.substring(0, 10), false).isPresent()
                ? Optional.of(
                        new Batch(portfolio, parts.group(1), Integer.parseInt(requireNonNullElse(parts.group(2), "0"))))
                : Optional.empty();
    }

    Batch withRemainder(int number) {
        return new Batch(portfolio, rebalance, number);
    }

    String rebalanceId() {
        return portfolio + "/" + rebalance;
    }

    LocalDate asOf() {
        return LocalDate.parse(rebalance.substring(0, 10));
    }

    /** What sets the ids of a remainder apart. */
    String suffix() {
        return remainder == 0 ? "" : "/remainder-" + remainder;
    }

    String label() {
        return rebalance + suffix();
    }

    /** The label as part of a file's name. */
    String stem() {
        return label().replace('/', '_');
    }
}
