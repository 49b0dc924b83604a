package dev.ridgelet.app.run;

import dev.ridgelet.internal.FailureException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Closes what a command opened, last first, whether the command ends or the process is told to stop. */
public final class Teardown implements AutoCloseable {
    private static volatile boolean stopping;

    private final Deque<AutoCloseable> open = new ArrayDeque<>();
    private final Thread hook = new Thread(
            () -> {
                stopping = true;
                closeAll();
            },
            "ridgelet-teardown");
    private boolean closed;

    public Teardown() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Whether the process is stopping, in which case failures are only the sound of things being closed. */
    public static boolean isStopping() {
        return stopping;
    }

    /** A stop that comes meanwhile waits, so that nothing half started is left behind. */
    public synchronized <T extends AutoCloseable> T open(Supplier<T> opener) {
        if (closed || stopping) {
            throw new CancellationException();
        }
        T resource = opener.get();
        open.push(resource);
        return resource;
    }

    /** A new folder, deleted with all that is in it. */
    public Path temporaryFolder() {
        return open(TemporaryFolder::create).path;
    }

    private record TemporaryFolder(Path path) implements AutoCloseable {
        static TemporaryFolder create() {
            try {
                return new TemporaryFolder(Files.createTempDirectory("ridgelet-"));
            } catch (IOException e) {
                throw new FailureException("no temporary folder could be made: " + e, e);
            }
        }

        @Override
        public void close() throws IOException {
            org.apache.kafka.common.utils.Utils.delete(path.toFile());
        }
    }

    @Override
    public void close() {
        closeAll();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            // The process is already stopping, and the hook has nothing left to do.
        }
    }

    private synchronized void closeAll() {
        closed = true;
        while (!open.isEmpty()) {
            try {
                open.pop().close();
            } catch (Exception e) {
                LoggerFactory.getLogger(Teardown.class).warn("Could not clean up: {}", FailureException.rootMessage(e));
            }
        }
    }
}
