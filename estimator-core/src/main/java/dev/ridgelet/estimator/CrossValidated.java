package dev.ridgelet.estimator;

import java.util.List;
import java.util.function.Function;

/** An estimator whose risk forecast is its own loss on held-out days. */
record CrossValidated(String name, int historyDays, Function<ReturnWindow, Fit> method) implements Estimator {

    @Override
    public Estimate estimate(ReturnWindow window) {
        Fit fit = method.apply(window);
        List<Fold> folds = Fold.split(window);
        double loss = 0;
        for (int k = 0; k < folds.size(); k++) {
            loss += folds.get(k).loss(fit.byFold().get(k).weights());
        }
        return Estimate.of(fit.whole().weights(), loss / window.days(), fit.diagnostics());
    }

    @Override
    public String toString() {
        return name;
    }
}
