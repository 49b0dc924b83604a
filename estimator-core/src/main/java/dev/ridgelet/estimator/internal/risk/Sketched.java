package dev.ridgelet.estimator.internal.risk;

import dev.ridgelet.estimator.internal.linalg.Reduction;
import java.util.Optional;

/** An Ω together with its {@link Target#sketch}. */
record Sketched(Target whole, Target rough) implements Target {
    @Override
    public Optional<Target> sketch() {
        return Optional.of(rough);
    }

    @Override
    public double[][] solve(double[][] rows) {
        return whole.solve(rows);
    }

    @Override
    public Reduction reducedTo(double[][] rows) {
        return whole.reducedTo(rows);
    }

    @Override
    public double[] times(double[] v) {
        return whole.times(v);
    }

    @Override
    public Target restrictedTo(int[] instruments) {
        return whole.restrictedTo(instruments);
    }

    @Override
    public double[] separablePart() {
        return whole.separablePart();
    }
}
