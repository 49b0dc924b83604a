package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.orders.OrderDesk;
import dev.ridgelet.events.BookLimit;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.events.BookProblem;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.events.InstrumentFacts;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReportedPosition;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** When a book is published, and what it says of the portfolio's notices. */
class BooksTest {
    private static final String REPORTED = "portfolios: {us: {markets: [US], window: 10, book: reported}}";

    private final Tape tape = Tape.weekdays("US", 12, "2024-01-02", "2024-04-05");

    private static List<String> codes(BookTarget target) {
        return target.getProblems().stream().map(BookProblem::getCode).toList();
    }

    @Test
    void bookComesAtTheStartAndWithEachChangeButOnlyOnceForABackfill() {
        Rig rig = new Rig(Driver.US);
        Output output = rig.output();
        assertThat(output.books).singleElement().matches(book -> book.getDate() == null && book.getTarget() == null);

        rig.send(tape.events("2024-01-02", "2024-03-28")).output();
        assertThat(output.books).hasSize(2);
        assertThat(output.lastBook())
                .extracting(
                        book -> book.getTarget().getRebalanceId(), PortfolioBook::getTradeDate, PortfolioBook::getValue)
                .containsExactly("us/2024-02-29", date("2024-03-29"), null);

        rig.send(List.of(Quotes.action("US", "2024-03-29", "US00", "RENAME", "NEW")))
                .output();
        assertThat(output.lastBook().getLines())
                .extracting(BookLine::getInstrument)
                .contains("NEW")
                .doesNotContain("US00");
        rig.obey("pause");
        assertThat(output.lastBook().getPaused()).isTrue();
        PortfolioBook before = output.lastBook();
        assertThat(rig.restart().output().books).hasSize(5).last().isEqualTo(before);
    }

    @Test
    void backlogIsTakenInOneTurnWithTheSameResults() {
        Rig rig = new Rig(Driver.US);
        rig.backlog = Duration.ofSeconds(1);
        rig.output();

        rig.send(tape.events()).deliver();

        assertThat(rig.board.portfolio("us").orElseThrow().through()).isEmpty();
        assertThat(rig.output().results())
                .isEqualTo(Rig.run(Driver.US, tape.events()).results());
        assertThat(rig.output().lastBook().getDate()).isEqualTo(date("2024-04-05"));
    }

    @Test
    void limitsAreTypedAndKnowEveryFact() {
        Rig rig = new Rig(
                        "portfolios: {us: {markets: [US], window: 10, max-weight: 0.3, max-gross: 2, sector-bounds: {Energy: {max: 0.1}}, min-order: 50}}")
                .send(List.of(new InstrumentFacts(
                        "US", date("2024-01-02"), "sector", Map.of("US02", "Energy", "US05", "energy."), false)));
        PortfolioBook book = rig.send(tape.events()).output().lastBook();

        assertThat(book.getLimits())
                .containsExactly(
                        new BookLimit("sector-bounds.Energy", "NET", null, 0.1, List.of(2, 5)),
                        new BookLimit("max-gross", "GROSS", null, 2.0, null));
        assertThat(book.getLines()).allMatch(line -> line.getMinWeight() == -0.3 && line.getMaxWeight() == 0.3);
        assertThat(book.getMinOrder()).isEqualTo(50);
    }

    @Test
    void errorStaysWithItsWeightsThroughAnApprovalAndEndsWithNewOnes() {
        Rig rig = new Rig(REPORTED.replace("book:", "approval: required, book:"));
        Function<Double, Positions> at = price -> new Positions(
                "us",
                date(price == 10 ? "2024-01-30" : "2024-01-31"),
                0.0,
                List.of(new ReportedPosition("US00", null, 1.0, price)),
                "");
        rig.report(at.apply(10.0));
        rig.report(at.apply(1000.0));
        Output output = rig.send(tape.events("2024-01-02", "2024-01-31")).output();
        assertThat(codes(output.lastBook().getProposal())).containsExactly("SUSPECT_REPORT");
        assertThat(output.lastBook().getProblems())
                .extracting(BookProblem::getCode)
                .containsExactly("PRICE_CONFLICT");

        rig.restart().obey("approve", "rebalanceId", "us/2024-01-31");
        assertThat(codes(output.lastBook().getTarget())).containsExactly("SUSPECT_REPORT");
        rig.report(at.apply(10.1));
        rig.obey("rebalance");
        assertThat(codes(output.lastBook().getTarget())).containsExactly("SUSPECT_REPORT");
        rig.obey("approve", "rebalanceId", "us/2024-01-31/2");
        assertThat(output.lastBook().getTarget())
                .matches(target -> target.getProblems().isEmpty())
                .extracting(BookTarget::getSupersedes)
                .isEqualTo(List.of("us/2024-01-31"));

        rig.send(tape.events("2024-02-01", "2024-02-29")).output();
        assertThat(codes(output.lastBook().getTarget()))
                .as("there is no report of the fills")
                .containsExactly("REBALANCE_SKIPPED");
    }

    @Test
    void backfillWithoutReportsGetsOneNoticeAndEachLivePeriodItsOwn() {
        Rig rig = new Rig(REPORTED.replace("book:", "schedule: weekly, book:"));
        Tape longer = Tape.weekdays("US", 4, "2025-06-02", "2026-01-14");

        assertThat(rig.send(longer.events("2025-06-02", "2026-01-07")).output().notices("REBALANCE_SKIPPED"))
                .hasSize(1);
        assertThat(rig.board.portfolios()).allMatch(PortfolioStatus::skipped);
        assertThat(rig.send(longer.events("2026-01-08", "2026-01-14")).output().notices("REBALANCE_SKIPPED"))
                .hasSize(2);
    }

    @Test
    void bookThatItsTopicCannotTakeIsWithheldAndSaysSo() {
        Rig rig = new Rig(Driver.US);
        Map<Topic, Integer> bytes = new EnumMap<>(rig.limits.bytes());
        bytes.put(Topic.BOOKS, 4500);
        rig.limits = new TopicLimits(bytes, Topic.MOST_BYTES, "none", Long.MAX_VALUE, Long.MAX_VALUE);
        PortfolioBook book = rig.restart().send(tape.events()).output().lastBook();

        assertThat(book.getTarget()).isNull();
        assertThatThrownBy(() -> OrderDesk.requireWeights(book)).hasMessageContaining("too large for the books topic");
    }

    @Remedy("RidgeletLongPause")
    @Test
    void resumeEndsThePauseInTheBookAndOnTheBoard() {
        Rig rig = new Rig(Driver.US).send(tape.events());
        rig.obey("pause");
        rig.obey("resume");

        assertThat(rig.output().lastBook().getPaused()).isFalse();
        assertThat(rig.board.portfolios()).noneMatch(status -> status.operated().paused());
    }
}
