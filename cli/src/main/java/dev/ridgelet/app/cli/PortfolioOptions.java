package dev.ridgelet.app.cli;

import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;

/** The settings of a portfolio, as flags. */
final class PortfolioOptions {
    private static final List<Setting<?>> FLAGS = PortfolioSettings.all().stream()
            .filter(setting -> !setting.isServiceOnly())
            .toList();

    @Mixin
    private SettingFlags flags = SettingFlags.of(FLAGS, PortfolioSettings.METHOD::contains);

    /** The first of these flags that the user gave. */
    Optional<String> firstGiven() {
        return flags.firstGiven();
    }

    /**
     * One portfolio for each estimator and window.
     *
     * @param estimators those to use if the flags name none
     */
    List<Mandate> mandates(List<String> markets, List<Estimator> estimators) {
        List<Mandate> mandates = new ArrayList<>();
        for (int window : givenOr(PortfolioSettings.WINDOW, List.of(PortfolioSettings.WINDOW.byDefault()))) {
            for (Estimator estimator : givenOr(PortfolioSettings.ESTIMATOR, estimators)) {
                mandates.add(Main.checked(() -> withTheRest(Mandate.of(estimator.name() + "-" + window, markets)
                        .withEstimator(estimator)
                        .withWindow(window))));
            }
        }
        return mandates;
    }

    private <T> List<T> givenOr(Setting<T> setting, List<T> otherwise) {
        List<T> given = flags.given(setting);
        return given.isEmpty() ? otherwise : given;
    }

    private Mandate withTheRest(Mandate method) {
        Mandate mandate = method;
        for (Setting<?> setting : FLAGS) {
            mandate = PortfolioSettings.METHOD.contains(setting) ? mandate : with(mandate, setting);
        }
        return mandate;
    }

    private <T> Mandate with(Mandate mandate, Setting<T> setting) {
        return flags.given(setting).stream()
                .findFirst()
                .map(value -> mandate.with(setting, value))
                .orElse(mandate);
    }
}
