package dev.ridgelet.app.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ConfigurationFile;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WarmUpTest {
    /** A failure would show only as a slow first rebalance. */
    @Test
    void getsAsFarAsWeights() {
        Configuration configuration = ConfigurationFile.parse(
                "test", "portfolios: {p: {markets: [US], window: 10, max-weight: 0.05, approval: required}}", Map.of());

        assertThat(WarmUp.run(configuration, Duration.ofMinutes(1))).isGreaterThan(200);
    }
}
