package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The restrictions that are in force on a portfolio. Immutable. */
record Restrictions(NavigableMap<Instrument, Restriction> rules) {
    static final Restrictions NONE = new Restrictions(new TreeMap<>(Instrument.ORDER));

    /** With this rule for the instrument, in place of any other; with none if it is empty. */
    Restrictions with(Instrument instrument, Optional<Restriction> rule) {
        NavigableMap<Instrument, Restriction> changed = new TreeMap<>(rules);
        changed.compute(instrument, (same, old) -> rule.orElse(null));
        return new Restrictions(changed);
    }

    Optional<Restriction> on(Instrument instrument) {
        return Optional.ofNullable(rules.get(instrument));
    }

    Set<Instrument> under(Restriction rule) {
        return rules.keySet().stream()
                .filter(instrument -> rules.get(instrument) == rule)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** As a weights event has them among its settings. */
    Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>();
        rules.forEach((instrument, rule) -> settings.put(nameOf(instrument), rule.toString()));
        return settings;
    }

    static String nameOf(Instrument instrument) {
        return "restriction." + instrument.qualifiedName();
    }

    void writeTo(StoredWriter out) {
        out.writeAll(rules.entrySet(), rule -> {
            rule.getKey().writeTo(out);
            out.writeText(rule.getValue().toString());
        });
    }

    static Restrictions readFrom(StoredReader in) {
        NavigableMap<Instrument, Restriction> rules = new TreeMap<>(Instrument.ORDER);
        for (int count = in.readInt(); count > 0; count--) {
            rules.put(
                    Instrument.readFrom(in),
                    Restriction.named(in.readText())
                            .orElseThrow(
                                    () -> in.fromALaterRelease("has a restriction that this release does not know")));
        }
        return new Restrictions(rules);
    }
}
