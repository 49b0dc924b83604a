package dev.ridgelet.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.estimator.internal.linalg.Matrices;
import dev.ridgelet.estimator.internal.linalg.Vectors;
import dev.ridgelet.estimator.internal.risk.Target;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RiskModelTest {
    private static final int N = 40;
    private static final List<String> NAMES =
            IntStream.range(0, N).mapToObj(i -> "S" + i).toList();
    private static final double[][] RETURNS = Panels.paired(63, N, 1);
    private static final double[] VARIANCES = Vectors.of(N, i -> 1e-4 * (1 + i));
    private static final double[][] LOADINGS = {Vectors.of(N, i -> 0.001 * (i % 7)), Vectors.of(N, i -> 0.01)};

    private static ReturnWindow window(int[] columns) {
        return ReturnWindow.lastDaysOf(Matrices.columns(RETURNS, columns), 12)
                .withNames(Arrays.stream(columns).mapToObj(NAMES::get).toList());
    }

    static Stream<RiskModel> models() {
        return Stream.of(
                RiskModel.diagonal(VARIANCES),
                RiskModel.factors(LOADINGS, VARIANCES),
                RiskModel.of(Matrices.plusDiagonal(Matrices.columnGram(LOADINGS), VARIANCES)),
                RiskModel.poet(ReturnWindow.of(RETURNS)));
    }

    @ParameterizedTest
    @MethodSource("models")
    void namedModelFitsAnySubsetInAnyOrder(RiskModel model) {
        Target whole = model.targetFor(ReturnWindow.of(RETURNS));
        double[][] dense = Matrices.ofRows(N, i -> whole.times(Vectors.of(N, j -> i == j ? 1 : 0)));
        Random random = new Random(1);
        for (int trial = 0; trial < 20; trial++) {
            int[] columns = random.ints(0, N)
                    .distinct()
                    .limit(2 + random.nextInt(N - 1))
                    .toArray();
            ReturnWindow window = window(columns);

            assertThat(Estimators.ridgelet(model.withNames(NAMES)).weights(window))
                    .containsExactly(
                            Estimators.ridgelet(RiskModel.of(Matrices.principal(dense, columns)))
                                    .weights(window),
                            within(1e-9));
        }
    }

    @Test
    void changedUniverseOfTheSameSizeIsRefusedByName() {
        RiskModel model = RiskModel.poet(window(new int[] {0, 1, 2}).withMarkets(List.of("US", "US", "US")));

        assertThatThrownBy(() -> Estimators.ridgelet(model)
                        .estimate(window(new int[] {0, 2, 3}).withMarkets(List.of("US", "US", "US"))))
                .isInstanceOf(EstimationException.class)
                .hasMessage("the risk model lacks US:S3");
    }

    @Test
    void nameInTwoMarketsNeedsItsMarket() {
        ReturnWindow twins =
                window(new int[] {0, 1}).withNames(List.of("T", "T")).withMarkets(List.of("US", "CA"));
        RiskModel model = RiskModel.diagonal(new double[] {1e-4, 4e-4});

        assertThatThrownBy(() -> model.withNames(List.of("T", "X")).targetFor(twins))
                .hasMessageContaining("MARKET:NAME");
        assertThat(model.withNames(List.of("CA:T", "T")).targetFor(twins).separablePart())
                .containsExactly(4e-4, 1e-4);
    }

    @Test
    void namesMustBeOneEachAndOnBothSides() {
        RiskModel model = RiskModel.diagonal(new double[] {1e-4, 4e-4});

        assertThatThrownBy(() -> model.withNames(List.of("A"))).hasMessage("there are 1 names for 2 instruments");
        assertThatThrownBy(() -> model.withNames(List.of("A", "A"))).hasMessage("the name A is given twice");
        assertThatThrownBy(() -> model.withNames(List.of("A", "B")).targetFor(ReturnWindow.of(RETURNS)))
                .hasMessageContaining("the window has none");
    }
}
