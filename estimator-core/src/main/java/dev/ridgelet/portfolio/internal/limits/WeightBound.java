package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.names.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A bound on every weight.
 *
 * @param except the instruments' own bounds, which replace it on each side that they give
 */
record WeightBound(String name, Range range, OfInstruments except) implements Limit {
    private static final double NONE = Double.POSITIVE_INFINITY;

    static List<Limit> of(Limits limits) {
        OfInstruments own = new OfInstruments(limits.get(PortfolioSettings.INSTRUMENT_BOUNDS));
        double min = limits.get(PortfolioSettings.MIN_WEIGHT);
        double max = limits.get(PortfolioSettings.MAX_WEIGHT);
        List<Limit> all = new ArrayList<>();
        if (limits.get(PortfolioSettings.LONG_ONLY)) {
            all.add(new WeightBound(
                    PortfolioSettings.LONG_ONLY.name(), new Range(0, NONE), new OfInstruments(Map.of())));
        }
        if (!own.ranges.isEmpty()) {
            all.add(own);
        }
        if (min > -NONE) {
            all.add(new WeightBound(PortfolioSettings.MIN_WEIGHT.name(), new Range(min, NONE), own));
        }
        if (max < NONE) {
            all.add(new WeightBound(PortfolioSettings.MAX_WEIGHT.name(), new Range(-max, max), own));
        }
        return all;
    }

    @Override
    public List<Rule> on(List<Instrument> instruments, Facts facts) {
        return IntStream.range(0, instruments.size())
                .mapToObj(i -> Rule.weight(
                        name,
                        i,
                        new Range(
                                except.giving(instruments.get(i), Range::min).isPresent() ? -NONE : range.min(),
                                except.giving(instruments.get(i), Range::max).isPresent() ? NONE : range.max())))
                .toList();
    }

    /** Bounds on single instruments, by their names as written. The qualified name goes before the bare one, end by end. */
    record OfInstruments(Map<String, Range> ranges) implements Limit {
        private static final String PREFIX = PortfolioSettings.INSTRUMENT_BOUNDS.name() + ".";

        private Range range(String written) {
            return ranges.getOrDefault(written, Range.OPEN);
        }

        /** The name under which this end is given. */
        private Optional<String> giving(Instrument instrument, ToDoubleFunction<Range> end) {
            return ranges.isEmpty()
                    ? Optional.empty()
                    : Names.spellings(instrument).stream()
                            .filter(name -> Double.isFinite(end.applyAsDouble(range(name))))
                            .findFirst();
        }

        @Override
        public List<Rule> on(List<Instrument> instruments, Facts facts) {
            List<Rule> rules = new ArrayList<>();
            IntStream.range(0, instruments.size()).forEach(i -> {
                giving(instruments.get(i), Range::min)
                        .ifPresent(name -> rules.add(Rule.weight(
                                PREFIX + name, i, new Range(range(name).min(), NONE))));
                giving(instruments.get(i), Range::max)
                        .ifPresent(name -> rules.add(Rule.weight(
                                PREFIX + name, i, new Range(-NONE, range(name).max()))));
            });
            return rules;
        }

        /** Those that name no candidate, or that demand a position in one which is left out. */
        @Override
        public Set<String> unmatched(List<Instrument> candidates, Set<Instrument> leftOut, Facts facts) {
            return Stream.concat(
                            new Names(candidates).unmatched(ranges.keySet()).stream(),
                            leftOut.stream()
                                    .flatMap(instrument -> Names.spellings(instrument).stream())
                                    .filter(name ->
                                            range(name).min() > 0 || range(name).max() < 0))
                    .map(PREFIX::concat)
                    .collect(Collectors.toCollection(TreeSet::new));
        }
    }
}
