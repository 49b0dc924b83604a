package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A range for a sum over some weights, which are shares of the book's net value. Every {@link Limit} comes down to these. The solver, the
 * rounding of orders and the pages know only them, so a new limit needs no change to any of the three.
 *
 * @param name as in the configuration
 * @param members the places of the instruments that count
 */
public record Rule(String name, Kind kind, List<Integer> members, Range range) {
    /** What is summed. */
    public enum Kind {
        /** The weight of the only member. */
        WEIGHT,
        NET,
        GROSS,
        TURNOVER,
        /** Turnover with a price in place of a bound: the range's max. Only the solver has to pay it. */
        HURDLE
    }

    public static Rule weight(String name, int instrument, Range range) {
        return new Rule(name, Kind.WEIGHT, List.of(instrument), range);
    }

    static Rule net(String name, List<Instrument> instruments, Predicate<Instrument> isMember, Range range) {
        IntStream members = IntStream.range(0, instruments.size()).filter(i -> isMember.test(instruments.get(i)));
        return new Rule(name, Kind.NET, members.boxed().toList(), range);
    }

    /** On a whole book of so many instruments. */
    public static Rule atMost(String name, Kind kind, int instruments, double max) {
        return new Rule(name, kind, IntStream.range(0, instruments).boxed().toList(), new Range(Range.OPEN.min(), max));
    }

    public double term(double weight, double held) {
        return switch (kind) {
            case WEIGHT, NET -> weight;
            case GROSS -> Math.abs(weight);
            case TURNOVER, HURDLE -> Math.abs(weight - held);
        };
    }

    public double sum(IntToDoubleFunction weight, IntToDoubleFunction held) {
        return members.stream()
                .mapToDouble(i -> term(weight.applyAsDouble(i), held.applyAsDouble(i)))
                .sum();
    }
}
