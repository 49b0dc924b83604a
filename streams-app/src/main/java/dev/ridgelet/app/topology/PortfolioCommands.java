package dev.ridgelet.app.topology;

import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.topology.store.CommandLog;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.controls.Controls;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Takes one portfolio's commands out of its log in their turn, and hands each to the portfolio's {@link Controls}. */
final class PortfolioCommands {
    /** A command, and the work that it asks for. */
    record Begun(OperatorCommand command, Controls.Job job) {}

    private final CommandLog log;
    private final Controls controls;

    PortfolioCommands(CommandLog log, Controls controls) {
        this.log = log;
        this.controls = controls;
    }

    /**
     * The first command that needs no estimate, if it need not wait. Its job is done by the time it is returned. One that
     * allows more must not overtake a rebalance that was asked for under the stricter rule, unless a pause will stop that anyway.
     */
    Optional<Begun> nextImmediate() {
        List<OperatorCommand> waiting = log.waiting();
        return waiting.stream()
                .filter(command -> !Action.of(command).needsEstimate())
                .findFirst()
                .filter(command -> !Action.of(command).allowsMore()
                        || command.equals(waiting.get(0))
                        || waiting.stream().map(Action::of).anyMatch(Action.PAUSE::equals))
                .map(this::begin);
    }

    /** The first command, once its portfolio has caught up with everything that was sent before it. */
    Optional<Begun> next(Predicate<Instant> isSynced) {
        return log.waiting().stream()
                .filter(command -> command.getSyncTime() == null || isSynced.test(command.getSyncTime()))
                .findFirst()
                .map(this::begin);
    }

    private Begun begin(OperatorCommand command) {
        return new Begun(
                command,
                switch (Action.of(command)) {
                    case REBALANCE -> controls.rebalance();
                    case PREVIEW -> controls.preview();
                    case APPROVE -> controls.approve(command.getRebalanceId());
                    case EXPLAIN ->
                        controls.explain(command.getRebalanceId(), Optional.ofNullable(command.getInstrument()));
                    case REJECT -> done(controls.reject(command.getRebalanceId()));
                    case PAUSE -> done(controls.pause());
                    case RESUME -> done(controls.resume());
                    case RESTRICT ->
                        done(controls.restrict(
                                command.getInstrument(),
                                Restriction.named(command.getRule()).orElseThrow()));
                    case LIFT -> done(controls.lift(command.getInstrument()));
                    case RETRACT, SYNC ->
                        throw new IllegalStateException(command.getAction() + " is not a portfolio's command");
                });
    }

    private static Controls.Job done(Outcome outcome) {
        return log -> () -> outcome;
    }
}
