package dev.ridgelet.estimator.internal.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class QuickTanhTest {
    @Test
    void agreesWithTheLibraryOnBothSidesOfItsSwitch() {
        new Random(1)
                .doubles(10_000, -3, 3)
                .forEach(x -> assertThat(AdaptiveFactor.tanh(x)).isCloseTo(StrictMath.tanh(x), within(1e-15)));
    }
}
