package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.util.Optional;
import java.util.function.Supplier;

/** Where a portfolio keeps its published rebalances. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public interface RebalanceArchive {
    /** For a backtest, which has no corrections and is never asked to explain. */
    RebalanceArchive NONE = new RebalanceArchive() {
        @Override
        public void write(Rebalance rebalance, Supplier<RebalanceRecord> record) {}

        @Override
        public Optional<RebalanceRecord> read(String id) {
            return Optional.empty();
        }
    };

    /** The record can be had only during this call. */
    void write(Rebalance rebalance, Supplier<RebalanceRecord> record);

    Optional<RebalanceRecord> read(String id);
}
