package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;

/** The latest windows of some portfolios, with their risk models. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class SharedWindows {
    final dev.ridgelet.portfolio.internal.rebalance.SharedWindows own;

    public SharedWindows(long mostBytes) {
        own = new dev.ridgelet.portfolio.internal.rebalance.SharedWindows(mostBytes);
    }

    public synchronized void forgetThrough(LocalDate date) {
        own.forgetThrough(date);
    }
}
