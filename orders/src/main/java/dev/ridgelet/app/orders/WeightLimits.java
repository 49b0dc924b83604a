package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A portfolio's limits, as bounds on the book after some orders. */
final class WeightLimits {
    private WeightLimits() {}

    /** A bound gives way as far as the published weights are outside it, or as both the book and its goal are, as after drift or a halt. */
    static List<Bound> of(Limits limits, List<Line> lines, List<Leg> legs, double cashBuffer) {
        Map<Instrument, String> sectors = new HashMap<>();
        lines.forEach(line -> sectors.put(
                line.instrument(), requireNonNullElse(line.position().getSector(), "")));
        Constraints constraints = limits.onWeightsOf(
                lines.stream().map(Line::instrument).toList(), instrument -> sectors.getOrDefault(instrument, ""));
        // A minimum cannot ask for the part of the book that stays in cash.
        DoubleUnaryOperator floor = min -> Math.min(min, min * (1 - cashBuffer));
        List<Bound> bounds = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            if (Double.isFinite(constraints.lower(i)) || Double.isFinite(constraints.upper(i))) {
                bounds.add(new Bound(
                        "the weight of " + lines.get(i).name(),
                        Bound.Kind.NET,
                        List.of(i),
                        floor.applyAsDouble(constraints.lower(i)),
                        constraints.upper(i)));
            }
        }
        constraints
                .netLimits()
                .forEach(limit -> bounds.add(new Bound(
                        limit.name(), Bound.Kind.NET, limit.members(), floor.applyAsDouble(limit.min()), limit.max())));
        constraints
                .distanceLimits()
                .forEach(limit -> bounds.add(new Bound(
                        limit.name(),
                        Bound.Kind.GROSS,
                        IntStream.range(0, lines.size()).boxed().toList(),
                        0,
                        limit.max())));
        return bounds.stream()
                .map(bound -> {
                    double published =
                            bound.sum(legs, i -> lines.get(i).position().getWeight());
                    double held = bound.sum(legs, i -> legs.get(i).held());
                    double goal = bound.sum(legs, i -> legs.get(i).goal());
                    return bound.widenedTo(
                            Math.min(published, Math.max(held, goal)), Math.max(published, Math.min(held, goal)));
                })
                .toList();
    }
}
