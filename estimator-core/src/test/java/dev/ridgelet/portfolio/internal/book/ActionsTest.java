package dev.ridgelet.portfolio.internal.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.portfolio.Instrument;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ActionsTest {
    private static final LocalDate MONDAY = LocalDate.of(2024, 3, 4);
    private static final LocalDate TUESDAY = MONDAY.plusDays(1);

    private final Actions actions = new Actions(Map.of(
            "US",
            List.of(
                    Adjustment.rename(MONDAY, "A", "B"),
                    Adjustment.rename(MONDAY, "B", "A"),
                    new Adjustment(MONDAY, "B", Kind.SPLIT, 0.1, ""),
                    new Adjustment(MONDAY, "B", Kind.DIVIDEND, 50, ""),
                    Adjustment.rename(TUESDAY, "B", "C"),
                    new Adjustment(TUESDAY, "A", Kind.DELISTING, -0.25, ""))));

    private static Instrument us(String name) {
        return new Instrument("US", name);
    }

    @Test
    void shareGoesThroughASwapOfNamesASplitAndADividend() {
        Fate fate = actions.fateOf(us("A"), MONDAY.minusDays(3), TUESDAY);

        assertThat(fate.instrument()).isEqualTo(us("C"));
        assertThat(fate.quantity(12_000)).isEqualTo(1200);
        assertThat(fate.price(100)).isCloseTo(950, within(1e-9));
        assertThat(fate.proceeds(100)).isEqualTo(5);
        assertThat(actions.formerNames(TUESDAY)).containsEntry(us("C"), us("A"));
    }

    @Test
    void onlyTheActionsBetweenTheTwoDatesCount() {
        assertThat(actions.fateOf(us("B"), MONDAY, TUESDAY))
                .isEqualTo(new Fate(us("C"), 1, 0, OptionalDouble.empty(), List.of()));
        assertThat(actions.fateOf(us("B"), MONDAY.minusDays(3), MONDAY).isDelisted())
                .isFalse();
        assertThat(actions.fateOf(us("B"), MONDAY.minusDays(3), TUESDAY).proceeds(100))
                .isEqualTo(75);
        assertThat(actions.fateOf(new Instrument("JP", "A"), MONDAY.minusDays(3), TUESDAY)
                        .instrument()
                        .name())
                .isEqualTo("A");
    }
}
