package dev.ridgelet.app.files;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.market.internal.feed.OrderlyFeed;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A panel's days as its file gave them: prices for the instruments that came as prices, and returns for the rest. */
final class QuotedDays implements OrderlyFeed.Days {
    private final Panel panel;
    private final List<LocalDate> calendar;
    private final List<Panel.Column> columns;
    private final int start;
    /** For each column, the place of its last price before the start, if that is to be sent; otherwise −1. */
    private final int[] openings;
    /** The places in the calendar that have anything to send. */
    private final int[] days;

    QuotedDays(Panel panel, LocalDate from) {
        this.panel = panel;
        calendar = panel.calendar();
        columns = panel.columns();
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
    public List<Table> batches(int day) {
        int place = days[day];
        return Stream.of(
                        panel.batch(
                                place,
                                Column.CLOSE,
                                i -> hasPrice(i, place)
                                        ? requireNonNull(columns.get(i).prices())[place]
                                        : Double.NaN),
                        panel.batch(
                                place,
                                Column.RETURN,
                                i -> hasReturn(i, place) ? columns.get(i).returns()[place] : Double.NaN))
                .filter(batch -> batch.size() > 0)
                .toList();
    }
}
