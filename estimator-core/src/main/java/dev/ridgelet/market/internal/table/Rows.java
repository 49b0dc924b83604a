package dev.ridgelet.market.internal.table;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.market.InstrumentReturn;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The edge of a {@link Table}. Released events, classes and stored formats have a row for each instrument: one number, a market
 * capitalisation and a sector. The number is a return or a close.
 */
public final class Rows {
    private Rows() {}

    /** A batch in which the rows' numbers go into this column. */
    public static Table toTable(String column, List<InstrumentReturn> rows) {
        String[] instruments = new String[rows.size()];
        double[] values = new double[rows.size()];
        double[] marketCaps = new double[rows.size()];
        String[] sectors = new String[rows.size()];
        for (int i = 0; i < values.length; i++) {
            InstrumentReturn row = rows.get(i);
            instruments[i] = row.instrument();
            values[i] = row.value();
            marketCaps[i] = row.marketCap();
            sectors[i] = row.sector();
        }
        return toTable(column, instruments, values, marketCaps, sectors);
    }

    /** The same from arrays. One that is empty has no values. */
    public static Table toTable(
            String column, String[] instruments, double[] values, double[] marketCaps, String[] sectors) {
        return Table.of(
                instruments,
                Column.of(column, values),
                Column.of(Fact.MARKET_CAP, marketCaps),
                Column.of(Fact.SECTOR, sectors));
    }

    /** The rows that have a number in this column. */
    public static List<InstrumentReturn> of(Table table, String column) {
        double[] numbers = table.numbers(column);
        double[] marketCaps = table.numbers(Fact.MARKET_CAP);
        String[] sectors = table.column(Fact.SECTOR).map(Column::words).orElse(new String[0]);
        List<InstrumentReturn> rows = new ArrayList<>(numbers.length);
        for (int row = 0; row < numbers.length; row++) {
            if (!Double.isNaN(numbers[row])) {
                rows.add(new InstrumentReturn(
                        table.instruments()[row],
                        numbers[row],
                        marketCaps.length == 0 ? Double.NaN : marketCaps[row],
                        sectors.length == 0 ? "" : sectors[row]));
            }
        }
        return Collections.unmodifiableList(rows);
    }

    /** What the rows say beside their numbers. */
    public static Table factsOf(Table table) {
        return table.only(column -> column.equals(Fact.MARKET_CAP) || column.equals(Fact.SECTOR));
    }

    /** Reads returns or closes as a closed day of formats 1 to 3 has them. */
    public static Table readOfDay(StoredReader in, String column) {
        Table rows = toTable(column, in.readTexts(), in.readDoubles(), in.readDoubles(), in.readTexts());
        String[] refused = in.readTexts();
        return rows.then(Table.of(
                refused,
                Column.of(
                        Column.REFUSED, Stream.of(refused).mapToDouble(any -> 1).toArray())));
    }
}
