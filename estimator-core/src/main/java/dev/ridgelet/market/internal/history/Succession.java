package dev.ridgelet.market.internal.history;

import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Draft;
import java.time.LocalDate;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What the holdings of one date have turned into, for those that a merger or a spin-off has touched since. */
public final class Succession {
    /**
     * Where some of a holding is now.
     *
     * @param isGone whether the instrument has left the market, so that this is cash
     */
    public record Part(String name, boolean isGone) {}

    private final MarketView view;
    private final LocalDate since;
    private final Set<String> touched = new TreeSet<>();

    /** @param marked the dates after {@code since} that may have a merger or a spin-off */
    Succession(MarketView view, LocalDate since, Collection<LocalDate> marked) {
        this.view = view;
        this.since = since;
        for (LocalDate date : marked) {
            view.stored(date).stream()
                    .flatMap(day -> day.details().adjustments().stream())
                    .filter(action -> action.share() > 0)
                    .forEach(action -> view.lineage(since, date)
                            .firstName(action.instrument(), date)
                            .ifPresent(touched::add));
        }
    }

    /** By the names of the first date. */
    public Set<String> touched() {
        return touched;
    }

    /** What one unit of money in an instrument has become at a later date's close. */
    public Map<Part, Double> partsOf(String first, LocalDate through) {
        Map<Part, Double> parts = new LinkedHashMap<>(Map.of(new Part(first, false), 1.0));
        for (DatedTable day : view.believed(since, through)) {
            parts = after(day, parts);
        }
        return parts;
    }

    private static Map<Part, Double> after(DatedTable day, Map<Part, Double> before) {
        Marks marks = day.details().marks();
        Map<Part, Double> parts = new LinkedHashMap<>();
        before.forEach((part, value) -> {
            Optional<String> name = marks.nameAfter(part.name).filter(any -> !part.isGone);
            double earned = name.map(day::earnedBy).filter(Double::isFinite).orElse(0.0);
            parts.merge(new Part(name.orElse(part.name), name.isEmpty()), value * (1 + earned), Double::sum);
        });
        for (Adjustment action : day.adjustments()) {
            Part from = new Part(action.instrument(), false);
            double value = parts.getOrDefault(from, Double.NaN);
            if (!Double.isNaN(value) && (action.share() > 0 || action.kind().isLast())) {
                parts.remove(from);
                parts.merge(new Part(from.name, action.kind().isLast()), value * (1 - action.share()), Double::sum);
                if (action.share() > 0) {
                    parts.merge(new Part(action.newName(), false), value * action.share(), Double::sum);
                }
            }
        }
        return parts;
    }

    /** The returns between two dates under the names of the first, with each touched holding earning what its parts do. */
    DayReturns applyTo(DayReturns own, LocalDate after, LocalDate through) {
        if (touched.isEmpty()) {
            return own;
        }
        Draft whole = new Draft(new String[0]);
        for (String name : touched) {
            double growth = valueOf(name, through) / valueOf(name, after);
            if (Double.isFinite(growth)) {
                whole.set(whole.rowOf(name), Column.RETURN, growth - 1);
            }
        }
        return own.renamed(name -> Optional.of(name).filter(any -> !touched.contains(name)))
                .then(DayReturns.of(whole.toTable()));
    }

    private double valueOf(String first, LocalDate date) {
        return partsOf(first, view.lastTradingDay(date).orElse(since)).values().stream()
                .mapToDouble(value -> value)
                .sum();
    }
}
