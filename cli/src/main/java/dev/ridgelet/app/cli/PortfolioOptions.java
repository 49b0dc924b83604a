package dev.ridgelet.app.cli;

import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Eligibility;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Schedule;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Spec.Target;

/** The settings of a portfolio, as flags. */
final class PortfolioOptions {

    @Spec(Target.SELF)
    @SuppressWarnings("NullAway.Init") // picocli fills it.
    private CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--estimator",
            split = ",",
            paramLabel = "NAME",
            completionCandidates = EstimatorNames.class,
            description = "Default: ridgelet2. One or more of: ${COMPLETION-CANDIDATES}.")
    private List<String> estimators = new ArrayList<>();

    @Option(
            names = "--window",
            split = ",",
            paramLabel = "DAYS",
            description = "Trading days to estimate from. Default: 22. Each estimator and window is one portfolio.")
    private List<Integer> windows = new ArrayList<>();

    @Option(
            names = "--schedule",
            paramLabel = "WHEN",
            description = "daily, weekly, monthly (the default) or quarterly.")
    private Schedule schedule = Schedule.MONTHLY;

    @Option(
            names = "--cost-bps",
            paramLabel = "BPS",
            description = "The cost of trading, in basis points of the value traded.")
    private double costBps;

    @Option(names = "--max-weight", paramLabel = "W", description = "The largest absolute weight: 0.05 is 5%%.")
    private Optional<Double> maxWeight = Optional.empty();

    @Option(
            names = "--min-weight",
            paramLabel = "W",
            description = "The lowest signed weight: -0.02 allows shorts of up to 2%%.")
    private Optional<Double> minWeight = Optional.empty();

    @Option(names = "--long-only", description = "No shorts.")
    private boolean longOnly;

    @Option(names = "--max-gross", paramLabel = "G", description = "The largest sum of absolute weights.")
    private Optional<Double> maxGross = Optional.empty();

    @Option(
            names = "--max-turnover",
            paramLabel = "U",
            description = "The largest sum of absolute trades at a rebalance.")
    private Optional<Double> maxTurnover = Optional.empty();

    @Option(
            names = "--instrument-bounds",
            paramLabel = "NAME=MIN:MAX",
            description = "One instrument's own bounds. Either end may be blank. Repeatable.")
    private List<String> instrumentBounds = new ArrayList<>();

    @Option(
            names = "--market-bounds",
            paramLabel = "NAME=MIN:MAX",
            description = "Bounds on the net weight in a market. Repeatable.")
    private List<String> marketBounds = new ArrayList<>();

    @Option(
            names = "--sector-bounds",
            paramLabel = "NAME=MIN:MAX",
            description = "Bounds on the net weight in a sector. Repeatable.")
    private List<String> sectorBounds = new ArrayList<>();

    @Option(
            names = "--largest",
            paramLabel = "N",
            description = "Keep the N eligible instruments with the greatest market capitalisation.")
    private Optional<Integer> largest = Optional.empty();

    @Option(names = "--include", split = ",", paramLabel = "NAME", description = "Hold only these instruments.")
    private List<String> include = new ArrayList<>();

    @Option(names = "--exclude", split = ",", paramLabel = "NAME", description = "Never hold these instruments.")
    private List<String> exclude = new ArrayList<>();

    @Option(
            names = "--lead-coverage",
            paramLabel = "SHARE",
            description = "The share of the window on which an instrument needs returns. Default: 1.")
    private Optional<Double> leadCoverage = Optional.empty();

    @Option(
            names = "--follower-coverage",
            paramLabel = "SHARE",
            description = "The same in a follower market. Default: 0.75.")
    private Optional<Double> followerCoverage = Optional.empty();

    @Option(
            names = "--max-silent-days",
            paramLabel = "N",
            description = "Leave out an instrument that has missed more than N of its market's latest days.")
    private Optional<Integer> maxSilentDays = Optional.empty();

    @Option(
            names = "--max-exit",
            paramLabel = "SHARE",
            description =
                    "Skip a rebalance in which missing or stale data would close more than this share of the book.")
    private Optional<Double> maxExit = Optional.empty();

    /** The first of these flags that the user gave. */
    Optional<String> firstGiven() {
        return spec.options().stream()
                .filter(option -> !option.originalStringValues().isEmpty())
                .map(OptionSpec::longestName)
                .findFirst();
    }

    /** One portfolio for each estimator and window. */
    List<Mandate> mandates(List<String> markets, List<String> defaultEstimators) {
        return Main.checked(() -> {
            List<Mandate> mandates = new ArrayList<>();
            for (int window : new LinkedHashSet<>(windows.isEmpty() ? List.of(22) : windows)) {
                for (String name : new LinkedHashSet<>(estimators.isEmpty() ? defaultEstimators : estimators)) {
                    Estimator estimator = Estimators.named(name);
                    mandates.add(Mandate.of(name + "-" + window, markets)
                            .withEstimator(estimator)
                            .withWindow(window)
                            .withSchedule(schedule)
                            .withCostBps(costBps)
                            .withEligibility(eligibility())
                            .withLimits(limits()));
                }
            }
            return mandates;
        });
    }

    /** Every instrument that the lists name. */
    List<String> listedInstruments() {
        return Stream.concat(include.stream(), exclude.stream()).toList();
    }

    private Eligibility eligibility() {
        Eligibility rules = Eligibility.DEFAULT.withExcluded(exclude);
        rules = include.isEmpty() ? rules : rules.withIncluded(include);
        rules = largest.map(rules::withLargest).orElse(rules);
        rules = leadCoverage.map(rules::withLeadCoverage).orElse(rules);
        rules = maxSilentDays.map(rules::withMaxSilentDays).orElse(rules);
        rules = maxExit.map(rules::withMaxExit).orElse(rules);
        return followerCoverage.map(rules::withFollowerCoverage).orElse(rules);
    }

    private Limits limits() {
        Limits limits = longOnly ? Limits.NONE.withLongOnly() : Limits.NONE;
        limits = maxWeight.map(limits::withMaxWeight).orElse(limits);
        limits = minWeight.map(limits::withMinWeight).orElse(limits);
        limits = maxGross.map(limits::withMaxGross).orElse(limits);
        limits = maxTurnover.map(limits::withMaxTurnover).orElse(limits);
        for (Range range : Range.all("--instrument-bounds", instrumentBounds)) {
            limits = limits.withInstrument(range.name, range.min, range.max);
        }
        for (Range range : Range.all("--market-bounds", marketBounds)) {
            limits = limits.withMarket(range.name, range.min, range.max);
        }
        for (Range range : Range.all("--sector-bounds", sectorBounds)) {
            limits = limits.withSector(range.name, range.min, range.max);
        }
        return limits;
    }

    private record Range(String name, double min, double max) {
        private static final String NUMBER = "([+-]?(?:\\d+\\.?\\d*|\\.\\d+))?";
        private static final Pattern FORM = Pattern.compile("(.+)=" + NUMBER + ":" + NUMBER);

        static List<Range> all(String flag, List<String> texts) {
            return texts.stream()
                    .map(text -> {
                        Matcher m = FORM.matcher(text);
                        if (!m.matches()) {
                            throw new BadInputException(flag + " must look like NAME=-0.1:0.3 or NAME=:0.3; found "
                                    + BadInputException.quote(text));
                        }
                        return new Range(
                                m.group(1),
                                m.group(2) == null ? Double.NEGATIVE_INFINITY : Double.parseDouble(m.group(2)),
                                m.group(3) == null ? Double.POSITIVE_INFINITY : Double.parseDouble(m.group(3)));
                    })
                    .toList();
        }
    }

    static final class EstimatorNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Estimators.names().iterator();
        }
    }
}
