package dev.ridgelet.app.results;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.portfolio.Mandate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** The events of one run. Different portfolios may be added to from different threads. */
public final class Results {
    private final Map<String, PortfolioResult> portfolios = new LinkedHashMap<>();
    private final List<Notice> marketNotices = new ArrayList<>();

    public Results(List<Mandate> mandates) {
        mandates.forEach(mandate -> portfolios.put(mandate.id(), new PortfolioResult(mandate)));
    }

    /** Takes weights, risk or a notice. */
    public void add(SpecificRecord event) {
        if (event instanceof TargetWeights weights) {
            of(weights.getPortfolio()).weights().add(weights);
        } else if (event instanceof RebalanceRisk risk) {
            of(risk.getPortfolio()).rebalances().add(risk);
        } else if (event instanceof DailyRisk day) {
            of(day.getPortfolio()).days().add(day);
        } else if (event instanceof Notice notice) {
            (notice.getPortfolio() == null
                            ? marketNotices
                            : of(notice.getPortfolio()).notices())
                    .add(notice);
        } else {
            throw new IllegalStateException(
                    "a run has no place for a " + event.getSchema().getName());
        }
    }

    public PortfolioResult of(String portfolio) {
        return requireNonNull(portfolios.get(portfolio));
    }

    public List<PortfolioResult> portfolios() {
        return List.copyOf(portfolios.values());
    }

    /** By market, each in the order raised. */
    public List<Notice> marketNotices() {
        return marketNotices.stream()
                .sorted(Comparator.comparing(Notice::getMarket))
                .toList();
    }

    /** The markets' notices, then each portfolio's. */
    public List<Notice> notices() {
        return Stream.concat(
                        marketNotices().stream(),
                        portfolios().stream().flatMap(portfolio -> portfolio.notices().stream()))
                .toList();
    }
}
