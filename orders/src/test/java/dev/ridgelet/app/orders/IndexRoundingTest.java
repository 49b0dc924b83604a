package dev.ridgelet.app.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.events.BookWeight;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.limits.Rule;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexRoundingTest {
    @TempDir
    Path folder;

    @Test
    void wholeSharesLeaveNoDustAndNoHoldingTooMany() throws IOException {
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            Scene scene = new Scene(folder);
            scene.settings.putAll(Map.of("min-holding", "0.02", "max-holdings", "12"));
            scene.cashBuffer = seed % 2 * 0.01;
            IntStream.range(0, 12).forEach(i -> scene.closes.put("N" + i, random.nextDouble(1, 400)));
            Plan plan = scene.weights(IntStream.range(0, 12)
                            .mapToObj(i -> Scene.position("N" + i, i < 10 ? 0.02 : 0.4, 0))
                            .toArray(TargetPosition[]::new))
                    .plan();

            assertThat(IntStream.range(0, 12).mapToDouble(plan::weightAfter))
                    .as("seed %d", seed)
                    .allMatch(weight -> weight > 0.02 - 1e-9);
            assertThat(plan.cashLeft()).isNotNegative();
        }
    }

    private static double[] rounded(Rule rule, double[] goals, Leg... legs) {
        Line line = Line.stranger(Instrument.bare("ANY"), BigDecimal.ZERO, null);
        List<Line> lines = Arrays.stream(goals)
                .mapToObj(goal -> line.plus(BigDecimal.ZERO, new BookWeight(goal, goal, 0.0, 0.0, null)))
                .toList();
        long[] lots = Rounding.of(List.of(legs), Bound.onWeights(List.of(rule), lines, List.of(legs), 0));
        return IntStream.range(0, legs.length)
                .mapToDouble(i -> legs[i].weightAfter(lots[i]))
                .toArray();
    }

    @Test
    void exposureOfAnyScaleTurnsARoundingAround() {
        Rule carbon = Rule.over("carbon", Rule.Kind.EXPOSURE, List.of(1e9, 0.0), new Range(Range.OPEN.min(), 0.48e9));

        assertThat(rounded(
                        carbon,
                        new double[] {0.48, 0.48},
                        new Leg(0, 0.48, 0.1, 5, 1, 0),
                        new Leg(0, 0.48, 0.1, 5, 1, 0)))
                .containsExactly(0.4, 0.5);
    }

    @Test
    void holdingThatCannotBeClosedTakesThePlaceOfTheSmallestPurchase() {
        Rule most = Rule.atMost("most", Rule.Kind.HOLDINGS, 3, 2);

        assertThat(rounded(
                        most,
                        new double[] {0, 0.1, 0.5},
                        Leg.frozen(0.001),
                        new Leg(0, 0.1, 0.1, 1, 1, 0),
                        new Leg(0, 0.5, 0.1, 5, 1, 0)))
                .containsExactly(0.001, 0, 0.5);
    }
}
