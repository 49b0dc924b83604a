package dev.ridgelet.app.files.output;

import dev.ridgelet.app.files.source.FileErrors;
import dev.ridgelet.internal.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Holds a folder against other processes, until it is closed or this process ends. */
public final class FolderLock implements Closeable {
    private final FileChannel channel;

    private FolderLock(FileChannel channel) {
        this.channel = channel;
    }

    /** Makes the folder if need be. */
    public static FolderLock on(Path folder) {
        try {
            Files.createDirectories(folder);
            FileChannel channel =
                    FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                channel.close();
                throw new BadInputException(folder + ": another process is using this folder. Give each its own");
            }
            return new FolderLock(channel);
        } catch (IOException e) {
            throw FileErrors.of(folder, e);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
