package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Restriction;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Restates limits on the whole book as an estimator's constraints on the part of it that it may share out. */
public final class SolverRules implements Limit.Rules {
    private final List<Instrument> eligible;
    private final Map<Instrument, Double> held;
    private final Restrictions restrictions;
    private final Map<Instrument, Double> kept;
    private final double room;
    private final Constraints.Builder constraints;

    /** @param kept the holdings that keep their weights, and are not among the eligible */
    public SolverRules(
            List<Instrument> eligible,
            Map<Instrument, Double> held,
            Restrictions restrictions,
            Map<Instrument, Double> kept) {
        this.eligible = eligible;
        this.held = held;
        this.restrictions = restrictions;
        this.kept = kept;
        room = roomBeside(kept);
        constraints = Constraints.on(eligible.size());
    }

    /** The share of the book that some holdings leave for the others. */
    public static double roomBeside(Map<Instrument, Double> kept) {
        return 1 - kept.values().stream().mapToDouble(weight -> weight).sum();
    }

    /** The limits, and then the restrictions. This may be called only once. */
    public Constraints of(Limits limits, Facts facts) {
        Limit.of(limits).forEach(limit -> limit.state(eligible, facts, this));
        for (int i = 0; i < eligible.size(); i++) {
            Instrument instrument = eligible.get(i);
            Optional<Restriction> rule = restrictions.on(instrument);
            if (rule.isPresent()) {
                bound(
                        Restrictions.nameOf(instrument),
                        i,
                        Restrictions.allowed(rule.get(), held.getOrDefault(instrument, 0.0)));
            }
        }
        return constraints.build();
    }

    private void bound(String name, int instrument, Range range) {
        constraints.atLeast(name, instrument, range.min() / room).atMost(name, instrument, range.max() / room);
    }

    /** A holding that cannot be traded stays where it is, even if it has drifted past a bound. */
    @Override
    public void weight(String name, int instrument, Range range) {
        if (!restrictions.has(eligible.get(instrument), Restriction.NO_TRADE)) {
            bound(name, instrument, range);
        }
    }

    @Override
    public void net(String name, Predicate<Instrument> isMember, Range range) {
        double taken = kept.entrySet().stream()
                .filter(one -> isMember.test(one.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .sum();
        constraints.net(
                name, i -> isMember.test(eligible.get(i)), (range.min() - taken) / room, (range.max() - taken) / room);
    }

    @Override
    public void gross(String name, double max) {
        constraints.gross(
                name, (max - kept.values().stream().mapToDouble(Math::abs).sum()) / room);
    }

    @Override
    public void turnover(String name, double max) {
        if (!held.isEmpty()) {
            constraints.turnover(name, holdings(), max / room);
        }
    }

    @Override
    public void hurdle(String name, double rate) {
        constraints.hurdle(name, holdings(), rate * room);
    }

    /** The eligible instruments' weights now, as shares of the room. */
    public double[] holdings() {
        return eligible.stream()
                .mapToDouble(instrument -> held.getOrDefault(instrument, 0.0) / room)
                .toArray();
    }
}
