package dev.ridgelet.app.topology;

import dev.ridgelet.internal.FailureException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.InterruptException;

/** Work on another thread. Its result is the rest of the work, which belongs on the stream thread. */
final class Estimation extends FutureTask<Runnable> {
    /** An ordinary estimation ends within this, and waiting for it is quicker than another round of polling. */
    private static final Duration BRIEFLY = Duration.ofMillis(40);

    private final String subject;

    private final long startNanos = System.nanoTime();

    Estimation(String subject, Executor executor, Callable<Runnable> work) {
        super(work);
        this.subject = subject;
        executor.execute(this);
    }

    /** Whether it has run for less time than an ordinary one takes. */
    boolean isYoung() {
        return System.nanoTime() - startNanos < BRIEFLY.toNanos();
    }

    /** Waits briefly, and tells whether it has ended. */
    boolean endsSoon() {
        try {
            get(startNanos + BRIEFLY.toNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException | ExecutionException e) {
            // Still running, or failed: finishing deals with either.
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        return isDone();
    }

    /** An error such as a full heap depends on the machine, so it must stop the process rather than decide a rebalance. */
    void finish() {
        try {
            get().run();
        } catch (ExecutionException e) {
            throw new FailureException("the estimation of " + subject + " failed: " + e.getCause(), e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
