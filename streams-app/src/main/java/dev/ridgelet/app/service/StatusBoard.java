package dev.ridgelet.app.service;

import dev.ridgelet.app.topology.MarketStatus;
import dev.ridgelet.app.topology.Monitor;
import dev.ridgelet.app.topology.PortfolioStatus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/** The latest status of each market and portfolio that this instance runs. Thread-safe. */
public class StatusBoard implements Monitor {
    private record Owned<T>(Object owner, T status) {}

    private final Map<String, Owned<MarketStatus>> markets = new ConcurrentSkipListMap<>();
    private final Map<String, Owned<PortfolioStatus>> portfolios = new ConcurrentSkipListMap<>();

    @Override
    public void marketChanged(Object owner, MarketStatus status) {
        markets.put(status.market(), new Owned<>(owner, status));
    }

    @Override
    public void portfolioChanged(Object owner, PortfolioStatus status) {
        portfolios.put(status.mandate().id(), new Owned<>(owner, status));
    }

    /** Leaves alone whatever another thread of this instance has already taken over. */
    @Override
    public void released(Object owner) {
        markets.values().removeIf(market -> market.owner == owner);
        portfolios.values().removeIf(portfolio -> portfolio.owner == owner);
    }

    public List<MarketStatus> markets() {
        return markets.values().stream().map(Owned::status).toList();
    }

    public List<PortfolioStatus> portfolios() {
        return portfolios.values().stream().map(Owned::status).toList();
    }

    public Optional<PortfolioStatus> portfolio(String id) {
        return Optional.ofNullable(portfolios.get(id)).map(Owned::status);
    }
}
