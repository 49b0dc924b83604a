package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.output.FolderLock;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Writes one file of orders for each rebalance of a portfolio, exactly once, even if the file is then taken away.
 *
 * <p>The orders go to a hidden file first. Then the rebalance goes into a ledger. Then the file gets its real name, which
 * is the moment of commitment: while the hidden file is there, nobody has seen it, and the orders may be worked out afresh.
 */
public final class OrderFolder implements AutoCloseable {
    /** A rebalance's id without its portfolio: a date, and a number if it is not the first as of that date. */
    private static final Pattern LABEL = Pattern.compile("\\d{4}-\\d\\d-\\d\\d(/\\d+)?");

    private final Path folder;
    private final String portfolio;
    private final Path state;
    private final FolderLock lock;

    public OrderFolder(Path folder, String portfolio) {
        this.folder = folder;
        this.portfolio = portfolio;
        state = folder.resolve(".ridgelet").resolve(portfolio);
        lock = FolderLock.on(state);
    }

    /**
     * Whether this rebalance, or a later one, has had its orders.
     *
     * @param cameBefore tells by its id whether another rebalance was published before this one, whatever its date
     */
    public boolean isOrdered(TargetWeights weights, Predicate<String> cameBefore) throws IOException {
        String label = label(weights);
        return lastBegun()
                .filter(last -> last.equals(label)
                        ? !Files.exists(pending(last))
                        : !cameBefore.test(portfolio + "/" + last)
                                && !date(last).isBefore(weights.getAsOf()))
                .isPresent();
    }

    /** Whether orders have come out since this file was last changed. */
    public boolean hasOrderedSince(Path file) throws IOException {
        return lastBegun().filter(last -> !Files.exists(pending(last))).isPresent()
                && Files.isRegularFile(file)
                && Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(ledger())) < 0;
    }

    private Optional<String> lastBegun() throws IOException {
        if (!Files.exists(ledger())) {
            return Optional.empty();
        }
        String label = Files.readString(ledger()).strip();
        try {
            date(label);
            return Optional.of(label);
        } catch (DateTimeParseException e) {
            throw new BadInputException(ledger() + " must hold the as-of date of the last rebalance that was ordered");
        }
    }

    /** Writes the orders of a rebalance that has had none, and returns the file. */
    public Path write(TargetWeights weights, List<Order> orders) throws IOException {
        String label = label(weights);
        if (isOrdered(weights, any -> true) || Files.exists(file(label))) {
            throw new BadInputException("the orders of " + weights.getRebalanceId() + " have been written already, or "
                    + file(label) + " is in the way");
        }
        try (CsvOutput out = CsvOutput.to(pending(label))) {
            Order.write(portfolio, weights.getAsOf(), orders, out);
        }
        flush(pending(label));
        Path nextLedger = state.resolve("last-ordered.new");
        flush(Files.writeString(nextLedger, label + "\n"));
        Files.move(nextLedger, ledger(), StandardCopyOption.ATOMIC_MOVE);
        flush(state);
        Files.move(pending(label), file(label), StandardCopyOption.ATOMIC_MOVE);
        flush(folder);
        flush(state);
        return file(label);
    }

    private static void flush(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    private String label(TargetWeights weights) {
        String label = weights.getRebalanceId().replaceFirst("^[^/]*/", "");
        if (!LABEL.matcher(label).matches()) {
            throw new FailureException(BadInputException.quote(weights.getRebalanceId()) + " is not a rebalance's id");
        }
        return label;
    }

    private static LocalDate date(String label) {
        return LocalDate.parse(label.replaceFirst("/\\d+$", ""));
    }

    private Path ledger() {
        return state.resolve("last-ordered");
    }

    private Path pending(String label) {
        return state.resolve(label.replace('/', '_') + ".pending");
    }

    private Path file(String label) {
        return folder.resolve(portfolio + "_" + label.replace('/', '_') + ".csv");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
