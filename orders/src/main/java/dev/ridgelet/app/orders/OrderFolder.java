package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.output.FolderLock;
import dev.ridgelet.internal.BadInputException;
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

/**
 * Writes one file of orders for each rebalance of a portfolio, exactly once, even if the file is then taken away.
 *
 * <p>The orders go to a hidden file first. Then the date goes into a ledger. Then the file gets its real name, which is
 * the moment of commitment: while the hidden file is there, nobody has seen it, and the orders may be worked out afresh.
 */
public final class OrderFolder implements AutoCloseable {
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

    /** Whether this rebalance, or a later one, has had its orders. */
    public boolean isOrdered(LocalDate asOf) throws IOException {
        return lastBegun()
                .filter(last -> last.isAfter(asOf) || (last.equals(asOf) && !Files.exists(pending(last))))
                .isPresent();
    }

    /** Whether orders have come out since this file was last changed. */
    public boolean hasOrderedSince(Path file) throws IOException {
        return lastBegun().filter(last -> !Files.exists(pending(last))).isPresent()
                && Files.isRegularFile(file)
                && Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(ledger())) < 0;
    }

    private Optional<LocalDate> lastBegun() throws IOException {
        if (!Files.exists(ledger())) {
            return Optional.empty();
        }
        try {
            return Optional.of(LocalDate.parse(Files.readString(ledger()).strip()));
        } catch (DateTimeParseException e) {
            throw new BadInputException(ledger() + " must hold the as-of date of the last rebalance that was ordered");
        }
    }

    /** Writes the orders of a rebalance that has had none, and returns the file. */
    public Path write(LocalDate asOf, List<Order> orders) throws IOException {
        if (isOrdered(asOf) || Files.exists(file(asOf))) {
            throw new BadInputException(
                    "the orders as of " + asOf + " have been written already, or " + file(asOf) + " is in the way");
        }
        try (CsvOutput out = CsvOutput.to(pending(asOf))) {
            Order.write(portfolio, asOf, orders, out);
        }
        flush(pending(asOf));
        Path nextLedger = state.resolve("last-ordered.new");
        flush(Files.writeString(nextLedger, asOf + "\n"));
        Files.move(nextLedger, ledger(), StandardCopyOption.ATOMIC_MOVE);
        flush(state);

        Files.move(pending(asOf), file(asOf), StandardCopyOption.ATOMIC_MOVE);
        flush(folder);
        flush(state);
        return file(asOf);
    }

    private static void flush(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    private Path ledger() {
        return state.resolve("last-ordered");
    }

    private Path pending(LocalDate asOf) {
        return state.resolve(asOf + ".pending");
    }

    private Path file(LocalDate asOf) {
        return folder.resolve(portfolio + "_" + asOf + ".csv");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
