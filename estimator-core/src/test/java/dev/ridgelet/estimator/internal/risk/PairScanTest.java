package dev.ridgelet.estimator.internal.risk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.estimator.internal.linalg.Kernel;
import dev.ridgelet.estimator.internal.linalg.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PairScanTest {
    @ParameterizedTest
    @EnumSource
    void scanFindsExactlyThePairsOfADoubleLoop(Kernels kind) {
        Kernel kernel = kind.create();
        Random random = new Random(2);
        for (int trial = 0; trial < 20; trial++) {
            double[][] u = Kernels.gaussian(8 + random.nextInt(70), 3 + random.nextInt(150), random);
            // Heavy tails, scales far outside a float's range for squares, and a column of zeros.
            for (double[] day : u) {
                Arrays.setAll(day, i -> i == 2 ? 0 : Math.pow(day[i], 3) * Math.pow(10, i % 40 - 30));
            }
            // The level is a pair's own ratio, so that one pair lies right on the threshold.
            double level = Math.abs(moments(u, 1, 0)[0]) / moments(u, 1, 0)[1];
            List<String> expected = new ArrayList<>();
            for (int i = 0; i < u[0].length; i++) {
                for (int j = 0; j < i; j++) {
                    double[] m = moments(u, i, j);
                    if (m[0] != 0 && Math.abs(m[0]) >= level * m[1]) {
                        expected.add(i + " " + j + " " + m[0] + " " + m[1]);
                    }
                }
            }
            ResidualPairs pairs = new ResidualPairs();

            new PairScan(kernel, u).addPairs(0, u[0].length, level, pairs);

            assertThat(IntStream.range(0, pairs.size())
                            .mapToObj(k -> pairs.first(k) + " " + pairs.second(k) + " " + pairs.sigma(k) + " "
                                    + pairs.rootTheta(k))
                            .toList())
                    .isEqualTo(expected);
        }
    }

    private static double[] moments(double[][] u, int i, int j) {
        double sigma = Arrays.stream(u).mapToDouble(day -> day[i] * day[j]).reduce(0, Double::sum) / u.length;
        double square = Arrays.stream(u)
                        .mapToDouble(day -> day[i] * day[j])
                        .map(p -> p * p)
                        .reduce(0, Double::sum)
                / u.length;
        return new double[] {sigma, Math.sqrt(Math.max(square - sigma * sigma, 0))};
    }
}
