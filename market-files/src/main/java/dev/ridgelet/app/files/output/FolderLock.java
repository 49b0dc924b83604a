package dev.ridgelet.app.files.output;

import dev.ridgelet.app.files.source.FileErrors;
import dev.ridgelet.internal.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** Holds a folder against other processes, until it is closed or this process ends. */
public final class FolderLock implements Closeable {
    private final FileChannel channel;

    private FolderLock(FileChannel channel) {
        this.channel = channel;
    }

    /** Makes the folder if need be. */
    public static FolderLock on(Path folder) {
        return tryOn(folder)
                .orElseThrow(() ->
                        new BadInputException(folder + ": another process is using this folder. Give each its own"));
    }

    /** Whether another process holds the folder at this moment. */
    public static boolean isHeld(Path folder) {
        try (FolderLock lock = tryOn(folder).orElse(null)) {
            return lock == null;
        } catch (IOException e) {
            throw FileErrors.of(folder, e);
        }
    }

    private static Optional<FolderLock> tryOn(Path folder) {
        try {
            Files.createDirectories(folder);
            FileChannel channel =
                    FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                channel.close();
                return Optional.empty();
            }
            return Optional.of(new FolderLock(channel));
        } catch (IOException e) {
            throw FileErrors.of(folder, e);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
