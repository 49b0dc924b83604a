package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.DayReturns;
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
record BookSnapshot(
        String reportId,
        LocalDate reportDate,
        String afterWeights,
        Holdings holdings,
        List<Bookkeeper.Stake> stakes,
        Optional<Double> settledShareOfPeak) {
    private static final int FORMAT = 1;

    /** A copy to read, with the holdings under the names of a later date. */
    BookSnapshot namedAsOf(PortfolioCalendar calendar, LocalDate date) {
        return new BookSnapshot(
                reportId, reportDate, afterWeights, holdings.namedAsOf(calendar, date), stakes, settledShareOfPeak);
    }

    BookSnapshot settledAt(double shareOfPeak) {
        return new BookSnapshot(reportId, reportDate, afterWeights, holdings, stakes, Optional.of(shareOfPeak));
    }

    /**
     * The holdings whose price is far from an earlier report's as the feed has moved it since. After a split the quantity makes
     * up for that, so those are left out.
     */
    List<String> pricesUnlike(BookSnapshot earlier, PortfolioCalendar calendar) {
        Map<Instrument, Bookkeeper.Stake> before =
                earlier.stakes.stream().collect(Collectors.toMap(Bookkeeper.Stake::instrument, stake -> stake));
        Map<String, DayReturns> since = new HashMap<>();
        calendar.views()
                .forEach((market, view) ->
                        since.put(market, view.returns(earlier.reportDate, reportDate, earlier.reportDate)));
        List<String> unlike = new ArrayList<>();
        for (Bookkeeper.Stake stake : stakes) {
            Bookkeeper.Stake then = before.get(stake.instrument());
            double move = since.getOrDefault(stake.instrument().market(), DayReturns.EMPTY)
                    .valuesOf(List.of(stake.instrument().name()))[0];
            double growth = Double.isNaN(move) ? 1 : 1 + move;
            if (then != null
                    && Bookkeeper.isFar(stake.price() / (then.price() * growth))
                    && Bookkeeper.isFar(stake.value() / (then.value() * growth))) {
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
            stake.instrument().writeTo(out);
            out.writeDouble(stake.quantity());
            out.writeDouble(stake.price());
        });
        out.writeOptional(settledShareOfPeak, out::writeDouble);
        return out.toBytes();
    }

    static BookSnapshot fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "report of positions", FORMAT);
        return new BookSnapshot(
                in.readText(),
                in.readDate(),
                in.readText(),
                Holdings.readFrom(in),
                in.readAll(() -> new Bookkeeper.Stake(Instrument.readFrom(in), in.readDouble(), in.readDouble())),
                in.readOptional(in::readDouble));
    }
}
