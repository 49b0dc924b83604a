package dev.ridgelet.app.run;

import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.FailureException;

/** Files each event of a run under its results. */
record ResultCollector(Results results) implements OutputEvent.Handler {
    @Override
    public void weights(TargetWeights event) {
        results.add(event);
    }

    @Override
    public void rebalanceRisk(RebalanceRisk event) {
        results.add(event);
    }

    @Override
    public void dailyRisk(DailyRisk event) {
        results.add(event);
    }

    @Override
    public void notice(Notice event) {
        results.add(event);
    }

    @Override
    public void deadLetter(DeadLetter event) {
        throw new FailureException("the topology refused a record: " + event.getDetail());
    }

    @Override
    public void proposal(TargetWeights event) {
        throw new IllegalStateException("a run approves nothing, and got the proposal " + event.getRebalanceId());
    }

    @Override
    public void answer(CommandAnswer event) {
        throw new IllegalStateException("a run sends no commands, and got an answer to " + event.getAction());
    }
}
