package dev.ridgelet.app.topology;

import java.util.concurrent.TimeUnit;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Commits at once after a lone event, such as a live market's close, and leaves a burst to the commit interval. A short
 * interval would give the same latency, but a backfill would then spend much of its time committing.
 */
final class PromptCommits {
    private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

    private long lastEvent = System.nanoTime() - QUIET_NANOS;

    void afterEvent(ProcessingContext context) {
        long now = System.nanoTime();
        if (now - lastEvent >= QUIET_NANOS) {
            context.commit();
        }
        lastEvent = now;
    }
}
