package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Band;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A band on the net weight in every group that a fact makes. An instrument without the fact is in none. */
record EveryGroup(String fact, Band band) implements Limit {
    private static final String SETTING = PortfolioSettings.GROUP_BOUNDS.name();

    /** A group of one is a bound on that weight, which costs the solver nothing. Most issuers are such groups. */
    @Override
    public List<Rule> on(List<Instrument> instruments, Facts facts) {
        Map<String, Double> ofParent = facts.byGroup(fact, facts.parent().weights());
        Map<String, List<Integer>> groups = new TreeMap<>();
        ofParent.keySet().forEach(group -> groups.put(group, new ArrayList<>()));
        IntStream.range(0, instruments.size())
                .forEach(i -> groups.computeIfAbsent(facts.group(fact, instruments.get(i)), first -> new ArrayList<>())
                        .add(i));
        groups.remove("");
        List<Rule> rules = new ArrayList<>();
        groups.forEach((group, members) -> {
            Range range = band.beside(ofParent.isEmpty() ? Double.NaN : ofParent.getOrDefault(group, 0.0));
            if (!members.isEmpty() || range.clamp(0) != 0) {
                rules.add(new Rule(
                        SETTING + "." + fact + "." + group,
                        members.size() == 1 ? Rule.Kind.WEIGHT : Rule.Kind.NET,
                        members,
                        range));
            }
        });
        return rules;
    }

    @Override
    public Map<String, String> needs() {
        return Map.of(fact, SETTING);
    }

    @Override
    public boolean needsParent() {
        return band.needsParent();
    }

    @Override
    public Optional<String> obstacle(List<Instrument> eligible, Facts facts) {
        return Optional.of(SETTING + " needs the fact " + fact + ", which no eligible instrument has")
                .filter(words -> eligible.stream()
                        .allMatch(instrument -> facts.group(fact, instrument).isEmpty()));
    }
}
