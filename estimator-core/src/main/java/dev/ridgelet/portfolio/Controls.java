package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** What an operator can do to a portfolio. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class Controls {
    public interface Job {
        Supplier<Outcome> estimate(BiConsumer<String, Throwable> log);

        static Job refused(String message) {
            return log -> () -> Outcome.refused(message);
        }
    }

    private final Portfolio portfolio;
    private final dev.ridgelet.portfolio.internal.controls.Controls own;

    public Controls(Portfolio portfolio, BiFunction<Portfolio, DueRebalance, Supplier<Decision>> deciders) {
        this.portfolio = portfolio;
        own = new dev.ridgelet.portfolio.internal.controls.Controls(
                portfolio.own, due -> deciders.apply(portfolio, new DueRebalance(due)));
    }

    public boolean isPaused() {
        return portfolio.own.isPaused();
    }

    public Optional<String> proposal() {
        return portfolio.own.publications().proposal();
    }

    public Map<Instrument, Restriction> restrictions() {
        return Collections.unmodifiableMap(portfolio.own.restrictions().rules());
    }

    public Outcome pause() {
        return own.pause();
    }

    public Outcome resume() {
        return own.resume();
    }

    public Outcome restrict(String instrument, Restriction rule) {
        return own.restrict(instrument, rule);
    }

    public Outcome lift(String instrument) {
        return own.lift(instrument);
    }

    public Outcome reject(String id) {
        return own.reject(id);
    }

    public Job rebalance() {
        return own.rebalance()::estimate;
    }

    public Job preview() {
        return own.preview()::estimate;
    }

    public Job approve(String id) {
        return own.approve(id)::estimate;
    }

    public Job explain(String id, Optional<String> instrument) {
        return own.explain(id, instrument)::estimate;
    }
}
