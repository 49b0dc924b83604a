package dev.ridgelet.app.study;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.report.Page.Section;
import dev.ridgelet.app.report.Table;
import dev.ridgelet.app.results.Statistics;
import dev.ridgelet.estimator.Estimator;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.estimator.ReturnWindow;
import dev.ridgelet.estimator.RiskModel;
import dev.ridgelet.simulation.Population;
import dev.ridgelet.simulation.Population.Tails;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The paper's Tables 1 to 4: relative risk by setting, distribution, T and N. */
public final class RiskTables implements Study {
    private static final List<Integer> DAYS = List.of(22, 44, 63);
    private static final List<Integer> INSTRUMENTS = List.of(400, 600, 800, 1000);
    private static final List<String> ESTIMATORS =
            List.of("ridgelet1", "ridgelet2", "linear-shrinkage", "factor-nonlinear-shrinkage", "equal-weight");
    private static final List<String> HEADINGS = List.of("#Ridgelet1", "#Ridgelet2", "#Linear", "#Nonlinear", "#Equal");
    /** The separate sample from which Ridgelet2 takes its Ω̂. */
    private static final int SAMPLE_DAYS = 63;

    private record Design(int table, int setting, Tails tails) {
        String title() {
            return "Table " + table + ": Setting " + setting + ", " + (tails == Tails.GAUSSIAN ? "Gaussian" : "t5")
                    + " draws";
        }
    }

    private static final List<Design> DESIGNS = List.of(
            new Design(1, 1, Tails.GAUSSIAN),
            new Design(2, 2, Tails.GAUSSIAN),
            new Design(3, 1, Tails.T5),
            new Design(4, 2, Tails.T5));

    private record Cell(Design design, int days, int instruments, String estimator, double mean, double deviation) {}

    private final Experiment experiment;
    private final List<Cell> cells = new ArrayList<>();

    public RiskTables(Experiment experiment) {
        this.experiment = experiment;
        List<Population> populations = List.of(experiment.population(1), experiment.population(2));
        List<Function<RandomGenerator, double[]>> trials = new ArrayList<>();
        for (Design design : DESIGNS) {
            INSTRUMENTS.forEach(
                    n -> trials.add(trial(populations.get(design.setting - 1).first(n), design.tails)));
        }
        Iterator<double[][]> results = experiment.repeat(trials).iterator();
        for (Design design : DESIGNS) {
            for (int n : INSTRUMENTS) {
                Iterator<double[]> risks = Arrays.asList(results.next()).iterator();
                DAYS.forEach(days -> ESTIMATORS.forEach(name -> {
                    double[] values = risks.next();
                    cells.add(new Cell(design, days, n, name, Statistics.mean(values), Statistics.deviation(values)));
                }));
            }
        }
        cells.sort(Comparator.<Cell>comparingInt(cell -> cell.design.table).thenComparingInt(Cell::days));
    }

    private static Function<RandomGenerator, double[]> trial(Population population, Tails tails) {
        double least = population.leastVariance();
        return random -> {
            Estimator ridgelet2 =
                    Estimators.ridgelet(RiskModel.poet(ReturnWindow.of(population.draw(SAMPLE_DAYS, tails, random))));
            double[][] returns = population.draw(Collections.max(DAYS), tails, random);
            return DAYS.stream()
                    .map(days -> ReturnWindow.of(Arrays.copyOf(returns, days)))
                    .flatMap(window -> ESTIMATORS.stream()
                            .map(name ->
                                    (name.equals("ridgelet2") ? ridgelet2 : Estimators.named(name)).weights(window)))
                    .mapToDouble(weights -> Math.sqrt(population.variance(weights) / least) - 1)
                    .toArray();
        };
    }

    @Override
    public void writeCsv(CsvOutput out) {
        out.table(cells)
                .column("table", cell -> cell.design.table)
                .column("setting", cell -> cell.design.setting)
                .column("draws", cell -> cell.design.tails.name().toLowerCase(Locale.ROOT))
                .column("window", Cell::days)
                .column("instruments", Cell::instruments)
                .column("estimator", Cell::estimator)
                .column("mean_relative_risk", Cell::mean)
                .column("sd_relative_risk", Cell::deviation)
                .write();
    }

    @Override
    public List<Table<?>> summary() {
        return DESIGNS.stream().<Table<?>>map(this::table).toList();
    }

    private Table<?> table(Design design) {
        List<Cell> own =
                cells.stream().filter(cell -> cell.design.equals(design)).toList();
        int width = ESTIMATORS.size();
        var table = Table.wide(
                        design.title(),
                        IntStream.range(0, own.size() / width).mapToObj(k -> own.subList(k * width, (k + 1) * width)))
                .column("#T", row -> row.get(0).days)
                .column("#N", row -> row.get(0).instruments);
        IntStream.range(0, width).forEach(k -> table.column(HEADINGS.get(k), row -> text(row.get(k), row)));
        return table;
    }

    private static Object text(Cell cell, List<Cell> row) {
        String text = Figures.format("%.3f", cell.mean)
                + (cell.deviation > 1e-9 ? Figures.format(" (%.3f)", cell.deviation) : "");
        return cell.equals(Collections.min(row, Comparator.comparingDouble(Cell::mean)))
                ? new Table.Strong(text)
                : text;
    }

    @Override
    public Page page() {
        Section section = Section.of("Relative risk")
                .noted(
                        "Mean and standard deviation of the portfolio's true volatility over the least possible, less 1."
                                + " The lowest mean is in bold. Setting 1 has equal, uncorrelated residuals; Setting 2 has a sparse residual covariance.");
        summary().forEach(section::with);
        return new Page("Ridgelet against the benchmarks", experiment.subtitle(), List.of(section));
    }
}
