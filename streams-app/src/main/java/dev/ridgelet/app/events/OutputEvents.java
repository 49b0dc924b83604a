package dev.ridgelet.app.events;

import dev.ridgelet.estimator.Diagnostics;
import dev.ridgelet.events.ActiveGroup;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.ExcludedInstrument;
import dev.ridgelet.events.Exposure;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.ParentComparison;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.RiskContribution;
import dev.ridgelet.events.Severity;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.internal.rebalance.ActiveWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The Avro events for what the rules report. The service and the backtest both use it. */
public final class OutputEvents {
    private static final int LARGEST_CONTRIBUTIONS = 10;

    private OutputEvents() {}

    public static List<OutputEvent> of(Mandate mandate, PortfolioEvent event) {
        return of(mandate, event, Optional.empty());
    }

    /** Takes the report that the event follows, if it is a day of a reported book. */
    public static List<OutputEvent> of(Mandate mandate, PortfolioEvent event, Optional<Reconciliation> report) {
        if (event instanceof Rebalance rebalance) {
            String id = rebalance.id();
            return rebalance.isProposal()
                    ? List.of(new OutputEvent(Topic.PROPOSALS, weights(id, mandate, rebalance)))
                    : List.of(
                            new OutputEvent(Topic.WEIGHTS, weights(id, mandate, rebalance)),
                            new OutputEvent(Topic.RISK, risk(id, mandate, rebalance)));
        }
        if (event instanceof PortfolioEvent.Day day) {
            return List.of(new OutputEvent(
                    Topic.RISK,
                    new DailyRisk(
                            mandate.id(),
                            day.date(),
                            day.modelReturn(),
                            day.heldReturn(),
                            day.cost(),
                            day.volatility(),
                            day.valueAtRisk(),
                            day.expectedShortfall(),
                            day.drawdown(),
                            day.gross(),
                            report.map(Reconciliation::reportId).orElse(null),
                            report.flatMap(Reconciliation::distance).orElse(null))));
        }
        if (event instanceof PortfolioEvent.Advice advice) {
            return List.of(portfolioNotice(mandate.id(), advice.advisory()));
        }
        throw new IllegalArgumentException(
                "no output event is defined for " + event.getClass().getName());
    }

    public static OutputEvent marketNotice(String market, Advisory advisory) {
        return notice(market, null, advisory);
    }

    public static OutputEvent portfolioNotice(String portfolio, Advisory advisory) {
        return notice(null, portfolio, advisory);
    }

    private static OutputEvent notice(@Nullable String market, @Nullable String portfolio, Advisory advisory) {
        return new OutputEvent(
                Topic.NOTICES,
                new Notice(
                        advisory.code().name(),
                        Severity.valueOf(advisory.code().severity().name()),
                        market,
                        portfolio,
                        advisory.date(),
                        advisory.message()));
    }

    private static TargetWeights weights(String id, Mandate mandate, Rebalance rebalance) {
        List<TargetPosition> positions = rebalance.positions().stream()
                .map(p -> new TargetPosition(
                        p.instrument().name(),
                        p.instrument().market(),
                        p.weight(),
                        p.previousWeight(),
                        p.trade(),
                        p.sector().isEmpty() ? null : p.sector(),
                        Optional.ofNullable(rebalance.exclusions().get(p.instrument()))
                                .map(Exclusion::name)
                                .orElse(null)))
                .toList();
        return new TargetWeights(
                id,
                mandate.id(),
                rebalance.asOf(),
                mandate.estimator().name(),
                mandate.window(),
                rebalance.settings(),
                positions,
                rebalance.supersedes().orElse(null),
                rebalance.reportId().orElse(null));
    }

    private static RebalanceRisk risk(String id, Mandate mandate, Rebalance rebalance) {
        Optional<Diagnostics.Thresholding> poet = rebalance.diagnostics().thresholding();
        Map<String, Integer> counts = new TreeMap<>();
        List<ExcludedInstrument> exclusions = new ArrayList<>();
        rebalance.exclusions().forEach((instrument, reason) -> {
            counts.merge(reason.name(), 1, Integer::sum);
            exclusions.add(new ExcludedInstrument(instrument.name(), instrument.market(), reason.name()));
        });
        List<RiskContribution> contributions = riskiest(rebalance.positions()).stream()
                .map(p -> new RiskContribution(
                        p.instrument().name(), p.instrument().market(), p.riskShare()))
                .toList();
        return new RebalanceRisk(
                id,
                mandate.id(),
                rebalance.asOf(),
                rebalance.universeSize(),
                rebalance.forecastVolatility(),
                rebalance.gross(),
                rebalance.net(),
                rebalance.largestWeight(),
                rebalance.effectivePositions(),
                rebalance.turnover(),
                poet.map(Diagnostics.Thresholding::factors).orElse(null),
                poet.map(Diagnostics.Thresholding::c1).orElse(null),
                poet.map(Diagnostics.Thresholding::keptPairs).orElse(null),
                rebalance.diagnostics().fallback().orElse(null),
                counts,
                exclusions,
                rebalance.bindingLimits(),
                contributions,
                exposures(rebalance, p -> p.instrument().market()),
                exposures(rebalance, Position::sector),
                exposures(rebalance, rebalance.solution()::currencyOf),
                rebalance.optimalityGap().isPresent()
                                || rebalance.solution().active().isPresent()
                        ? rebalance.holdings()
                        : null,
                rebalance.optimalityGap().isPresent()
                        ? rebalance.optimalityGap().getAsDouble()
                        : null,
                rebalance.solution().active().map(OutputEvents::comparison).orElse(null));
    }

    /** The largest shares of risk first, and of equal ones the earlier. */
    private static List<Position> riskiest(List<Position> positions) {
        List<Position> largest = new ArrayList<>();
        for (Position position : positions) {
            int place = largest.size();
            while (place > 0 && largest.get(place - 1).riskShare() < position.riskShare()) {
                place--;
            }
            if (place < LARGEST_CONTRIBUTIONS && position.riskShare() > 0) {
                largest.add(place, position);
                largest.subList(Math.min(largest.size(), LARGEST_CONTRIBUTIONS), largest.size())
                        .clear();
            }
        }
        return largest;
    }

    private static ParentComparison comparison(ActiveWeights active) {
        return new ParentComparison(
                active.parent().name(),
                active.parent().weights().size(),
                active.uncovered(),
                active.share(),
                active.groups().stream()
                        .map(group -> new ActiveGroup(group.fact(), group.name(), group.weight(), group.parentWeight()))
                        .toList());
    }

    private static List<Exposure> exposures(Rebalance rebalance, Function<Position, String> group) {
        Map<String, double[]> sums = new TreeMap<>();
        for (Position position : rebalance.positions()) {
            String name = group.apply(position);
            if (!name.isEmpty()) {
                double[] netAndGross = sums.computeIfAbsent(name, first -> new double[2]);
                netAndGross[0] += position.weight();
                netAndGross[1] += Math.abs(position.weight());
            }
        }
        return sums.entrySet().stream()
                .map(sum -> new Exposure(sum.getKey(), sum.getValue()[0], sum.getValue()[1]))
                .toList();
    }
}
