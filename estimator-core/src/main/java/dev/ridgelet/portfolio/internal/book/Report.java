package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A report of positions as weights, whose sum falls short of 1 by the share of cash.
 *
 * @param afterWeights the id of the weights that stood when the report came; empty if there were none
 * @param stakes as they were reported
 * @param settledShareOfPeak present if the holdings have been drifted on, and stand for all reports and days up to the date
 *     that they are stored under. It is then the book's value over its highest so far.
 */
public record Report(
        String reportId,
        LocalDate reportDate,
        String afterWeights,
        Holdings holdings,
        List<Stake> stakes,
        Optional<Double> settledShareOfPeak) {
    private static final int FORMAT = 1;

    /**
     * One position; a negative quantity is short.
     *
     * @param instrument its market is empty if the report gave none
     */
    public record Stake(Instrument instrument, double quantity, double price) {
        private static final double FAR = 1.4;

        public double value() {
            return quantity * price;
        }

        /** Whether a price or a weight is so many times another that no ordinary move explains it. A split of 3 for 2 is. */
        public static boolean isFar(double ratio) {
            return !(ratio < FAR && ratio > 1 / FAR);
        }
    }

    /** A copy to read, with the holdings under the names of a later date. */
    Report namedAsOf(PortfolioCalendar calendar, LocalDate date) {
        return new Report(
                reportId, reportDate, afterWeights, holdings.namedAsOf(calendar, date), stakes, settledShareOfPeak);
    }

    Report settledAt(double shareOfPeak) {
        return new Report(reportId, reportDate, afterWeights, holdings, stakes, Optional.of(shareOfPeak));
    }

    /**
     * The holdings whose price is far from an earlier report's as the feed has moved it since. After a split the quantity makes
     * up for that, so those are left out.
     */
    List<String> pricesUnlike(Report earlier, PortfolioCalendar calendar) {
        Map<Instrument, Stake> before =
                earlier.stakes.stream().collect(Collectors.toMap(Stake::instrument, stake -> stake));
        Map<String, DayReturns> since = new HashMap<>();
        calendar.views()
                .forEach((market, view) ->
                        since.put(market, view.returns(earlier.reportDate, reportDate, earlier.reportDate)));
        List<String> unlike = new ArrayList<>();
        for (Stake stake : stakes) {
            Stake then = before.get(stake.instrument());
            double move = since.getOrDefault(stake.instrument().market(), DayReturns.EMPTY)
                    .valueOf(stake.instrument().name());
            double growth = Double.isNaN(move) ? 1 : 1 + move;
            if (then != null
                    && Stake.isFar(stake.price() / (then.price() * growth))
                    && Stake.isFar(stake.value() / (then.value() * growth))) {
                unlike.add(stake.instrument() + " " + Phrases.money(stake.price()) + " against "
                        + Phrases.money(then.price() * growth));
            }
        }
        return unlike;
    }

    byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeText(reportId);
        out.writeDate(reportDate);
        out.writeText(afterWeights);
        holdings.writeTo(out);
        out.writeAll(stakes, stake -> {
            Universe.write(out, stake.instrument());
            out.writeDouble(stake.quantity());
            out.writeDouble(stake.price());
        });
        out.writeOptional(settledShareOfPeak, out::writeDouble);
        return out.toBytes();
    }

    public static Report fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "report of positions", FORMAT);
        return new Report(
                in.readText(),
                in.readDate(),
                in.readText(),
                Holdings.readFrom(in),
                in.readAll(() -> new Stake(Universe.readInstrument(in), in.readDouble(), in.readDouble())),
                in.readOptional(in::readDouble));
    }
}
