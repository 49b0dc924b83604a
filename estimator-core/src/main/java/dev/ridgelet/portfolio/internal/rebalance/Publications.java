package dev.ridgelet.portfolio.internal.rebalance;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.internal.book.Holdings;
import dev.ridgelet.portfolio.internal.book.RebalanceId;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Gives each of a portfolio's rebalances an id that has never been used, and holds the one that waits for approval. Not thread-safe. */
public final class Publications {
    private static final int REMEMBERED_DATES = 64;

    /**
     * Weights that wait for approval. They are known again by their target and their turnover.
     *
     * @param isLate whether the next close may come before anybody has had time to look at them
     */
    private record Proposal(RebalanceId id, Holdings target, double turnover, TargetBook book, boolean isLate) {}

    private final String portfolio;

    /** How many ids each recent date has had. A retraction can bring a date round again. */
    private final NavigableMap<LocalDate, Integer> counts = new TreeMap<>();

    /** Dates up to this one may have had an id that is no longer counted. */
    private LocalDate forgottenThrough = MarketHistory.NEVER;

    private Optional<RebalanceId> standing = Optional.empty();
    private Optional<Proposal> proposal = Optional.empty();

    public Publications(String portfolio) {
        this.portfolio = portfolio;
    }

    /** The rebalance under its id. It takes the place of any proposal. */
    public Rebalance issue(Rebalance rebalance, boolean asProposal, boolean isLate) {
        LocalDate asOf = rebalance.asOf();
        RebalanceId id = new RebalanceId(asOf, counts.getOrDefault(asOf, asOf.isAfter(forgottenThrough) ? 0 : 1) + 1);
        counts.put(asOf, id.number());
        if (counts.size() > REMEMBERED_DATES) {
            forgottenThrough = Collections.max(
                    List.of(forgottenThrough, counts.pollFirstEntry().getKey()));
        }
        Rebalance issued = under(id, rebalance, asProposal);
        proposal = asProposal
                ? Optional.of(new Proposal(
                        id, rebalance.solution().toHoldings(), rebalance.turnover(), TargetBook.of(issued), isLate))
                : Optional.empty();
        return issued;
    }

    /** Whether these are the proposal's weights, made afresh, perhaps by a later release. */
    public boolean isProposed(Rebalance rebalance) {
        return proposal.filter(waiting -> rebalance.asOf().equals(waiting.id.asOf())
                        && rebalance.solution().toHoldings().distanceTo(waiting.target) <= Explanation.ROUNDING
                        && Math.abs(rebalance.turnover() - waiting.turnover)
                                <= Explanation.ROUNDING * rebalance.positions().size())
                .isPresent();
    }

    /** Those weights, under the proposal's id. */
    public Rebalance approve(Rebalance same) {
        return under(withdraw().orElseThrow(), same, false);
    }

    private Rebalance under(RebalanceId id, Rebalance rebalance, boolean asProposal) {
        Optional<String> superseded =
                standing.filter(earlier -> !earlier.asOf().isBefore(id.asOf())).map(earlier -> earlier.of(portfolio));
        standing = asProposal ? standing : Optional.of(id);
        return new Rebalance(rebalance.solution(), id.of(portfolio), superseded, asProposal);
    }

    /** The weights that were last published. */
    public Optional<RebalanceId> standing() {
        return standing;
    }

    /** The id of the weights that wait for approval. */
    public Optional<String> proposal() {
        return proposal.map(waiting -> waiting.id.of(portfolio));
    }

    public Optional<TargetBook> proposed() {
        return proposal.map(Proposal::book);
    }

    /** Drops a proposal that a trading day's close has overtaken. One that was made late outlasts the first. */
    public List<PortfolioEvent> lapseAt(LocalDate close, Supplier<LocalDate> dayBefore) {
        return lapse(
                (proposal.filter(Proposal::isLate).isPresent() ? dayBefore.get() : close)::isAfter, close + " closed");
    }

    /** Drops any proposal, and gives its id. */
    public Optional<RebalanceId> withdraw() {
        Optional<RebalanceId> id = proposal.map(Proposal::id);
        proposal = Optional.empty();
        return id;
    }

    /** Drops a proposal whose date shows that it can no longer be approved, and gives the notice for it. */
    public List<PortfolioEvent> lapse(Predicate<LocalDate> isOvertaken, String why) {
        if (proposal.map(waiting -> waiting.id.asOf()).filter(isOvertaken).isEmpty()) {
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
    public LocalDate lastIssuedBy(LocalDate date) {
        return requireNonNullElse(counts.floorKey(date), MarketHistory.NEVER);
    }

    public void writeTo(StoredWriter out) {
        out.writeMap(counts, out::writeDate, out::writeInt);
        out.writeDate(forgottenThrough);
        out.writeOptional(standing, id -> id.writeTo(out));
        out.writeOptional(proposal, waiting -> {
            waiting.id.writeTo(out);
            waiting.target.writeTo(out);
            out.writeDouble(waiting.turnover);
            waiting.book.writeTo(out);
            out.writeBoolean(waiting.isLate);
        });
    }

    public void readFrom(StoredReader in) {
        counts.putAll(in.readMap(in::readDate, in::readInt));
        forgottenThrough = in.readDate();
        standing = in.readOptional(() -> RebalanceId.readFrom(in));
        proposal = in.readOptional(() -> {
            RebalanceId id = RebalanceId.readFrom(in);
            Holdings target = Holdings.readFrom(in);
            return in.version() < 6
                    ? new Proposal(
                            id, target, in.readDouble(), TargetBook.of(id.of(portfolio), id.asOf(), target), false)
                    : new Proposal(
                            id,
                            target,
                            in.readDouble(),
                            TargetBook.readFrom(in, id.of(portfolio), id.asOf()),
                            in.readBoolean());
        });
    }

    /** For a portfolio of format 1, which gave each date one id at most. */
    public void goOnAfter(LocalDate lastAsOf) {
        counts.put(lastAsOf, 1);
        forgottenThrough = lastAsOf;
        standing = Optional.of(new RebalanceId(lastAsOf, 1));
    }
}
