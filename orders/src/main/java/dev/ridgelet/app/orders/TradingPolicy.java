package dev.ridgelet.app.orders;

import dev.ridgelet.events.BookTarget;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides whether a rebalance may be ordered now. */
record TradingPolicy(Ledger ledger, BookFiles files, int maxAgeDays, Clock clock) {
    /** A file that changed more recently than this may be half written. */
    private static final Duration SETTLING = Duration.ofSeconds(1);

    /** What to do about some weights. */
    enum Action {
        ORDER,
        /** Ask again later: these weights may still be ordered. */
        WAIT,
        /** These weights need no orders, now or later. */
        PASS
    }

    /** An action, with any sentence for the user. */
    record Verdict(Action action, Optional<String> remark) {
        private static Verdict of(Action action, String remark) {
            return new Verdict(action, Optional.of(remark));
        }
    }

    /**
     * For a single run. A person is watching, so holdings that may be out of date draw only a warning.
     *
     * @throws BadInputException if the weights are too old, or would be ordered on top of those that they supersede
     */
    Verdict once(Book book) throws IOException {
        BookTarget weights = book.target();
        if (ledger.isOrdered(weights)) {
            return nothingNew(book);
        }
        if (isTooOld(book)) {
            throw new BadInputException(tooOld(weights));
        }
        if (areHoldingsUnchanged() && !weights.getSupersedes().isEmpty()) {
            throw new BadInputException(weights.getRebalanceId() + " supersedes "
                    + Phrases.list(weights.getSupersedes()) + ", and " + unchanged()
                    + ". Cancel what is left of those orders, and then update the file, or touch it if it is right");
        }
        return areHoldingsUnchanged()
                ? Verdict.of(Action.ORDER, "Warning: " + unchanged() + ". If those were filled, these repeat them.")
                : new Verdict(Action.ORDER, Optional.empty());
    }

    /** For an unattended run. Rebalances can come seconds apart in a catch-up, and from the same holdings each would order the whole trade again. */
    Verdict following(Book book) throws IOException {
        BookTarget weights = book.target();
        if (ledger.isOrdered(weights)) {
            return nothingNew(book);
        }
        if (isTooOld(book)) {
            return Verdict.of(Action.PASS, "Passed over: " + tooOld(weights) + ".");
        }
        if (areHoldingsUnchanged()) {
            return Verdict.of(
                    Action.WAIT,
                    "Waiting with " + weights.getRebalanceId() + ": " + unchanged()
                            + ". Update it, or touch it if it is right.");
        }
        return new Verdict(filesHaveSettled() ? Action.ORDER : Action.WAIT, Optional.empty());
    }

    private boolean areHoldingsUnchanged() throws IOException {
        return files.holdings().isPresent()
                && ledger.hasOrderedSince(files.holdings().get());
    }

    private boolean filesHaveSettled() throws IOException {
        for (Path file : Stream.concat(files.holdings().stream(), files.prices().stream())
                .filter(Files::isRegularFile)
                .toList()) {
            if (Duration.between(Files.getLastModifiedTime(file).toInstant(), clock.instant())
                            .abs()
                            .compareTo(SETTLING)
                    < 0) {
                return false;
            }
        }
        return true;
    }

    private boolean isTooOld(Book book) {
        return book.dueDate().plusDays(maxAgeDays).isBefore(LocalDate.now(clock));
    }

    private Verdict nothingNew(Book book) {
        List<String> newer = book.laterRestrictions();
        return Verdict.of(
                Action.PASS,
                "Nothing new: the orders as of " + book.target().getAsOf() + " have been written already."
                        + (newer.isEmpty()
                                ? " For what is left after partial fills, new cash or a reserve, use --remainder."
                                : " They may not obey " + Phrases.list(newer)
                                        + ". For orders that do, use --remainder, or run 'ridgelet rebalance' first."));
    }

    private String unchanged() {
        return files.holdings().orElseThrow() + " has not changed since the last orders";
    }

    private String tooOld(BookTarget weights) {
        return "the latest weights of " + ledger.portfolio() + " are as of " + weights.getAsOf() + ", over "
                + Phrases.count(maxAgeDays, "day")
                + " ago, so a backfill may still be running. To trade them anyway, raise --max-age-days";
    }
}
