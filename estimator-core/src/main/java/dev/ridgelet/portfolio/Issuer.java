package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.MarketHistory;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Gives each of a portfolio's rebalances an id that has never been used, and holds the one that waits for approval. */
final class Issuer {
    private static final int REMEMBERED_DATES = 64;

    /** Weights that wait for approval. They are known again by their target and their turnover. */
    record Proposal(RebalanceId id, Holdings target, double turnover) {
        boolean isMetBy(Rebalance rebalance) {
            return rebalance.asOf().equals(id.asOf())
                    && rebalance.toHoldings().distanceTo(target) == 0
                    && rebalance.turnover() == turnover;
        }
    }

    /** How many ids each recent date has had. A retraction can bring a date round again. */
    private final NavigableMap<LocalDate, Integer> counts = new TreeMap<>();

    /** Dates up to this one may have had an id that is no longer counted. */
    private LocalDate forgottenThrough = MarketHistory.NEVER;

    private Optional<RebalanceId> standing = Optional.empty();
    private Optional<Proposal> proposal = Optional.empty();

    /** For a portfolio of format 1, which gave each date one id at most. */
    static Issuer after(Optional<LocalDate> lastAsOf) {
        Issuer issuer = new Issuer();
        lastAsOf.ifPresent(date -> {
            issuer.counts.put(date, 1);
            issuer.forgottenThrough = date;
            issuer.standing = Optional.of(new RebalanceId(date, 1));
        });
        return issuer;
    }

    /** The rebalance under its id. It takes the place of any proposal. */
    Rebalance issue(Rebalance rebalance, boolean asProposal) {
        LocalDate asOf = rebalance.asOf();
        RebalanceId id = new RebalanceId(asOf, counts.getOrDefault(asOf, asOf.isAfter(forgottenThrough) ? 0 : 1) + 1);
        counts.put(asOf, id.number());
        if (counts.size() > REMEMBERED_DATES) {
            forgottenThrough = Collections.max(
                    List.of(forgottenThrough, counts.pollFirstEntry().getKey()));
        }
        proposal = asProposal
                ? Optional.of(new Proposal(id, rebalance.toHoldings(), rebalance.turnover()))
                : Optional.empty();
        return asProposal ? rebalance.issued(id, superseded(id), true) : publish(rebalance, id);
    }

    /** The proposal's weights, made afresh, under its id. */
    Rebalance approve(Rebalance same) {
        RebalanceId id = withdraw().orElseThrow();
        return publish(same, id);
    }

    private Rebalance publish(Rebalance rebalance, RebalanceId id) {
        Rebalance published = rebalance.issued(id, superseded(id), false);
        standing = Optional.of(id);
        return published;
    }

    private Optional<RebalanceId> superseded(RebalanceId id) {
        return standing.filter(earlier -> !earlier.asOf().isBefore(id.asOf()));
    }

    /** The weights that were last published. */
    Optional<RebalanceId> standing() {
        return standing;
    }

    Optional<Proposal> proposal() {
        return proposal;
    }

    /** Drops any proposal, and gives its id. */
    Optional<RebalanceId> withdraw() {
        Optional<RebalanceId> id = proposal.map(Proposal::id);
        proposal = Optional.empty();
        return id;
    }

    /** Drops a proposal that can no longer be approved, and gives the notice for it. */
    List<PortfolioEvent> lapse(String portfolio, Predicate<RebalanceId> isOvertaken, String why) {
        if (proposal.map(Proposal::id).filter(isOvertaken).isEmpty()) {
            return List.of();
        }
        RebalanceId id = withdraw().orElseThrow();
        return List.of(new PortfolioEvent.Advice(new Advisory(
                Advisory.Code.REBALANCE_SKIPPED,
                id.asOf(),
                "The proposal " + id.of(portfolio) + " was not approved before " + why
                        + ". 'ridgelet rebalance' makes a new one.")));
    }

    /** The last date up to this one that has had an id, or {@link MarketHistory#NEVER}. */
    LocalDate lastIssuedBy(LocalDate date) {
        return requireNonNullElse(counts.floorKey(date), MarketHistory.NEVER);
    }

    void writeTo(StoredWriter out) {
        out.writeAll(counts.entrySet(), count -> new RebalanceId(count.getKey(), count.getValue()).writeTo(out));
        out.writeDate(forgottenThrough);
        out.writeOptional(standing, id -> id.writeTo(out));
        out.writeOptional(proposal, waiting -> {
            waiting.id.writeTo(out);
            waiting.target.writeTo(out);
            out.writeDouble(waiting.turnover);
        });
    }

    static Issuer readFrom(StoredReader in) {
        Issuer issuer = new Issuer();
        in.readAll(() -> RebalanceId.readFrom(in)).forEach(id -> issuer.counts.put(id.asOf(), id.number()));
        issuer.forgottenThrough = in.readDate();
        issuer.standing = in.readOptional(() -> RebalanceId.readFrom(in));
        issuer.proposal =
                in.readOptional(() -> new Proposal(RebalanceId.readFrom(in), Holdings.readFrom(in), in.readDouble()));
        return issuer;
    }
}
