package dev.ridgelet.market.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The instruments that a market's next day is expected to have. A feed nearly always sends them in the same order, so their names are
 * looked up only when that changes. Not thread-safe.
 */
public final class Roster {
    private final String[] names;

    /** The names of the last batch that had this many, and the row of each of the roster's in it. Empty if it lacked any. */
    private String[] sent = {};

    private int[] rows = {};

    /** The names must be sorted. */
    public Roster(String[] names) {
        this.names = names;
    }

    /** Not to be changed. */
    public String[] names() {
        return names;
    }

    /** The batch as a sorted table, if it has each of these instruments once, and no other. */
    public Optional<Table> sorted(Table batch) {
        if (batch.size() != names.length || names.length == 0) {
            return Optional.empty();
        }
        if (!Arrays.equals(sent, batch.instruments())) {
            sent = batch.instruments();
            rows = rowsIn(sent);
        }
        List<Column> columns = batch.columns();
        Column[] sorted = new Column[columns.size()];
        for (int k = 0; k < sorted.length; k++) {
            sorted[k] = columns.get(k).at(rows);
        }
        return rows.length == 0 ? Optional.empty() : Optional.of(Table.of(names, sorted));
    }

    private int[] rowsIn(String[] batch) {
        int[] found = new int[names.length];
        Arrays.fill(found, -1);
        for (int row = 0; row < batch.length; row++) {
            int place = names[row].equals(batch[row]) ? row : Arrays.binarySearch(names, batch[row]);
            if (place < 0 || found[place] >= 0) {
                return new int[0];
            }
            found[place] = row;
        }
        return found;
    }
}
