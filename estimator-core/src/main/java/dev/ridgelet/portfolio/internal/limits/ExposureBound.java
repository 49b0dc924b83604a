package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Band;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** A band on Σwᵢxᵢ, where x is a fact. An instrument without it counts as the parent's mean, or else as the plain mean. */
record ExposureBound(String fact, Band band) implements Limit {
    private static final String SETTING = PortfolioSettings.EXPOSURE_BOUNDS.name();

    @Override
    public List<Rule> on(List<Instrument> instruments, Facts facts) {
        double ofParent = mean(facts.parent().weights().keySet(), facts.parent()::weightOf, facts);
        double standIn = Double.isNaN(ofParent) ? mean(instruments, any -> 1, facts) : ofParent;
        List<Double> values = instruments.stream()
                .map(instrument -> facts.number(fact, instrument))
                .map(value -> value.isNaN() ? standIn : value)
                .toList();
        return Double.isNaN(standIn)
                ? List.of()
                : List.of(Rule.over(SETTING + "." + fact, Rule.Kind.EXPOSURE, values, band.beside(ofParent)));
    }

    /** Over those that have the fact; NaN if none has. */
    private double mean(Collection<Instrument> instruments, ToDoubleFunction<Instrument> weight, Facts facts) {
        List<Instrument> known = instruments.stream()
                .filter(instrument -> !lacks(instrument, facts))
                .toList();
        return known.stream()
                        .mapToDouble(one -> weight.applyAsDouble(one) * facts.number(fact, one))
                        .sum()
                / known.stream().mapToDouble(weight).sum();
    }

    private boolean lacks(Instrument instrument, Facts facts) {
        return Double.isNaN(facts.number(fact, instrument));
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
        return Optional.of(SETTING + " needs the fact " + fact + " as a number, which no eligible instrument has")
                .filter(words -> eligible.stream().allMatch(instrument -> lacks(instrument, facts)));
    }

    @Override
    public Map<String, List<Instrument>> lacking(List<Instrument> eligible, List<Instrument> held, Facts facts) {
        return Map.of(
                "Without a " + fact + ", so counted at the " + (facts.parent().isSet() ? "parent's" : "others'")
                        + " mean",
                eligible.stream().filter(instrument -> lacks(instrument, facts)).toList());
    }
}
