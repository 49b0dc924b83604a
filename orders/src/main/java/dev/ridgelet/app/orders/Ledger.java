package dev.ridgelet.app.orders;

import dev.ridgelet.events.BookTarget;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What has been ordered for a portfolio, as {@link OrderFolder} leaves it. Reading it changes nothing. */
record Ledger(Path folder, String portfolio) {
    Path state() {
        return folder.resolve(".ridgelet").resolve(portfolio);
    }

    /** Holds the label of the last batch that was begun. */
    Path head() {
        return state().resolve("last-ordered");
    }

    Path pending(Batch batch) {
        return state().resolve(batch.stem() + ".pending");
    }

    Path recordOf(Batch batch) {
        return state().resolve(batch.stem() + ".json");
    }

    private Optional<Batch> lastBegun() throws IOException {
        return Files.exists(head())
                ? Optional.of(Batch.parse(portfolio, Files.readString(head()).strip())
                        .orElseThrow(() -> new BadInputException(
                                head() + " must hold the as-of date of the last rebalance that was ordered")))
                : Optional.empty();
    }

    private boolean isOut(Batch begun) {
        return !Files.exists(pending(begun));
    }

    /** The batch that these weights would get next: their first, or a remainder. */
    Batch nextFor(BookTarget weights) throws IOException {
        Batch first = Batch.firstOf(weights);
        return lastBegun()
                .filter(last -> last.rebalance().equals(first.rebalance()))
                .map(last -> isOut(last) ? last.withRemainder(last.remainder() + 1) : last)
                .orElse(first);
    }

    /** Whether this rebalance, or a later one, has had its orders. */
    boolean isOrdered(BookTarget weights) throws IOException {
        return nextFor(weights).remainder() > 0
                || lastBegun()
                        .filter(last -> !last.rebalanceId().equals(weights.getRebalanceId())
                                && !weights.getSupersedes().contains(last.rebalanceId())
                                && !last.asOf().isBefore(weights.getAsOf()))
                        .isPresent();
    }

    /** Whether orders have come out since this file was last changed. */
    boolean hasOrderedSince(Path file) throws IOException {
        return lastBegun().filter(this::isOut).isPresent()
                && Files.isRegularFile(file)
                && Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(head())) < 0;
    }

    /** Of the last batch that came out. */
    Optional<BatchRecord> lastRecord() throws IOException {
        Optional<Batch> begun = lastBegun();
        Optional<BatchRecord> record = read(begun);
        return begun.filter(this::isOut).isPresent()
                ? record
                : read(record.map(BatchRecord::previous).flatMap(label -> Batch.parse(portfolio, label)));
    }

    Optional<BatchRecord> read(Optional<Batch> batch) throws IOException {
        return batch.isPresent() ? BatchRecord.read(recordOf(batch.get())) : Optional.empty();
    }
}
