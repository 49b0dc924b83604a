package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.sheet.Sheet;
import java.util.List;

/**
 * Where a table keeps what.
 *
 * @param shape in a user's words
 * @param header the last row above the data
 * @param namedWidth how many columns the header covers
 * @param title all the text above the data that names no instrument, in lower case
 * @param textColumns the headings of columns that were left out for holding only text
 */
public record Layout(
        String shape, Sheet.Row header, int namedWidth, String title, List<Column> columns, List<String> textColumns) {
    public static final String WIDE = "wide table";

    /**
     * One column of values. Absent columns are −1.
     *
     * @param instrument the name, unless {@code nameColumn} gives one in each row
     * @param heading what the column is called, if that says what it holds; otherwise blank
     */
    public record Column(
            int date, int value, String heading, String instrument, int nameColumn, int marketCap, int sector) {

        static Column of(int date, int value, String heading, String instrument) {
            return new Column(date, value, heading, instrument, -1, -1, -1);
        }
    }

    Layout withTextColumns(List<String> textColumns) {
        return new Layout(shape, header, namedWidth, title, columns, textColumns);
    }

    /** Whether instruments have dates of their own, side by side. */
    public boolean hasBlocks() {
        return columns.get(0).date != columns.get(columns.size() - 1).date;
    }
}
