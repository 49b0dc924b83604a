package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.portfolio.Instrument;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A parent index on one date. Immutable.
 *
 * @param name of its fact; empty if the portfolio has no parent
 * @param weights of its members, sorted. They sum to 1, unless there are none.
 */
public record Parent(String name, Map<Instrument, Double> weights) {
    public static final Parent NONE = new Parent("", Map.of());

    /**
     * One file may give the whole index to each of several markets. So a name that one market has returns for is no member in the
     * others, and one that none has counts once.
     */
    public static Parent of(String name, Facts facts, Predicate<Instrument> hasReturns) {
        Map<Instrument, Double> listed = new TreeMap<>();
        facts.byMarket()
                .forEach((market, table) -> IntStream.range(0, name.isEmpty() ? 0 : table.size())
                        .filter(row -> table.number(name, row) > 0)
                        .forEach(row ->
                                listed.put(new Instrument(market, table.instruments()[row]), table.number(name, row))));
        Set<List<Object>> counted = new HashSet<>();
        Function<Instrument, List<Object>> entry = member -> List.of(member.name(), listed.getOrDefault(member, 0.0));
        listed.keySet().stream().filter(hasReturns).map(entry).forEach(counted::add);
        Map<Instrument, Double> weights = new LinkedHashMap<>(listed);
        weights.keySet().removeIf(member -> !hasReturns.test(member) && !counted.add(entry.apply(member)));
        double total = weights.values().stream().mapToDouble(weight -> weight).sum();
        weights.replaceAll((member, weight) -> weight / total);
        return new Parent(name, weights);
    }

    public boolean isSet() {
        return !name.isEmpty();
    }

    public double weightOf(Instrument instrument) {
        return weights.getOrDefault(instrument, 0.0);
    }

    /** Why a portfolio of these markets cannot go by the fact. */
    public Optional<String> flaw(Facts facts, List<String> markets) {
        return markets.stream()
                .filter(market -> isSet())
                .flatMap(market -> flaw(facts.of(market).column(name), market).stream())
                .findFirst();
    }

    private Optional<String> flaw(Optional<Column> fact, String market) {
        String subject = "the parent " + name + " of " + market;
        if (fact.isEmpty()) {
            return Optional.of(
                    subject + " is not known yet: no fact of that name, dated up to that day, has any value");
        }
        return fact.get().words().length > 0
                        || Arrays.stream(fact.get().numbers()).anyMatch(weight -> weight < 0)
                ? Optional.of(subject + " must be numbers of at least 0: weights, or 1 for each member")
                : Optional.empty();
    }
}
