package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.source.Selection;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * What to look for in a table.
 *
 * @param fields those to take as the value, best first
 * @param adjusted whether a plain close is to be read with the columns that adjust it
 * @param repeat a row far down the table that repeats an earlier row's date, if one is known
 * @param rowIds the columns that have turned out to differ on every row, and so name no instrument
 */
public record Wanted(
        List<Field> fields, boolean adjusted, Selection selection, Optional<Sheet.Row> repeat, Set<Integer> rowIds) {
    public Wanted(List<Field> fields, boolean adjusted, Selection selection) {
        this(fields, adjusted, selection, Optional.empty(), Set.of());
    }

    public Wanted withRowId(int column) {
        Set<Integer> more = new HashSet<>(rowIds);
        more.add(column);
        return new Wanted(fields, adjusted, selection, Optional.empty(), more);
    }

    public Wanted with(Selection other) {
        return new Wanted(fields, adjusted, other, repeat, rowIds);
    }

    public Wanted withRepeat(Sheet.Row row) {
        return new Wanted(fields, adjusted, selection, Optional.of(row), rowIds);
    }

    /** The best column of values; −1 if there is none. */
    int value(List<String> headings, IntPredicate allowed) {
        return selection
                .value()
                .map(name -> only(Selection.find(name, headings), allowed))
                .orElseGet(() -> Field.findFirst(fields, headings, allowed));
    }

    /** The column that is named as the dates; −1 if there is none. */
    int date(List<String> headings, IntPredicate holdsDate) {
        return selection
                .date()
                .map(name -> only(Selection.find(name, headings), holdsDate))
                .orElseGet(() -> Field.DATE.find(headings.subList(0, Math.min(headings.size(), 100)), holdsDate));
    }

    private static int only(int column, IntPredicate allowed) {
        return column >= 0 && allowed.test(column) ? column : -1;
    }

    /** The columns that go with this value. A close that the user has chosen is taken as it stands. */
    Map<Field, Integer> beside(int value, List<String> headings, IntPredicate allowed) {
        List<Field> useful = new ArrayList<>(List.of(Field.MARKET_CAP, Field.SECTOR, Field.CURRENCY));
        if (adjusted) {
            useful.add(Field.DELISTING_RETURN);
            if (Field.RETURN.matches(headings.get(value))) {
                useful.add(Field.PLAIN_PRICE);
            }
            if (selection.value().isEmpty() && Field.PLAIN_PRICE.matches(headings.get(value))) {
                useful.addAll(List.of(
                        Field.FACTOR, Field.DIVISOR, Field.PREVIOUS_CLOSE, Field.RELATIVE_CHANGE, Field.CHANGE));
            }
        }
        Map<Field, Integer> found = new EnumMap<>(Field.class);
        IntPredicate others = allowed.and(c -> c != value);
        for (Field field : useful) {
            // Of "Change" and "Change %", the second is the finer.
            int percent = field == Field.CHANGE
                    ? field.find(headings, others.and(c -> headings.get(c).contains("%")))
                    : -1;
            int column = percent >= 0 ? percent : field.find(headings, others);
            if (column >= 0) {
                found.put(field, column);
            }
        }
        return found;
    }
}
