package dev.ridgelet.portfolio.internal.names;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.market.internal.history.Lineage;
import dev.ridgelet.market.internal.history.Succession;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds what a user's names stand for among some instruments. {@code MARKET:NAME} is one, and {@code NAME} is any market's. Immutable. */
public final class Names {
    private static final Pattern SHARE_CLASS = Pattern.compile("^([A-Z]{1,5})[./-]([ABC])$");

    private final Map<String, List<Instrument>> byName;
    private final Map<String, List<Instrument>> byBrokerSymbol;

    public Names(Collection<Instrument> instruments) {
        this(instruments, Map.of());
    }

    /** With the names that brokers have for them: the fact's if it has one, and otherwise {@link #withSpacedClass}. */
    public static Names atBrokers(Collection<Instrument> instruments, Map<Instrument, String> ofFact) {
        Map<Instrument, String> symbols = new HashMap<>(ofFact);
        instruments.forEach(instrument -> symbols.putIfAbsent(instrument, withSpacedClass(instrument.name())));
        return new Names(instruments, symbols);
    }

    /** Interactive Brokers writes the American share class BRK.B as BRK B. */
    public static String withSpacedClass(String name) {
        return SHARE_CLASS.matcher(name).replaceFirst("$1 $2");
    }

    /** @param brokerSymbols other names for some of them. An instrument's own name goes before those. */
    private Names(Collection<Instrument> instruments, Map<Instrument, String> brokerSymbols) {
        byName = instruments.stream().distinct().sorted().collect(Collectors.groupingBy(Instrument::name));
        byBrokerSymbol = brokerSymbols.keySet().stream().sorted().collect(Collectors.groupingBy(brokerSymbols::get));
    }

    /** The ways in which a user may write an instrument, the more exact first. */
    public static List<String> spellings(Instrument instrument) {
        return List.of(instrument.qualifiedName(), instrument.name());
    }

    /** The entry for an instrument in its market, or else one that names no market. */
    public static <T> Optional<T> lookUp(Map<Instrument, T> entries, Instrument instrument) {
        return Optional.ofNullable(entries.getOrDefault(instrument, entries.get(Instrument.bare(instrument.name()))));
    }

    /** Sorted. */
    public List<Instrument> find(Instrument given) {
        return byName.getOrDefault(given.name(), byBrokerSymbol.getOrDefault(given.name(), List.of())).stream()
                .filter(known -> given.market().isEmpty() || known.market().equals(given.market()))
                .toList();
    }

    public List<Instrument> find(String written) {
        List<Instrument> exact = find(Instrument.parse(written, any -> true));
        return exact.isEmpty() ? find(Instrument.bare(written)) : exact;
    }

    /** Those of the names that stand for nothing, sorted. */
    public Set<String> unmatched(Collection<String> written) {
        return written.stream().filter(name -> find(name).isEmpty()).collect(Collectors.toCollection(TreeSet::new));
    }

    /** The instruments whose names are this one but for case, punctuation and leading zeros, sorted. */
    public List<Instrument> near(String name) {
        String wanted = loosely(name);
        return byName.entrySet().stream()
                .filter(known -> loosely(known.getKey()).equals(wanted))
                .flatMap(known -> known.getValue().stream())
                .sorted()
                .toList();
    }

    private static String loosely(String name) {
        return name.toUpperCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "").replaceFirst("^0+", "");
    }

    /** Where the renames that are newer than a sequence have taken one market's instruments. It is for rules, which outlive a delisting. */
    public static UnaryOperator<Instrument> renaming(String market, Lineage lineage, long afterSequence) {
        return instrument -> instrument.market().equals(market)
                ? new Instrument(market, lineage.renamed(instrument.name(), afterSequence))
                : instrument;
    }

    /** The reverse, for the renames up to a sequence. */
    public static UnaryOperator<Instrument> unrenaming(String market, Lineage lineage, long throughSequence) {
        return instrument -> instrument.market().equals(market)
                ? new Instrument(market, lineage.unrenamed(instrument.name(), throughSequence))
                : instrument;
    }

    /** Where a lineage has taken a holding. What has left the market must still be closed, and must not be taken for an instrument that now has its name. */
    public static Instrument ofHolding(Instrument held, Map<String, Lineage> lineages) {
        Lineage lineage = lineages.get(held.market());
        String name = held.name();
        return lineage == null
                ? held
                : new Instrument(
                        held.market(),
                        lineage.lastName(name).orElseGet(() -> lineage.isNewName(name) ? Lineage.retired(name) : name));
    }

    /** The same for what a holding has turned into, as shares of its value. */
    public static Map<Instrument, Double> ofParts(String market, Map<Succession.Part, Double> parts, Lineage lineage) {
        double whole = parts.values().stream().mapToDouble(value -> value).sum();
        Map<Instrument, Double> shares = new LinkedHashMap<>();
        parts.forEach((part, value) -> shares.merge(
                new Instrument(
                        market,
                        part.isGone() && lineage.isNewName(part.name()) ? Lineage.retired(part.name()) : part.name()),
                whole > 0 ? value / whole : 0,
                Double::sum));
        return shares;
    }

    /** With the new names in its bounds and lists. One that has the new name already has been brought up to date, and is left alone. */
    public static Mandate afterRenames(Mandate mandate, Map<String, Lineage> lineages) {
        return lineages.values().stream().allMatch(lineage -> lineage.lastRename() == 0)
                ? mandate
                : respelled(
                        mandate,
                        (written, beside) -> presentNames(written, beside, mandate.markets(), lineages),
                        (one, later) -> later);
    }

    private static List<String> presentNames(
            String written, Set<String> beside, List<String> markets, Map<String, Lineage> lineages) {
        Instrument given = Instrument.parse(written, markets::contains);
        return (given.market().isEmpty() ? markets : List.of(given.market()))
                .stream()
                        .map(market -> {
                            Lineage lineage = requireNonNull(lineages.get(market));
                            Instrument now = new Instrument(market, lineage.renamed(given.name(), 0));
                            boolean isUpToDate = !Collections.disjoint(beside, spellings(now))
                                    && lineage.renamed(now.name(), 0).equals(now.name());
                            return now.name().equals(given.name()) || isUpToDate
                                    ? written
                                    : asWritten(now, given, markets);
                        })
                        .distinct()
                        .toList();
    }

    /** Among several markets, a bare name could be another one's instrument too. */
    private static String asWritten(Instrument instrument, Instrument given, List<String> markets) {
        return given.market().isEmpty() && markets.size() == 1 ? instrument.name() : instrument.qualifiedName();
    }

    /** Lets its bounds and lists use an instrument's other name. Takes, for each market, a map from that to its own. */
    public static Mandate withAliases(Mandate mandate, Map<String, Map<String, String>> aliases) {
        Map<String, String> names = new HashMap<>();
        for (String market : mandate.markets()) {
            aliases.getOrDefault(market, Map.of()).forEach((alias, name) -> {
                Instrument own = new Instrument(market, name);
                names.putIfAbsent(alias, asWritten(own, Instrument.bare(alias), mandate.markets()));
                names.put(new Instrument(market, alias).qualifiedName(), own.qualifiedName());
            });
        }
        return respelled(mandate, (written, beside) -> List.of(names.getOrDefault(written, written)), Range::within);
    }

    /** @param spelling takes a name and all those of its setting */
    private static Mandate respelled(
            Mandate mandate, BiFunction<String, Set<String>, List<String>> spelling, BinaryOperator<Range> ifTwo) {
        Map<String, Range> bounds = mandate.get(PortfolioSettings.INSTRUMENT_BOUNDS);
        Map<String, Range> movedBounds = new TreeMap<>();
        bounds.forEach((name, range) ->
                spelling.apply(name, bounds.keySet()).forEach(now -> movedBounds.merge(now, range, ifTwo)));
        Mandate result =
                movedBounds.equals(bounds) ? mandate : mandate.with(PortfolioSettings.INSTRUMENT_BOUNDS, movedBounds);
        for (Setting<List<String>> list : List.of(PortfolioSettings.INCLUDE, PortfolioSettings.EXCLUDE)) {
            Set<String> names = Set.copyOf(mandate.get(list));
            List<String> moved = mandate.get(list).stream()
                    .flatMap(name -> spelling.apply(name, names).stream())
                    .toList();
            result = moved.equals(mandate.get(list)) ? result : result.with(list, moved);
        }
        return result;
    }
}
