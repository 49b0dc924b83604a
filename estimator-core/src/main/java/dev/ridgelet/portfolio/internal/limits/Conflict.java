package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.estimator.Constraints;
import dev.ridgelet.estimator.EstimationException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Narrows limits that cannot all be met down to a set from which none can be dropped. */
public final class Conflict {
    private final SolverRules solver;
    private final List<Rule> rules;

    /** Limits on trades are left out, since they yield. */
    public Conflict(SolverRules solver, List<Rule> rules) {
        this.solver = solver;
        this.rules = rules.stream()
                .filter(rule -> rule.kind() != Rule.Kind.TURNOVER && rule.kind() != Rule.Kind.HURDLE)
                .toList();
    }

    /** Empty if the limits can be met. The solver itself may name more of them than it must. */
    public Optional<EstimationException> refusal() {
        List<String> names = rules.stream().map(Rule::name).distinct().toList();
        List<String> blamed =
                names.stream().filter(only(names).conflict()::contains).toList();
        if (blamed.isEmpty()) {
            return Optional.empty();
        }
        names = conflict(blamed) ? blamed : names;
        // There may be a name for each of hundreds of issuers, so they are dropped in halves at first.
        for (int size = Integer.highestOneBit(names.size()); size > 0; size /= 2) {
            for (int from = 0; from < names.size(); ) {
                List<String> rest = new ArrayList<>(names);
                rest.subList(from, Math.min(from + size, names.size())).clear();
                if (conflict(rest)) {
                    names = rest;
                } else {
                    from += size;
                }
            }
        }
        return Optional.of(only(names).refusal(names));
    }

    private Constraints only(List<String> names) {
        Set<String> wanted = Set.copyOf(names);
        return solver.constraints(
                rules.stream().filter(rule -> wanted.contains(rule.name())).toList());
    }

    private boolean conflict(List<String> names) {
        return !only(names).conflict().isEmpty();
    }
}
