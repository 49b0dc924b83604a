package dev.ridgelet.serde;

import dev.ridgelet.events.BatchedPrice;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.BookAction;
import dev.ridgelet.events.BookLimit;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.events.BookPrice;
import dev.ridgelet.events.BookProblem;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.events.BookWeight;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.DailyPrice;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.ExcludedInstrument;
import dev.ridgelet.events.Exposure;
import dev.ridgelet.events.InstrumentFacts;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.ReportedPosition;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.events.RiskContribution;
import dev.ridgelet.events.Severity;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/** One event of each type, with every optional part present. */
final class Samples {
    static final LocalDate DAY = LocalDate.of(2024, 3, 28);
    static final DailyReturn RETURN = new DailyReturn("US", DAY, "ABC", -0.0106, 1.5e9, "Energy");
    static final TargetWeights WEIGHTS = new TargetWeights(
            "us/2024-03-28",
            "us",
            DAY,
            "ridgelet2",
            22,
            Map.of("schedule", "monthly"),
            List.of(new TargetPosition("ABC", "US", 1.0, 0.25, 0.75)));

    static final List<SpecificRecord> ALL = List.of(
            RETURN,
            new ReturnBatch(
                    "US",
                    DAY,
                    List.of(new BatchedReturn("ABC", 0.01, null, null), new BatchedReturn("0700", -0.02, 2e9, "Tech"))),
            new MarketClose("US", DAY, LocalDate.of(2024, 4, 1)),
            WEIGHTS,
            new RebalanceRisk(
                    "us/2024-03-28",
                    "us",
                    DAY,
                    2,
                    0.1,
                    1.0,
                    1.0,
                    0.6,
                    1.9,
                    0.3,
                    1,
                    Double.POSITIVE_INFINITY,
                    0,
                    "none",
                    Map.of("STALE", 1),
                    List.of(new ExcludedInstrument("OLD", "US", "STALE")),
                    List.of("max-weight"),
                    List.of(new RiskContribution("ABC", "US", 0.7)),
                    List.of(new Exposure("US", 1.0, 1.0)),
                    List.of(new Exposure("Energy", 0.6, 0.6))),
            new DailyRisk("us", DAY, 0.001, 0.002, 0.0001, 0.1, 0.015, 0.02, 0.03, 2.2),
            new Notice("THIN_DAY", Severity.WARNING, "US", "us", DAY, "A sentence."),
            new DeadLetter(
                    "TOMBSTONE",
                    "no value",
                    "ridgelet.returns",
                    0,
                    7L,
                    Instant.ofEpochMilli(1_711_584_000_000L),
                    ByteBuffer.wrap(new byte[] {1}),
                    ByteBuffer.wrap(new byte[] {2}),
                    false),
            new OperatorCommand(
                    "c1",
                    "restrict",
                    "desk",
                    "halted",
                    "us",
                    "us/2024-03-28",
                    "ABC",
                    "no-trade",
                    "US",
                    DAY,
                    Instant.ofEpochMilli(1_711_584_060_000L),
                    Instant.ofEpochMilli(1_711_584_000_000L)),
            new CommandAnswer(
                    "c1",
                    "restrict",
                    "desk",
                    "halted",
                    "us",
                    "US",
                    "ABC",
                    "no-trade",
                    "us/2024-03-28",
                    DAY,
                    true,
                    false,
                    "A sentence.",
                    Instant.ofEpochMilli(1_711_584_000_000L),
                    DAY,
                    List.of(List.of("weight"), List.of(0.5))),
            new Positions("us", DAY, 850.0, List.of(new ReportedPosition("ABC", "US", -50.0, 60.25)), "desk"),
            new DailyPrice("US", DAY, "ABC", 101.5, 1.5e9, "Energy"),
            new PriceBatch("US", DAY, List.of(new BatchedPrice("ABC", 101.5, 2e9, "Tech"))),
            new CorporateAction("US", DAY, "ABC", "SPLIT", 3.0, 0.4, "ABD", -0.3, true),
            new InstrumentFacts("US", DAY, "sp500", new TreeMap<>(Map.of("ABC", 0.061, "XYZ", "a word")), true),
            new PortfolioBook(
                    "us",
                    Instant.ofEpochMilli(1_711_584_000_000L),
                    DAY,
                    LocalDate.of(2024, 4, 1),
                    "2024-03-28@0:1",
                    DAY,
                    850.0,
                    10_850.0,
                    500.0,
                    0.002,
                    100.0,
                    0.1,
                    false,
                    List.of(new BookProblem("PRICE_CONFLICT", "A sentence.")),
                    new BookTarget(
                            "us/2024-03-28/2",
                            DAY,
                            List.of("us/2024-03-28"),
                            "2024-03-28@0:1",
                            0.09,
                            List.of(new BookProblem("MASS_EXIT", "A sentence."))),
                    new BookTarget("us/2024-03-28/3", DAY, List.of(), null, null, List.of()),
                    List.of(new BookLine(
                            "ABD",
                            "US",
                            100.0,
                            new BookPrice(100.0, DAY, "CLOSE"),
                            "USD",
                            10.0,
                            "no-buy",
                            false,
                            0.0,
                            1.0,
                            new BookWeight(1.0, 1.0, 0.1, 0.9, "STALE"),
                            new BookWeight(0.5, 0.5, -0.4, 0.9, null),
                            null)),
                    List.of(new BookLimit("sector-bounds.Energy", "NET", 0.0, 0.3, List.of(0))),
                    LocalDate.of(2024, 2, 26),
                    List.of(new BookAction(
                            "US", LocalDate.of(2024, 4, 1), "ABC", "RENAME", 3.0, 0.4, "ABD", -0.3, null))));

    private Samples() {}
}
