package dev.ridgelet.estimator.internal.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QuickTanhTest {
    @Test
    void agreesWithTheLibraryOnBothSidesOfItsSwitch() {
        double[] day = new Random(1).doubles(10_000, -15, 15).toArray();

        assertThat(AdaptiveFactor.clip(day))
                .containsExactly(
                        Arrays.stream(day).map(x -> 5 * StrictMath.tanh(x / 5)).toArray(), within(5e-15));
    }
}
