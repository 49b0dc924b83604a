package dev.ridgelet.portfolio.internal.rebalance;

import static dev.ridgelet.portfolio.Desk.date;
import static dev.ridgelet.portfolio.Desk.position;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Rebalance;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReviewTest {
    private final Days days = new Days("US", 30, "2023-05-01", "2023-08-04");

    @Test
    void largeWeightAndNNearTRaiseWarnings() {
        Desk near = new Desk("window=28").send(days);
        Desk far = new Desk("window=10 estimator=equal-weight").send(days);

        assertThat(List.of(Code.CONCENTRATION, Code.NEAR_INTERPOLATION)).allSatisfy(code -> {
            assertThat(code.severity()).isEqualTo(Advisory.Severity.WARNING);
            assertThat(near.advice(code)).isNotEmpty();
            assertThat(far.advice(code)).isEmpty();
        });
    }

    @Test
    void settingsThatCannotActAreNamed() {
        days.on("2023-05-30").remove("US05");
        List<InstrumentReturn> described = IntStream.range(0, 29)
                .mapToObj(i -> {
                    String name = "US%02d".formatted(i);
                    return new InstrumentReturn(
                            name, days.on("2023-05-01").get(name), Double.NaN, i % 2 == 0 ? "Even" : "Odd");
                })
                .toList();

        Desk desk = new Desk(
                        "exclude=US01,US.02 instrument-bounds=US05,0.02:,US07,:-0.3,US:US07,-0.4: sector-bounds=Even,:5")
                .feed("US", closer -> closer.accept(date("2023-05-01"), Rows.toTable(Column.RETURN, described)))
                .send(days);

        Rebalance may = desk.weightsAsOf("2023-05-31");
        assertThat(may.positions())
                .noneMatch(position -> position.instrument().name().equals("US01"));
        assertThat(position(may, "US07").weight()).isBetween(-0.4, -0.3);
        assertThat(desk.messages(Code.UNMATCHED_LIMIT).subList(0, 2))
                .map(message -> message.replaceFirst(".*: ", ""))
                .containsExactly("instrument-bounds.US05, exclude US.02.", "US29.");
    }
}
