package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * One limit of a mandate. It states itself in a few {@link Rules}, on the whole book. The solver, the rounding of orders and the
 * pages each know those rules and no limit, so a new limit needs no change to any of them. Immutable.
 */
public interface Limit {
    /** The limits that are set. Where two put the same bound on a weight, the earlier one is named. */
    static List<Limit> of(Limits limits) {
        List<Limit> all = new ArrayList<>(WeightBound.of(limits));
        all.addAll(GroupBound.of(limits));
        all.addAll(TradeLimit.of(limits));
        return all;
    }

    /** States the limits among the settings of a weights event, for instruments in this order. The event has no fact but their sectors, so a limit on any other is left out. */
    static void statePublished(Map<String, String> settings, Map<Instrument, String> sectors, Rules rules) {
        List<Instrument> instruments = List.copyOf(sectors.keySet());
        Facts facts = Facts.of(Fact.SECTOR, sectors);
        of(Limits.recordedIn(settings)).stream()
                .filter(limit -> Set.of(Fact.SECTOR).containsAll(limit.needs().keySet()))
                .forEach(limit -> limit.state(instruments, facts, rules));
    }

    void state(List<Instrument> instruments, Facts facts, Rules rules);

    /** The fact that it cannot do without, with the name of its setting. */
    default Map<String, String> needs() {
        return Map.of();
    }

    /** The names of those of its rules that have nothing to act on, and are most likely misspelt. */
    default Set<String> unmatched(List<Instrument> candidates, Set<Instrument> leftOut, Facts facts) {
        return Set.of();
    }

    /** What a limit can ask for. Weights are shares of the book's net value, and each name is one of the configuration. */
    interface Rules {
        /** The weight of the instrument at this place is within a range. */
        void weight(String name, int instrument, Range range);

        /** The sum of a group's weights is within a range. */
        void net(String name, Predicate<Instrument> isMember, Range range);

        /** Σ|wᵢ| ≤ max. */
        void gross(String name, double max);

        /** Σ|wᵢ − heldᵢ| ≤ max. */
        void turnover(String name, double max);

        /** A price on turnover, which only the solver has to pay. */
        default void hurdle(String name, double rate) {}
    }
}
