package dev.ridgelet.app.study;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.report.Chart;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.report.Table;
import dev.ridgelet.estimator.PrincipalComponents;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.internal.Phrases;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The leading eigenvalues' shares of a panel's variance, and the number of factors that Ridgelet2 would take. */
public final class Scree implements Study {
    private static final int SHOWN = 20;

    private final String subtitle;
    private final double[] shares;
    private final int factors;

    public Scree(String source, ReturnWindow window) {
        PrincipalComponents components = PrincipalComponents.of(window);
        shares = components.varianceShares();
        factors = components.factorCount();
        subtitle = source + ": the " + Phrases.count(window.instruments(), "instrument") + " with returns on all "
                + Phrases.count(window.days(), "day") + ".";
    }

    private double ratio(int k) {
        return k + 1 < shares.length ? shares[k] / shares[k + 1] : Double.NaN;
    }

    @Override
    public void writeCsv(CsvOutput out) {
        out.row("component", "share", "ratio_to_next", "is_factor");
        IntStream.range(0, shares.length).forEach(k -> out.row(k + 1, shares[k], ratio(k), k < factors));
    }

    @Override
    public List<Table<?>> summary() {
        Stream<Integer> shown =
                IntStream.range(0, Math.min(SHOWN / 2, shares.length)).boxed();
        return List.of(Table.narrow("Factors chosen: " + factors, shown)
                .noted("The count is where the ratio is largest, among the first eight.")
                .column("#Component", k -> k + 1)
                .column("#Share", k -> Figures.percent(shares[k]))
                .column(
                        "#Ratio to next",
                        k -> k + 1 == factors ? new Table.Strong(Figures.times(ratio(k))) : Figures.times(ratio(k))));
    }

    @Override
    public Page page() {
        List<Double> shown = Arrays.stream(shares).limit(SHOWN).boxed().toList();
        return new Page(
                "Scree plot",
                subtitle,
                List.of(Section.of("Eigenvalues")
                        .with(Chart.against(
                                        "Component",
                                        "Share of variance",
                                        "Of the uncentred sample covariance.",
                                        Chart.Unit.PERCENT)
                                .marked(
                                        "share",
                                        IntStream.rangeClosed(1, shown.size())
                                                .boxed()
                                                .toList(),
                                        shown))
                        .with(summary().get(0))));
    }
}
