package dev.ridgelet.market.internal.table;

import dev.ridgelet.market.InstrumentReturn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The returns of one market on one date, sorted by instrument so that the order of arrival leaves no trace. Immutable. */
public final class DayReturns {
    /** A day without returns. */
    public static final DayReturns EMPTY = of(Table.EMPTY);

    private final Table table;
    private final String column;
    private final String[] instruments;
    private final double[] values;

    private DayReturns(Table table, String column) {
        this.table = table;
        this.column = column;
        instruments = table.instruments();
        values = table.numbers(column);
    }

    /** The rows of a sorted table that have a return: the one that was worked out, or else the one that was sent. */
    public static DayReturns of(Table day) {
        Optional<Column> returns = day.column(Column.EARNED).or(() -> day.column(Column.RETURN));
        return returns.isEmpty()
                ? new DayReturns(Table.EMPTY, Column.RETURN)
                : new DayReturns(day.having(returns.get().name()), returns.get().name());
    }

    /** Each return under another name; one that gets none is left out. */
    public DayReturns renamed(Function<String, Optional<String>> name) {
        return of(table.renamed(name));
    }

    /** With the returns of another table, in place of its own for those instruments. It must have been made of {@link Column#RETURN}. */
    public DayReturns with(Table returns) {
        return of(table.then(returns));
    }

    /** NaN if the instrument has none. */
    public double valueOf(String instrument) {
        return table.number(column, table.rowOf(instrument));
    }

    /** In the order of the {@link #instruments}, and not to be changed. */
    public double[] values() {
        return values;
    }

    /** Sorted, and not to be changed. */
    public String[] instruments() {
        return instruments;
    }

    public int size() {
        return instruments.length;
    }

    /** The returns, by instrument. */
    public List<InstrumentReturn> rows() {
        return Rows.of(table, column);
    }

    /** The return of each of these instruments; NaN where there is none. */
    public double[] valuesOf(List<String> instruments) {
        return new Lookup(instruments).in(this);
    }

    /** Every instrument with a return on any of these days, sorted. */
    public static List<String> instrumentsOf(List<DayReturns> days) {
        List<String> all = List.of();
        String[] previous = {};
        for (DayReturns day : days) {
            if (!Arrays.equals(previous, day.instruments)) {
                all = merged(all, day.instruments);
                previous = day.instruments;
            }
        }
        return all;
    }

    private static List<String> merged(List<String> first, String[] second) {
        List<String> both = new ArrayList<>(Math.max(first.size(), second.length));
        int next = 0;
        for (String name : first) {
            while (next < second.length && second[next].compareTo(name) < 0) {
                both.add(second[next++]);
            }
            next += next < second.length && second[next].equals(name) ? 1 : 0;
            both.add(name);
        }
        both.addAll(Arrays.asList(second).subList(next, second.length));
        return Collections.unmodifiableList(both);
    }

    /** The returns of this day and a later one, compounded. Descriptions are dropped. */
    public DayReturns then(DayReturns later) {
        if (size() == 0 || later.size() == 0) {
            return size() == 0 ? later : this;
        }
        List<String> union = instrumentsOf(List.of(this, later));
        double[] first = valuesOf(union);
        double[] both = later.valuesOf(union);
        for (int i = 0; i < both.length; i++) {
            if (!Double.isNaN(first[i])) {
                both[i] = Double.isNaN(both[i]) ? first[i] : first[i] + both[i] + first[i] * both[i];
            }
        }
        return of(Table.of(union.toArray(String[]::new), Column.of(Column.RETURN, both)));
    }

    /** Whether the instruments and their returns are the same, whatever describes them. */
    public boolean hasReturnsOf(DayReturns other) {
        return Arrays.equals(values, other.values) && Arrays.equals(instruments, other.instruments);
    }
}
