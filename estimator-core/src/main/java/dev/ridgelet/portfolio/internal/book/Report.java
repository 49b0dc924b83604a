package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A report of positions.
 *
 * @param afterWeights the id of the weights that stood when the report came; empty if there were none
 * @param heldOn the day at whose close the stakes and the cash were held. It is the report's date, unless the report is settled.
 * @param cash empty if release 0.3.0 stored a book of nothing but cash, since it kept only the share of cash
 * @param flow the money paid in since the report before; negative if paid out
 * @param released how much of the reserve that flow has ended
 * @param settledShareOfPeak present if this stands for all reports and days up to a later date. It is then the book's value
 *     over its highest so far.
 */
public record Report(
        String reportId,
        LocalDate reportDate,
        String afterWeights,
        LocalDate heldOn,
        List<Stake> stakes,
        Optional<Cash> cash,
        double flow,
        double released,
        Optional<Double> settledShareOfPeak) {
    /** Format 1 has weights in place of the cash, and 3 adds the currencies. */
    private static final int FORMAT = 3;

    /**
     * One position; a negative quantity is short.
     *
     * @param instrument its market is empty if the report gave none
     * @param currency of the price; empty for the book's
     */
    public record Stake(Instrument instrument, double quantity, double price, String currency) {
        public Stake(Instrument instrument, double quantity, double price) {
            this(instrument, quantity, price, "");
        }

        /** In its own currency. */
        public double value() {
            return quantity * price;
        }
    }

    /** At its own prices, and these rates. */
    double value(ToDoubleFunction<String> rate) {
        return cash.map(known -> known.value(rate)).orElse(1.0)
                + stakes.stream()
                        .mapToDouble(stake -> stake.value() * rate.applyAsDouble(stake.currency))
                        .sum();
    }

    Stream<String> currencies() {
        return Stream.concat(
                cash.orElse(Cash.NONE).balances().keySet().stream(),
                stakes.stream().map(Stake::currency));
    }

    byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeText(reportId);
        out.writeDate(reportDate);
        out.writeText(afterWeights);
        out.writeAll(stakes, stake -> {
            Universe.write(out, stake.instrument());
            out.writeDouble(stake.quantity());
            out.writeDouble(stake.price());
            out.writeText(stake.currency());
        });
        out.writeOptional(settledShareOfPeak, out::writeDouble);
        out.writeDate(heldOn);
        out.writeOptional(cash, known -> out.writeMap(known.balances(), out::writeDouble));
        out.writeDouble(flow);
        out.writeDouble(released);
        return out.toBytes();
    }

    public static Report fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "report of positions", FORMAT);
        String id = in.readText();
        LocalDate date = in.readDate();
        String afterWeights = in.readText();
        Optional<Holdings> weights = in.version() < 2 ? Optional.of(Holdings.readFrom(in)) : Optional.empty();
        List<Stake> stakes = in.readAll(() -> new Stake(
                Universe.readInstrument(in), in.readDouble(), in.readDouble(), in.version() < 3 ? "" : in.readText()));
        Optional<Double> shareOfPeak = in.readOptional(in::readDouble);
        return weights.isPresent()
                ? new Report(
                        id,
                        date,
                        afterWeights,
                        date,
                        stakes,
                        cashBeside(stakes, weights.get().fresh()),
                        0,
                        0,
                        shareOfPeak)
                : new Report(
                        id,
                        date,
                        afterWeights,
                        in.readDate(),
                        stakes,
                        in.readOptional(() ->
                                in.version() < 3 ? Cash.of(in.readDouble()) : Cash.of(in.readMap(in::readDouble))),
                        in.readDouble(),
                        in.readDouble(),
                        shareOfPeak);
    }

    private static Optional<Cash> cashBeside(List<Stake> stakes, Holdings weights) {
        double value =
                stakes.stream().mapToDouble(stake -> Math.abs(stake.value())).sum() / weights.gross();
        double cash = value - stakes.stream().mapToDouble(Stake::value).sum();
        return stakes.isEmpty() ? Optional.empty() : Optional.of(Cash.of(Math.rint(cash * 1e6) / 1e6 + 0.0));
    }
}
