package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A range for a sum over some weights, which are shares of the book's net value. Every {@link Limit} comes down to these. The solver, the
 * rounding of orders and the pages know only them, so a new limit needs no change to any of the three.
 *
 * @param name as in the configuration
 * @param members the places of the instruments that count
 * @param values for the kinds that need them, one for each instrument by its place
 */
public record Rule(String name, Kind kind, List<Integer> members, Range range, List<Double> values) {
    /** A weight that is smaller is what the rounding of doubles leaves of a closed position. */
    private static final double NOTHING = 1e-13;

    /** What is summed. */
    public enum Kind {
        /** The weight of the only member. */
        WEIGHT,
        NET,
        GROSS,
        TURNOVER,
        /** Turnover with a price in place of a bound: the range's max. Only the solver has to pay it. */
        HURDLE,
        /** Each weight times its value. */
        EXPOSURE,
        /** 1 for each weight that is not 0. */
        HOLDINGS,
        /** How far each weight is from being 0 or at least as large as its value. The range ends at 0. */
        DUST
    }

    public Rule(String name, Kind kind, List<Integer> members, Range range) {
        this(name, kind, members, range, List.of());
    }

    /** On a whole book, with a value for each instrument. */
    public static Rule over(String name, Kind kind, List<Double> values, Range range) {
        return new Rule(name, kind, IntStream.range(0, values.size()).boxed().toList(), range, values);
    }

    public Rule with(Range other) {
        return new Rule(name, kind, members, other, values);
    }

    /** One of its sums, for a person. */
    public String show(double sum) {
        return switch (kind) {
            case EXPOSURE, HOLDINGS ->
                BigDecimal.valueOf(sum)
                        .round(new MathContext(6))
                        .stripTrailingZeros()
                        .toPlainString();
            default -> String.format(Locale.ROOT, "%.2f%%", 100 * sum);
        };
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

    public double term(int member, double weight, double held) {
        return switch (kind) {
            case WEIGHT, NET -> weight;
            case GROSS -> Math.abs(weight);
            case TURNOVER, HURDLE -> Math.abs(weight - held);
            case EXPOSURE -> weight * values.get(member);
            case HOLDINGS -> Math.abs(weight) > NOTHING ? 1 : 0;
            case DUST -> Math.max(0, Math.min(Math.abs(weight), values.get(member) - Math.abs(weight)));
        };
    }

    public double sum(IntToDoubleFunction weight, IntToDoubleFunction held) {
        return members.stream()
                .mapToDouble(i -> term(i, weight.applyAsDouble(i), held.applyAsDouble(i)))
                .sum();
    }
}
