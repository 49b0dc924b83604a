package dev.ridgelet.app.orders;

import dev.ridgelet.app.files.output.FolderLock;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * Writes each batch of a portfolio's orders exactly once, even if its file is then taken away. It locks out other writers.
 *
 * <p>The orders go to a hidden file first. Then the batch goes into the {@link Ledger}. Then the file gets its real name, which
 * is the moment of commitment: while the hidden file is there, nobody has seen it, and the orders may be worked out afresh.
 */
public final class OrderFolder implements AutoCloseable {
    private final Ledger ledger;
    private final FolderLock lock;

    public OrderFolder(Path folder, String portfolio) {
        ledger = new Ledger(folder, portfolio);
        lock = FolderLock.on(ledger.state());
    }

    /** Writes the batch that comes next for these weights, and returns the file. */
    Path write(BookTarget weights, Batch batch, OrderFormat format, String orders, BatchRecord record)
            throws IOException {
        Path file = ledger.folder().resolve(batch.portfolio() + "_" + batch.stem() + format.extension());
        if (!ledger.nextFor(weights).equals(batch) || Files.exists(file)) {
            throw new BadInputException("the orders of " + weights.getRebalanceId() + " have been written already, or "
                    + file + " is in the way");
        }
        flush(Files.writeString(ledger.pending(batch), orders));
        replace(ledger.recordOf(batch), record.toJson());
        replace(ledger.head(), batch.label() + "\n");
        Files.move(ledger.pending(batch), file, StandardCopyOption.ATOMIC_MOVE);
        flush(ledger.folder());
        flush(ledger.state());
        return file;
    }

    private void replace(Path file, String text) throws IOException {
        Path next = file.resolveSibling(file.getFileName() + ".new");
        flush(Files.writeString(next, text));
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        flush(ledger.state());
    }

    private static void flush(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
