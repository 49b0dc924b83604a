package dev.ridgelet.app.cli;

import dev.ridgelet.app.run.Progress;
import dev.ridgelet.app.run.Teardown;
import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, if that is a terminal. It is wiped when the work ends. */
final class ProgressDisplay implements Progress, AutoCloseable {
    private static final int WIDTH = 78;

    private final PrintWriter err;
    private final @Nullable ProgressBar bar;

    ProgressDisplay(String task, PrintWriter err) {
        this.err = err;
        // Java cannot ask this of standard error, so the launcher does.
        bar = !Boolean.getBoolean("ridgelet.terminal")
                ? null
                : new ProgressBarBuilder()
                        .setTaskName(task)
                        .setInitialMax(100)
                        .setUpdateIntervalMillis(200)
                        .setStyle(ProgressBarStyle.ASCII)
                        .continuousUpdate()
                        .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                        .build();
    }

    private void draw(String line) {
        if (!Teardown.isStopping()) {
            err.print("\r" + line);
            err.flush();
        }
    }

    @Override
    public void report(long done, long total) {
        if (bar != null) {
            bar.maxHint(total).stepTo(done);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            draw(" ".repeat(WIDTH) + "\r");
        }
    }
}
