package dev.ridgelet.app.files;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.market.ClosingPrice;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.OrderlyFeed;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A panel's days as its file gave them: prices for the instruments that came as prices, and returns for the rest. */
final class QuotedDays implements OrderlyFeed.Days {
    private final List<LocalDate> calendar;
    private final List<Panel.Column> columns;
    private final int start;
    /** For each column, the place of its last price before the start, if that is to be sent; otherwise −1. */
    private final int[] openings;
    /** The places in the calendar that have anything to send. */
    private final int[] days;

    QuotedDays(List<LocalDate> calendar, List<Panel.Column> columns, LocalDate from) {
        this.calendar = calendar;
        this.columns = columns;
        start = (int) calendar.stream().filter(from::isAfter).count();
        openings = new int[columns.size()];
        for (int i = 0; i < openings.length; i++) {
            double[] prices = columns.get(i).prices();
            openings[i] = -1;
            for (int t = start - 1; prices != null && t >= 0 && openings[i] < 0; t--) {
                // An older price would give a move that neither a holding nor a window can use.
                if (start == calendar.size() || LastClose.of(calendar.get(t), 1).isLongBefore(calendar.get(start))) {
                    break;
                }
                openings[i] = prices[t] > 0 ? t : -1;
            }
        }
        days = IntStream.range(0, calendar.size()).filter(t -> countAt(t) > 0).toArray();
    }

    private boolean hasPrice(int column, int place) {
        double[] prices = columns.get(column).prices();
        return prices != null && prices[place] > 0 && (place >= start || place == openings[column]);
    }

    private boolean hasReturn(int column, int place) {
        return place >= start
                && columns.get(column).prices() == null
                && !Double.isNaN(columns.get(column).returns()[place]);
    }

    private int countAt(int place) {
        return (int) IntStream.range(0, columns.size())
                .filter(i -> hasPrice(i, place) || hasReturn(i, place))
                .count();
    }

    @Override
    public List<LocalDate> dates() {
        return Arrays.stream(days).mapToObj(calendar::get).toList();
    }

    @Override
    public int count(int day) {
        return countAt(days[day]);
    }

    @Override
    public int openingDays() {
        return (int) Arrays.stream(days).takeWhile(place -> place < start).count();
    }

    @Override
    public List<InstrumentReturn> returns(int day) {
        return IntStream.range(0, columns.size())
                .filter(i -> hasReturn(i, days[day]))
                .mapToObj(i -> columns.get(i).on(days[day]))
                .toList();
    }

    @Override
    public List<ClosingPrice> prices(int day) {
        int place = days[day];
        return IntStream.range(0, columns.size())
                .filter(i -> hasPrice(i, place))
                .mapToObj(columns::get)
                .map(column -> column.row(place, requireNonNull(column.prices())[place]))
                .map(row -> new ClosingPrice(row.instrument(), row.value(), row.marketCap(), row.sector()))
                .toList();
    }
}
