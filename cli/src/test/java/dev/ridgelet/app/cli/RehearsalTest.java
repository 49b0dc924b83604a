package dev.ridgelet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RehearsalTest {
    /** A failure would show only as a slower start. */
    @Test
    void getsAsFarAsWeightsUnderLimits() {
        assertThat(Rehearsal.report(Rehearsal.run())).contains("Largest", "SIM0", "max-gross");
    }
}
