package dev.ridgelet.app.events;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.events.Fault.Reason;
import dev.ridgelet.events.BatchedPrice;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Rows;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;

/** Checks the rows of a batch of returns or closes. A batch means the same as its rows sent singly, so a bad row costs only itself. */
public final class Batches {
    private Batches() {}

    /** The event for these rows, which may be closes in the shape of returns. */
    public static SpecificRecord event(String market, LocalDate date, boolean isPriced, List<BatchedReturn> rows) {
        Function<BatchedReturn, BatchedPrice> asPrice =
                row -> new BatchedPrice(row.getInstrument(), row.getValue(), row.getMarketCap(), row.getSector());
        return isPriced
                ? new PriceBatch(market, date, rows.stream().map(asPrice).toList())
                : new ReturnBatch(market, date, rows);
    }

    /**
     * Takes closes too in the shape of returns, from which they differ only in the name of their number.
     *
     * @param faults those that decoding has found already
     */
    static Input of(String market, LocalDate date, boolean isPriced, List<BatchedReturn> batch, List<Fault> faults) {
        String noun = isPriced ? "price" : "return";
        if (batch.size() > Bounds.INSTRUMENTS_PER_DAY) {
            return new Input.Rejected(new Fault(
                    Reason.TOO_MANY_INSTRUMENTS,
                    "the batch has " + batch.size() + " " + noun + "s, and the limit is "
                            + Bounds.INSTRUMENTS_PER_DAY));
        }
        long sent = batch.size();
        for (Fault fault : faults) {
            sent += fault.reason() == Reason.UNDECODABLE ? 1 : 0;
        }
        List<InstrumentReturn> rows = new ArrayList<>(batch.size());
        for (BatchedReturn row : batch) {
            Optional<Fault> fault = unusable(row, isPriced);
            fault = fault.isPresent() ? fault : take(row, noun, rows);
            if (fault.isPresent()) {
                faults.add(fault.get());
            }
        }
        return new Input.Batch(
                market, date, Rows.toTable(isPriced ? Column.CLOSE : Column.RETURN, rows), summary(faults, sent, noun));
    }

    static Optional<Fault> summary(List<Fault> faults, long sent, String noun) {
        if (faults.isEmpty()) {
            return Optional.empty();
        }
        Fault first = faults.get(0);
        return sent == 1
                ? Optional.of(first)
                : found(
                        first.reason(),
                        faults.size() + " of " + sent + " " + noun + "s are at fault, and the others were used: "
                                + Phrases.list(
                                        faults.stream().map(Fault::detail).toList()));
    }

    private static Optional<Fault> unusable(BatchedReturn row, boolean isPriced) {
        String name = row.getInstrument();
        Optional<String> badName = Bounds.nameProblem(name);
        if (badName.isPresent()) {
            return found(Reason.BAD_NAME, "the instrument " + BadInputException.quote(name) + " " + badName.get());
        }
        if (isPriced && !(row.getValue() > 0 && Double.isFinite(row.getValue()))) {
            return found(Reason.BAD_PRICE, "the close of " + name + " is " + row.getValue() + ", and must be above 0");
        }
        return Double.isFinite(row.getValue())
                ? Optional.empty()
                : found(Reason.NOT_FINITE, "the return of " + name + " is " + row.getValue());
    }

    /** Adds the row with whatever of its facts is usable. An impossible return is added too, as evidence against its day. */
    private static Optional<Fault> take(BatchedReturn row, String noun, List<InstrumentReturn> rows) {
        String name = row.getInstrument();
        Double cap = row.getMarketCap();
        String sector = requireNonNullElse(row.getSector(), "");
        boolean badCap = cap != null && !(cap > 0 && Double.isFinite(cap));
        Optional<String> badSector = sector.isEmpty() ? Optional.empty() : Bounds.nameProblem(sector);
        InstrumentReturn usable = new InstrumentReturn(
                name, row.getValue(), cap == null || badCap ? Double.NaN : cap, badSector.isPresent() ? "" : sector);
        rows.add(usable);
        if (!usable.isPossible()) {
            return found(Reason.BELOW_MINUS_ONE, "the return of " + name + " is " + row.getValue() + ", below -1");
        }
        if (badCap) {
            return found(
                    Reason.BAD_MARKET_CAP,
                    "the marketCap of " + name + " is " + cap + ", so its " + noun + " was used without it");
        }
        return badSector.isEmpty()
                ? Optional.empty()
                : found(
                        Reason.BAD_NAME,
                        "the sector of " + name + " " + badSector.get() + ", so its " + noun + " was used without it");
    }

    private static Optional<Fault> found(Reason reason, String detail) {
        return Optional.of(new Fault(reason, detail));
    }
}
