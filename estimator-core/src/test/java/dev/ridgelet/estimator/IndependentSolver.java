package dev.ridgelet.estimator;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.solver.QuadraticForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** The same problems, stated densely for ojAlgo. It shares nothing with the solver under test. */
final class IndependentSolver {

    static {
        System.setProperty("shut.up.ojAlgo", "true");
    }

    private final RandomProblem problem;
    private final ExpressionsBasedModel model = new ExpressionsBasedModel();
    private final List<Variable> weights = new ArrayList<>();

    /** Only the listed instruments may move; the others stay at their given weights. */
    private IndependentSolver(RandomProblem problem, double[] given, int[] movable) {
        this.problem = problem;
        for (int i = 0; i < problem.n; i++) {
            Variable weight = model.addVariable();
            weights.add(
                    Arrays.binarySearch(movable, i) >= 0
                            ? weight.lower(Math.max(problem.lower, -100)).upper(Math.min(problem.upper, 100))
                            : weight.level(given[i]));
        }
        Expression budget = model.addExpression().level(1);
        weights.forEach(weight -> budget.set(weight, 1));
        for (int group = 0; group < 3; group++) {
            if (Double.isFinite(problem.groupMin[group])) {
                Expression net =
                        model.addExpression().lower(problem.groupMin[group]).upper(problem.groupMax[group]);
                IntStream.iterate(group, i -> i < problem.n, i -> i + 3).forEach(i -> net.set(weights.get(i), 1));
            }
        }
        boundDistance(new double[problem.n], problem.gross, given, movable);
        boundDistance(problem.held, problem.turnover, given, movable);
    }

    private void boundDistance(double[] from, double most, double[] given, int[] movable) {
        if (Double.isFinite(most)) {
            double fixed = IntStream.range(0, problem.n)
                    .filter(i -> Arrays.binarySearch(movable, i) < 0)
                    .mapToDouble(i -> Math.abs(given[i] - from[i]))
                    .sum();
            Expression total = model.addExpression().upper(most - fixed);
            for (int i : movable) {
                total.set(distance(i, from[i]), 1);
            }
        }
    }

    /** The least turnover that meets the other constraints, as a linear program. */
    static double leastTurnover(RandomProblem problem) {
        problem.turnover = RandomProblem.NONE;
        IndependentSolver solver = new IndependentSolver(
                problem, problem.held, IntStream.range(0, problem.n).toArray());
        IntStream.range(0, problem.n)
                .forEach(i -> solver.distance(i, problem.held[i]).weight(1));
        return solver.model.minimise().getValue();
    }

    private Variable distance(int i, double from) {
        Variable distance = model.addVariable().lower(0);
        model.addExpression().lower(-from).set(distance, 1).set(weights.get(i), -1);
        model.addExpression().lower(from).set(distance, 1).set(weights.get(i), 1);
        return distance;
    }

    /** The dense matrix of a form. */
    static double[][] matrix(QuadraticForm form, int n) {
        return Matrices.ofRows(n, i -> {
            double[] row = form.omega().times(Vectors.of(n, j -> i == j ? 1 : 0));
            Arrays.stream(form.x()).forEach(day -> Vectors.addTo(row, day[i] / form.delta(), day));
            return row;
        });
    }

    /** The form's value, from its parts: the dense matrix would lose the small term to rounding. */
    static double value(QuadraticForm form, double[] w) {
        double[] returns = Matrices.times(form.x(), w);
        return Vectors.dot(w, form.omega().times(w)) + Vectors.dot(returns, returns) / form.delta();
    }

    static double[] minimise(RandomProblem problem, QuadraticForm form) {
        return minimise(
                problem,
                form,
                new double[problem.n],
                IntStream.range(0, problem.n).toArray());
    }

    static double[] minimise(RandomProblem problem, QuadraticForm form, double[] given, int[] movable) {
        return new IndependentSolver(problem, given, movable).minimise(form, given, movable);
    }

    /** ojAlgo's answer for each way of making every weight short, 0 or long. The best that meets the limits is the exact minimum. */
    static Stream<double[]> minimiseEachWay(RandomProblem problem, QuadraticForm form) {
        int ways = problem.lower < 0 ? 3 : 2;
        int[] all = IntStream.range(0, problem.n).toArray();
        return IntStream.range(0, (int) Math.pow(ways, problem.n))
                .mapToObj(code -> IntStream.of(all)
                        .map(i -> code / (int) Math.pow(ways, i) % ways)
                        .toArray())
                .filter(sides -> IntStream.of(sides).filter(side -> side > 0).count() <= problem.most
                        && IntStream.of(sides).filter(side -> side == 1).count() * problem.upper >= 1
                        && (problem.least <= -problem.lower
                                || IntStream.of(sides).allMatch(side -> side < 2)))
                .map(sides -> {
                    IndependentSolver solver = new IndependentSolver(problem, new double[problem.n], all);
                    solver.model.options.iterations_abort = 200;
                    for (int i : all) {
                        solver.weights
                                .get(i)
                                .lower(new double[] {0, problem.least, problem.lower}[sides[i]])
                                .upper(new double[] {0, problem.upper, -problem.least}[sides[i]]);
                    }
                    return solver.minimise(form, new double[problem.n], all);
                });
    }

    private double[] minimise(QuadraticForm form, double[] given, int[] movable) {
        double[][] matrix = matrix(form, problem.n);
        double[] fixed = Vectors.of(problem.n, i -> Arrays.binarySearch(movable, i) >= 0 ? 0 : given[i]);
        double scale = 1 / matrix[0][0];
        Expression objective = model.addExpression().weight(1);
        for (int i : movable) {
            objective.set(weights.get(i), 2 * scale * Vectors.dot(matrix[i], fixed));
            for (int j : movable) {
                objective.set(weights.get(i), weights.get(j), scale * matrix[i][j]);
            }
        }
        for (int i = 0; problem.hurdle > 0 && i < movable.length; i++) {
            distance(movable[i], problem.held[movable[i]]).weight(scale * problem.hurdle * value(form, problem.held));
        }
        Optimisation.Result result = model.minimise();
        return Vectors.of(problem.n, result::doubleValue);
    }
}
