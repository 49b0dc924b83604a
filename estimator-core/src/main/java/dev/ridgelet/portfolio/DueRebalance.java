package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.function.BiConsumer;

/** A rebalance with all its inputs gathered. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class DueRebalance implements Step {
    final dev.ridgelet.portfolio.internal.rebalance.DueRebalance own;

    DueRebalance(dev.ridgelet.portfolio.internal.rebalance.DueRebalance own) {
        this.own = own;
    }

    public LocalDate asOf() {
        return own.asOf();
    }

    public LocalDate windowStart() {
        return own.windowStart();
    }

    public LocalDate periodEnd() {
        return own.periodEnd();
    }

    public Decision withhold(String reason) {
        return own.withhold(reason);
    }

    public Decision decide() {
        return own.decide();
    }

    public Decision decide(SharedWindows windows) {
        return own.decide(windows.own);
    }

    public Decision decide(BiConsumer<String, Throwable> log, SharedWindows windows) {
        return own.decide(log, windows.own);
    }

    public long preparedBytes() {
        return own.preparedBytes();
    }

    public void prepare(SharedWindows windows) {
        own.prepare(windows.own);
    }
}
