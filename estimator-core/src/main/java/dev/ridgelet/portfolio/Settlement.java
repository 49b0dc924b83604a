package dev.ridgelet.portfolio;

import dev.ridgelet.market.Advisory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Enters a portfolio's decisions in its state. */
record Settlement(Mandate mandate, PortfolioState state) {
    /** Publishes the weights, or proposes them, and gives the events. */
    List<PortfolioEvent> enter(DueRebalance due, Decision decision, UnaryOperator<Rebalance> publish) {
        state.lastDecided = due.asOf();
        state.profiles = due.inputs().profiles();
        List<PortfolioEvent> events = new ArrayList<>();
        boolean needsApproval = mandate.get(PortfolioSettings.APPROVAL) == PortfolioSettings.Approval.REQUIRED;
        Optional<Rebalance> issued =
                decision.rebalance().map(rebalance -> state.issuer.issue(rebalance, needsApproval));
        issued.ifPresent(rebalance -> events.add(needsApproval ? rebalance : publish.apply(rebalance)));
        decision.advisories().stream()
                .filter(state::isNews)
                .forEach(advisory -> events.add(new PortfolioEvent.Advice(advisory)));
        issued.filter(Rebalance::isProposal)
                .ifPresent(proposal -> events.add(new PortfolioEvent.Advice(new Advisory(
                        Advisory.Code.PROPOSAL_WAITING,
                        due.asOf(),
                        "The weights wait for 'ridgelet approve " + proposal.id() + "'."))));
        return events;
    }
}
