package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.portfolio.internal.engine.Portfolio.Step.Due;
import dev.ridgelet.portfolio.internal.engine.Portfolio.Step.Moved;
import dev.ridgelet.portfolio.internal.engine.Portfolio.Step.Waiting;
import dev.ridgelet.portfolio.internal.engine.Portfolio.Surroundings;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** One portfolio's walk through its markets' histories. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class Portfolio {
    final dev.ridgelet.portfolio.internal.engine.Portfolio own;

    Portfolio(dev.ridgelet.portfolio.internal.engine.Portfolio own) {
        this.own = own;
    }

    private record Relay(RebalanceArchive to) implements dev.ridgelet.portfolio.internal.rebalance.RebalanceArchive {
        @Override
        public void write(
                Rebalance rebalance, Supplier<dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord> record) {
            to.write(rebalance, () -> new RebalanceRecord(record.get()));
        }

        @Override
        public Optional<dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord> read(String id) {
            return to.read(id).map(record -> record.own);
        }
    }

    public static Portfolio of(
            Mandate mandate,
            Function<String, MarketHistory> markets,
            Set<String> fedMarkets,
            RebalanceArchive archive,
            ReportArchive reports,
            Optional<byte[]> bytes) {
        var surroundings = new Surroundings(
                market -> markets.apply(market).own, fedMarkets, new Relay(archive), reports, market -> List.of());
        return new Portfolio(new dev.ridgelet.portfolio.internal.engine.Portfolio(mandate, surroundings, bytes));
    }

    public static Portfolio joining(Mandate mandate, Function<String, MarketHistory> markets) {
        Portfolio portfolio = fromStart(mandate, markets);
        portfolio.skipToLastPeriod();
        return portfolio;
    }

    public Step step() {
        var step = own.step();
        return step instanceof Due due
                ? new DueRebalance(due.rebalance())
                : step instanceof Moved moved
                        ? new Step.Moved(moved.events())
                        : new Step.Waiting(((Waiting) step).market());
    }

    public static Portfolio fromStart(Mandate mandate, Function<String, MarketHistory> markets) {
        return of(mandate, markets, Set.of(), RebalanceArchive.NONE, ReportArchive.inMemory(), Optional.empty());
    }

    public static Portfolio fromBytes(Mandate mandate, Function<String, MarketHistory> markets, byte[] bytes) {
        return of(mandate, markets, Set.of(), RebalanceArchive.NONE, ReportArchive.inMemory(), Optional.of(bytes));
    }

    public static Optional<DueRebalance> atLastDay(Mandate mandate, Function<String, MarketHistory> markets) {
        return dev.ridgelet.portfolio.internal.engine.Portfolio.atLastDay(mandate, market -> markets.apply(market).own)
                .map(DueRebalance::new);
    }

    public List<String> markets() {
        return own.timeline().markets();
    }

    public byte[] toBytes() {
        return own.toBytes();
    }

    public void skipToLastPeriod() {
        own.skipToLastPeriod();
    }

    public List<PortfolioEvent> afterRetraction(String market) {
        return own.afterRetraction(market);
    }

    public LocalDate progress() {
        return own.progress();
    }

    public LocalDate cursor() {
        return own.timeline().cursor();
    }

    public Optional<LocalDate> nextPeriodEnd() {
        return own.timeline().nextPeriodEnd();
    }

    public boolean hasReturn(DueRebalance due, String market, LocalDate date, String instrument) {
        return due.own.hasReturn(market, date, instrument);
    }

    public List<PortfolioEvent> settle(DueRebalance due, Decision decision) {
        return own.settle(due.own, decision);
    }

    public Step.Waiting run(Consumer<PortfolioEvent> listener) {
        return new Step.Waiting(own.run(listener).market());
    }
}
