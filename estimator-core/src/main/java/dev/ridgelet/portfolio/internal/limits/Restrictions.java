package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.market.internal.history.Lineage;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The restrictions that are in force on a portfolio. Immutable. */
public record Restrictions(NavigableMap<Instrument, Restriction> rules) {
    public static final Restrictions NONE = new Restrictions(new TreeMap<>());

    private static final String PREFIX = "restriction.";

    /** With this rule for the instrument, in place of any other; with none if it is empty. */
    public Restrictions with(Instrument instrument, Optional<Restriction> rule) {
        NavigableMap<Instrument, Restriction> changed = new TreeMap<>(rules);
        changed.compute(instrument, (same, old) -> rule.orElse(null));
        return new Restrictions(changed);
    }

    public Optional<Restriction> on(Instrument instrument) {
        return Optional.ofNullable(rules.get(instrument));
    }

    public boolean has(Instrument instrument, Restriction rule) {
        return rules.get(instrument) == rule;
    }

    /** The weights that a rule allows to an instrument which has this one now. */
    public static Range allowed(Restriction rule, double held) {
        return switch (rule) {
            case NO_TRADE -> new Range(held, held);
            case NO_BUY -> new Range(Range.OPEN.min(), Math.max(held, 0));
            case NO_SHORT -> new Range(0, Range.OPEN.max());
            case EXIT -> new Range(0, 0);
        };
    }

    /** A rule that is there under the new name already is the later word, and stays. */
    public Restrictions renamed(UnaryOperator<Instrument> rename) {
        NavigableMap<Instrument, Restriction> moved = new TreeMap<>();
        rules.forEach((instrument, rule) -> {
            Instrument now = rename.apply(instrument);
            moved.merge(now, rule, (other, own) -> now.equals(instrument) ? own : other);
        });
        return new Restrictions(moved);
    }

    /** With no trade in an instrument that has a suspect move, unless an operator wants it sold. */
    public Restrictions barringSuspects(Map<String, Lineage> lineages) {
        NavigableMap<Instrument, Restriction> all = new TreeMap<>(rules);
        lineages.forEach((market, lineage) -> lineage.suspects()
                .forEach(name -> all.merge(
                        new Instrument(market, name),
                        Restriction.NO_TRADE,
                        (own, barred) -> own == Restriction.EXIT ? own : barred)));
        return new Restrictions(all);
    }

    /** As a weights event has them among its settings. */
    public Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>();
        rules.forEach((instrument, rule) -> settings.put(nameOf(instrument), rule.toString()));
        return settings;
    }

    public static String nameOf(Instrument instrument) {
        return PREFIX + instrument.qualifiedName();
    }

    /** The reverse; empty for any other setting. */
    public static Optional<Instrument> namedBy(String setting) {
        return Optional.of(setting)
                .filter(name -> name.startsWith(PREFIX))
                .map(name -> Instrument.parse(name.substring(PREFIX.length()), any -> true));
    }

    public void writeTo(StoredWriter out) {
        out.writeMap(rules, instrument -> Universe.write(out, instrument), rule -> out.writeText(rule.toString()));
    }

    public static Restrictions readFrom(StoredReader in) {
        Supplier<Restriction> rule = () -> Restriction.named(in.readText())
                .orElseThrow(() -> in.fromALaterRelease("has a restriction that this release does not know"));
        return new Restrictions(new TreeMap<>(in.readMap(() -> Universe.readInstrument(in), rule)));
    }
}
