package dev.ridgelet.app.cli;

import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;

/** The settings of a portfolio, as flags. Any that takes one value can be given several, to compare them. */
final class PortfolioOptions {
    private static final List<Setting<?>> FLAGS = PortfolioSettings.all().stream()
            .filter(setting -> !setting.isServiceOnly())
            .toList();

    @Mixin
    private SettingFlags flags = SettingFlags.of(FLAGS, setting -> setting.form() == Setting.Form.SINGLE);

    /** A value for one setting. Its label tells portfolios apart, and is empty if they all share the value. */
    private record Choice(String label, UnaryOperator<Mandate> change) {}

    /** The first of the flags that the user gave. */
    Optional<String> firstGiven() {
        return firstGiven(FLAGS);
    }

    Optional<String> firstGiven(List<Setting<?>> among) {
        return among.stream()
                .filter(setting -> !flags.given(setting).isEmpty())
                .map(setting -> "--" + setting.name())
                .findFirst();
    }

    /**
     * One portfolio for each combination of the values. One that an estimator refuses is left out with a remark, as long as
     * each value that the user gave is still used.
     *
     * @param estimators those to use if the flags name none
     */
    List<Mandate> mandates(List<String> markets, List<Estimator> estimators, Consumer<String> remarks) {
        List<Mandate> mandates = new ArrayList<>();
        Map<String, String> refusals = new LinkedHashMap<>();
        List<List<Choice>> combinations = combinations();
        Set<Object> unused = new HashSet<>(flags.given(PortfolioSettings.ESTIMATOR));
        combinations.forEach(unused::addAll);
        for (int window : givenOr(PortfolioSettings.WINDOW, List.of(PortfolioSettings.WINDOW.byDefault()))) {
            for (Estimator estimator : givenOr(PortfolioSettings.ESTIMATOR, estimators)) {
                for (List<Choice> choices : combinations) {
                    String method = estimator.name() + "-" + window;
                    String named = method + choices.stream().map(Choice::label).collect(Collectors.joining());
                    String id = named.length() <= Bounds.NAME_BYTES ? named : method + "-" + (mandates.size() + 1);
                    try {
                        Mandate mandate =
                                Mandate.of(id, markets).withEstimator(estimator).withWindow(window);
                        for (Choice choice : choices) {
                            mandate = choice.change.apply(mandate);
                        }
                        mandates.add(mandate);
                        unused.remove(estimator);
                        choices.forEach(unused::remove);
                    } catch (IllegalArgumentException e) {
                        refusals.put(named, String.valueOf(e.getMessage()));
                    }
                }
            }
        }
        if (!unused.isEmpty() || mandates.isEmpty()) {
            throw new BadInputException(refusals.values().iterator().next());
        }
        refusals.forEach((id, why) -> remarks.accept("Left out " + id + ": " + why + "."));
        return mandates;
    }

    private <T> List<T> givenOr(Setting<T> setting, List<T> otherwise) {
        List<T> given = flags.given(setting);
        return given.isEmpty() ? otherwise : given;
    }

    /** Of every setting that was given, but the estimator and the window. */
    private List<List<Choice>> combinations() {
        List<List<Choice>> combinations = List.of(List.of());
        for (Setting<?> setting : FLAGS) {
            List<Choice> choices = PortfolioSettings.METHOD.contains(setting) ? List.of() : choices(setting);
            if (!choices.isEmpty()) {
                combinations = combinations.stream()
                        .flatMap(before -> choices.stream()
                                .map(choice -> Stream.concat(before.stream(), Stream.of(choice))
                                        .toList()))
                        .toList();
            }
        }
        return combinations;
    }

    private <T> List<Choice> choices(Setting<T> setting) {
        List<T> values = flags.given(setting);
        return values.stream()
                .map(value -> new Choice(
                        values.size() > 1
                                ? "-" + setting.name() + "-"
                                        + setting.toTexts(value).get(0).replaceFirst("\\.0(?=$|E)", "")
                                : "",
                        mandate -> mandate.with(setting, value)))
                .toList();
    }
}
