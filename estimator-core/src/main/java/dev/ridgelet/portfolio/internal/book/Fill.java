package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import java.time.LocalDate;
import java.util.Optional;

/**
 * Published weights, on their way into the model's book. They are fixed in shares, so they drift from their own date.
 *
 * @param lagDays the trading days from that date to the close at which they are filled
 */
record Fill(String rebalanceId, Holdings target, double forecastVariance, double cost, int lagDays) {
    /** The day at whose close it is filled, if that is no later than this one. */
    Optional<LocalDate> dateBy(PortfolioCalendar calendar, LocalDate through) {
        return calendar.lead().tradingDays(target.asOf(), through).stream()
                .skip(lagDays - 1L)
                .findFirst();
    }

    Fill with(Holdings other) {
        return new Fill(rebalanceId, other, forecastVariance, cost, lagDays);
    }

    void writeTo(StoredWriter out) {
        out.writeText(rebalanceId);
        target.writeTo(out);
        out.writeDouble(forecastVariance);
        out.writeDouble(cost);
        out.writeInt(lagDays);
    }

    static Fill readFrom(StoredReader in) {
        return new Fill(in.readText(), Holdings.readFrom(in), in.readDouble(), in.readDouble(), in.readInt());
    }
}
