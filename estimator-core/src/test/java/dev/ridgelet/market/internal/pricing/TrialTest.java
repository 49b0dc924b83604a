package dev.ridgelet.market.internal.pricing;

import static dev.ridgelet.portfolio.Desk.date;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.market.Advisory.Code;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.market.internal.closing.DayCloser;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Days;
import dev.ridgelet.portfolio.Desk;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.book.Report;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrialTest {
    private static final LocalDate DATE = date("2024-02-20");
    private static final String HOLD = "window=10 estimator=equal-weight book=reported suspect-moves=hold";

    private final Days prices = new Days("US", 20, "2024-01-02", "2024-03-05").asPrices();

    private static Optional<SuspectMove> verdict(Kind kind, double size, double with, double without, double[] others) {
        String[] names =
                IntStream.range(0, others.length).mapToObj("S%03d"::formatted).toArray(String[]::new);
        return new Trial("A", with, without, List.of(new Adjustment(DATE, "A", kind, size, "")))
                .verdict(DATE, DayReturns.of(Table.of(names, Column.of(Column.RETURN, others))));
    }

    @ParameterizedTest
    @CsvSource({
        "SPLIT, 1.5, 0.486, -0.01, the price does not show",
        "SPLIT, 1.1, 0.1, 0, the price does not show",
        "SPLIT, 0.1, -0.9, 0, the price does not show",
        "SPLIT, 0.25, -0.9375, -0.75, the other way round",
        "DIVIDEND, 55, 2.18, -0.02, the price does not show",
        "SPLIT, 1.5, 0.02, -0.32,",
        "SPLIT, 2, 0.3, -0.35,",
        "DIVIDEND, 0.5, 0.25, 0.24,",
        "DIVIDEND, 30, 0, -0.3,"
    })
    void actionIsDoubtedIfTheClosesMakeFarMoreSenseWithoutIt(
            Kind kind, double size, double with, double without, String cause) {
        assertThat(verdict(kind, size, with, without, new double[5])
                        .map(SuspectMove::cause)
                        .orElse("none"))
                .contains(requireNonNullElse(cause, "none"));
    }

    /** Own moves are simulated from Student's t with three degrees of freedom. The manual has these rates. */
    @ParameterizedTest
    @CsvSource({
        "0.02, 1.01, 0, 0",
        "0.02, 1.1, 0.003, 0.84",
        "0.02, 1.25, 0.0003, 0.99",
        "0.02, 1.5, 0, 0.998",
        "0.05, 1.01, 0, 0",
        "0.05, 1.5, 0.001, 0.97"
    })
    void heavyTailsRaiseFewFalseAlarms(double deviation, double ratio, double mostFalse, double leastFound) {
        Random random = new Random(1);
        DoubleSupplier move = () -> Math.expm1(deviation
                * random.nextGaussian()
                / Math.sqrt(DoubleStream.generate(random::nextGaussian)
                        .limit(3)
                        .map(z -> z * z)
                        .sum()));
        int draws = 20_000;
        int alarms = 0;
        int found = 0;
        double[] others = {};
        for (int k = 0; k < draws; k++) {
            others = k % 50 == 0 ? DoubleStream.generate(move).limit(50).toArray() : others;
            double own = move.getAsDouble();
            alarms += verdict(Kind.SPLIT, ratio, own, (1 + own) / ratio - 1, others)
                            .isPresent()
                    ? 1
                    : 0;
            found += verdict(Kind.SPLIT, ratio, (1 + own) * ratio - 1, own, others)
                            .isPresent()
                    ? 1
                    : 0;
        }

        assertThat((double) alarms / draws).isLessThanOrEqualTo(mostFalse);
        assertThat((double) found / draws).isGreaterThanOrEqualTo(leastFound);
    }

    private Desk desk(String settings) {
        Desk desk = new Desk(settings).send(prices, "2024-01-01", "2024-02-16");
        Desk.done(desk.report(
                "2024-02-16",
                0,
                Optional.empty(),
                new Report.Stake(
                        Instrument.bare("US03"), 100, prices.on("2024-02-16").get("US03"))));
        return desk;
    }

    @ParameterizedTest
    @CsvSource({"SPLIT, 1.5, hold", "SPLIT, 1.5, warn", "DIVIDEND, 220, hold", "DIVIDEND, 220, warn"})
    void doubtedActionMakesNoSharesCashOrGain(Kind kind, double size, String rule) {
        Desk desk = desk(HOLD + " suspect-moves=" + rule)
                .act("2024-02-20", "US03", kind, size)
                .send(prices, "2024-02-17", "2024-02-20");

        assertThat(desk.messages(Code.SUSPECT_MOVE))
                .singleElement()
                .asString()
                .contains("US03", "2024-02-20", "caused by its " + kind.name().toLowerCase(Locale.ROOT));
        assertThat(desk.book().shares().orElseThrow().cash()).isZero();
        assertThat(desk.book().lines().get(0).quantity()).isEqualTo(100);
        assertThat(desk.book().lines().get(0).isSuspect()).isEqualTo(rule.equals("hold"));

        assertThat(desk.riskOn("2024-02-20").heldReturn())
                .isCloseTo(
                        prices.on("2024-02-20").get("US03")
                                        / prices.on("2024-02-19").get("US03")
                                - 1,
                        within(1e-12));
    }

    @Test
    void splitThatIsInTheClosesAlreadyChangesNoLaterWeight() {
        String settings = "window=15 suspect-moves=hold";
        Desk desk =
                new Desk(settings).act("2024-02-20", "US03", Kind.SPLIT, 1.5).send(prices);

        assertThat(desk.published())
                .hasSize(2)
                .isEqualTo(new Desk(settings).send(prices).published());
    }

    @Test
    void splitBehindAStaleCloseKeepsTheInstrumentOutOfTrading() {
        Desk desk = desk(HOLD)
                .act("2024-02-20", "US03", Kind.SPLIT, 2)
                .send(prices.scale("US03", "2024-02-21", 0.5), "2024-02-17", "2024-02-23");

        assertThat(desk.book().lines().get(0).isSuspect()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"MERGER", "SPINOFF"})
    void withdrawnSuccessionLeavesTheBookAsItWas(Kind kind) {
        Desk desk = desk(HOLD).send(prices, "2024-02-17", "2024-02-21");
        var before = desk.book().lines();
        desk.act("2024-02-20", "US03", Kind.CONFIRMATION, 0)
                .feed("US", closer -> closer.acceptAction(new InstrumentAction(DATE, "US03", kind, 1, "US04", false)));
        assertThat(desk.book().lines())
                .anyMatch(line -> line.instrument().name().equals("US04") && line.quantity() == 100);

        desk.feed("US", closer -> closer.acceptAction(new InstrumentAction(DATE, "US03", kind, 0, "US04", true)));

        assertThat(desk.book().lines()).isEqualTo(before);
    }

    @Test
    void confirmationCarriesItOut() {
        Desk desk = desk(HOLD)
                .act("2024-02-20", "US03", Kind.SPLIT, 1.5)
                .send(prices, "2024-02-17", "2024-02-21")
                .act("2024-02-20", "US03", Kind.CONFIRMATION, 0);

        assertThat(desk.book().lines().get(0).quantity()).isEqualTo(150);
        assertThat(desk.book().lines().get(0).isSuspect()).isFalse();
    }

    @Test
    void announcedDividendOfMoreThanThePriceIsNoCash() {
        assertThat(desk(HOLD)
                        .act("2024-02-19", "US03", Kind.DIVIDEND, 220)
                        .book()
                        .shares()
                        .orElseThrow()
                        .cash())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void mergerOnTermsFarFromThePriceIsNotCarriedOut(boolean isLate) {
        Consumer<DayCloser> merger =
                closer -> closer.acceptAction(new InstrumentAction(DATE, "US03", Kind.MERGER, 11.4, "US04", false));
        Desk desk = desk(HOLD + " suspect-moves=warn")
                .feed("US", isLate ? closer -> {} : merger)
                .send(prices.drop("US03", "2024-02-20", "2024-03-05"), "2024-02-17", "2024-02-21")
                .feed("US", merger);

        assertThat(desk.messages(Code.SUSPECT_MOVE)).singleElement().asString().contains("merger for 11.4 US04");
        assertThat(desk.book().lines())
                .extracting(line -> line.instrument().name())
                .containsExactly("US03");
    }
}
