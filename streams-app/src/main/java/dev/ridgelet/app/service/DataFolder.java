package dev.ridgelet.app.service;

import dev.ridgelet.app.files.output.FolderLock;
import dev.ridgelet.app.files.source.FileErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** The folder of one instance: its local state, its identity, and the embedded broker's log if it has one. */
public record DataFolder(Path path, FolderLock lock) implements AutoCloseable {
    private static final String BROKER = "broker";

    /** Makes the folder if need be, and holds it against other processes until closed. */
    public static DataFolder open(Path path) {
        return new DataFolder(path, FolderLock.on(path));
    }

    /** Whether an embedded broker has kept its data in a folder. */
    public static boolean hasBroker(Path path) {
        return Files.isDirectory(path.resolve(BROKER));
    }

    public Path broker() {
        return path.resolve(BROKER);
    }

    /** Local state is kept apart by cluster, since it mirrors that cluster's changelogs and no other's. */
    Path state(String clusterId) {
        return path.resolve("state").resolve(clusterId.replaceAll("[^\\w-]", "_"));
    }

    /** The same after every restart, so that the group gives this instance its tasks back without waiting for a timeout. */
    String instanceId() {
        Path file = path.resolve("instance-id");
        try {
            if (!Files.exists(file) || Files.size(file) == 0) {
                Files.writeString(file, UUID.randomUUID() + "\n");
            }
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw FileErrors.of(file, e);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
