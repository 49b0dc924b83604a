package dev.ridgelet.market.internal.table;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Named columns over a numbered list of instruments. Immutable. A batch has its rows as the feed sent them, and every other
 * table has them sorted by instrument, each once, so that the order of arrival leaves no trace.
 */
public final class Table {
    public static final Table EMPTY = new Table(new String[0], List.of());

    private final String[] instruments;

    /** Sorted by name. None is without values. */
    private final List<Column> columns;

    private Table(String[] instruments, List<Column> columns) {
        this.instruments = instruments;
        this.columns = columns;
    }

    /** Keeps the arrays, and leaves out any column that has no values. */
    public static Table of(String[] instruments, Column... columns) {
        List<Column> kept = new ArrayList<>(columns.length);
        for (Column column : columns) {
            if (column.hasAny()) {
                kept.add(column);
            }
        }
        if (kept.size() > 1) {
            kept.sort(Comparator.comparing(Column::name));
        }
        return new Table(instruments, kept);
    }

    public int size() {
        return instruments.length;
    }

    /** Not to be changed. Tables with the same instruments often share this array, which spares comparing the names. */
    public String[] instruments() {
        return instruments;
    }

    /** Not to be changed. */
    public List<Column> columns() {
        return columns;
    }

    public Optional<Column> column(String name) {
        return Optional.ofNullable(find(columns, name));
    }

    static @Nullable Column find(List<Column> columns, String name) {
        for (int k = 0; k < columns.size(); k++) {
            if (columns.get(k).name().equals(name)) {
                return columns.get(k);
            }
        }
        return null;
    }

    /** In a sorted table; negative if the instrument has none. */
    public int rowOf(String instrument) {
        return Arrays.binarySearch(instruments, instrument);
    }

    /** NaN if there is none, or no such row. */
    public double number(String column, int row) {
        Column found = find(columns, column);
        return found == null || row < 0 || found.numbers().length == 0 ? Double.NaN : found.numbers()[row];
    }

    /** A whole column, which is not to be changed; empty if there is none. */
    public double[] numbers(String column) {
        Column found = find(columns, column);
        return found == null ? new double[0] : found.numbers();
    }

    /** Empty if there is none, or no such row. */
    public String word(String column, int row) {
        Column found = find(columns, column);
        return found == null || row < 0 || found.words().length == 0 ? "" : found.words()[row];
    }

    /** With only some of the columns. */
    public Table only(Predicate<String> isWanted) {
        return new Table(
                instruments,
                columns.stream().filter(column -> isWanted.test(column.name())).toList());
    }

    /** With only some of the rows. The test is asked once for each, in their order. */
    public Table where(IntPredicate isWanted) {
        int[] rows = new int[size()];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            if (isWanted.test(row)) {
                rows[count++] = row;
            }
        }
        return count == size() ? this : at(Arrays.copyOf(rows, count), instruments, columns);
    }

    /** With only the rows that have a number in this column. */
    public Table having(String column) {
        double[] numbers = numbers(column);
        int row = 0;
        while (row < numbers.length && !Double.isNaN(numbers[row])) {
            row++;
        }
        return row == size() ? this : where(k -> k < numbers.length && !Double.isNaN(numbers[k]));
    }

    static Table at(int[] rows, String[] instruments, List<Column> columns) {
        String[] names = new String[rows.length];
        for (int k = 0; k < rows.length; k++) {
            names[k] = instruments[rows[k]];
        }
        Column[] chosen = new Column[columns.size()];
        Arrays.setAll(chosen, k -> columns.get(k).at(rows));
        return of(names, chosen);
    }

    /** Each row under another name; one that gets none is left out. */
    public Table renamed(Function<String, Optional<String>> name) {
        Draft renamed = new Draft(instruments);
        for (int row = 0; row < size(); row++) {
            Optional<String> other = name.apply(instruments[row]);
            if (other.isPresent()) {
                renamed.take(renamed.rowOf(other.get()), this, row);
            }
        }
        return renamed.toTable();
    }

    /** This sorted table, with each value that a later one has in place of its own. */
    public Table then(Table later) {
        return later.size() == 0
                ? this
                : new Draft(instruments).take(this).take(later).toTable();
    }

    /** An equal table that shares the other's names and words where they are the same. They outweigh the numbers in memory. */
    public Table sharingNamesWith(Table other) {
        if (!Arrays.equals(instruments, other.instruments)) {
            return this;
        }
        List<Column> shared = new ArrayList<>(columns);
        shared.replaceAll(own -> other.column(own.name())
                .filter(same -> own.words().length > 0 && Arrays.equals(own.words(), same.words()))
                .orElse(own));
        return new Table(other.instruments, shared);
    }

    public void writeTo(StoredWriter out) {
        out.writeTexts(instruments);
        out.writeAll(columns, column -> {
            out.writeText(column.name());
            out.writeDoubles(column.numbers());
            out.writeTexts(column.words());
        });
    }

    public static Table readFrom(StoredReader in) {
        return new Table(in.readTexts(), in.readAll(() -> new Column(in.readText(), in.readDoubles(), in.readTexts())));
    }
}
