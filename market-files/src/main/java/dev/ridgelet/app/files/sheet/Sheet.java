package dev.ridgelet.app.files.sheet;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows of trimmed cells, read once from the top. Rows with nothing in them are left out. */
public interface Sheet extends Closeable {
    int MOST_COLUMNS = 200_000;
    int LONGEST_CELL = 1 << 20;

    /**
     * One row, and the line on which it starts.
     *
     * @param isIndented whether its first cell began with a space
     */
    record Row(long line, List<String> cells, boolean isIndented) {
        public Row(long line, List<String> cells) {
            this(line, cells, false);
        }

        /** Blank past the row's end. */
        public String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }

        public int width() {
            return cells.size();
        }

        static @Nullable Row of(long line, List<String> raw) {
            List<String> cells = new ArrayList<>(raw.size());
            boolean blank = true;
            for (String cell : raw) {
                String trimmed = trim(cell);
                cells.add(trimmed);
                blank &= trimmed.isEmpty();
            }
            return blank
                    ? null
                    : new Row(
                            line,
                            cells,
                            !raw.get(0).isEmpty() && isSpace(raw.get(0).charAt(0)));
        }

        /** Also removes quotes that a space hid from the parser, and the ="0700" by which exports protect a zero. */
        private static String trim(String cell) {
            int from = 0;
            int to = cell.length();
            while (from < to && isSpace(cell.charAt(from))) {
                from++;
            }
            while (from < to && isSpace(cell.charAt(to - 1))) {
                to--;
            }
            if (to - from >= 2 && cell.charAt(to - 1) == '"') {
                int opening = cell.charAt(from) == '"' ? 1 : cell.startsWith("=\"", from) && to - from > 2 ? 2 : 0;
                return cell.substring(from + opening, opening > 0 ? to - 1 : to);
            }
            return cell.substring(from, to);
        }

        private static boolean isSpace(char c) {
            return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
        }
    }

    /** Null at the end. */
    @Nullable
    Row next() throws IOException;

    /** Whether a short row means that cells are lost. A workbook leaves out the blank cells at a row's end. */
    default boolean hasFullRows() {
        return true;
    }

    /** After the last row: whether the text stopped without a line break. */
    default boolean endedMidLine() {
        return false;
    }
}
