package dev.ridgelet.app.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table for a page or a terminal. A heading that starts with # marks a column of numbers. */
public final class Table {

    /** A cell that leads to another page. */
    public record Link(String text, String href) {}

    /** A cell that stands out, such as the best of its row. */
    public record Strong(String text) {}

    record Cell(
            String text,
            boolean numeric,
            boolean strong,
            @Nullable String href) {

        /** Whether the text is long enough to wrap. */
        public boolean prose() {
            return text.length() > 36;
        }
    }

    record Row(List<Cell> cells) {}

    final String title;
    final boolean wide;
    final List<Cell> headings;
    final List<Row> rows = new ArrayList<>();
    String note = "";

    private Table(String title, boolean wide, String... headings) {
        this.title = title;
        this.wide = wide;
        this.headings = Arrays.stream(headings)
                .map(heading -> new Cell(heading.replaceFirst("^#", ""), heading.startsWith("#"), false, null))
                .toList();
    }

    /** A table that shares a line of the page with others. */
    public static Table narrow(String title, String... headings) {
        return new Table(title, false, headings);
    }

    /** A table that takes the page's width. */
    public static Table wide(String title, String... headings) {
        return new Table(title, true, headings);
    }

    public Table noted(String note) {
        this.note = note;
        return this;
    }

    public void row(Object... values) {
        List<Cell> cells = new ArrayList<>();
        for (int k = 0; k < values.length; k++) {
            boolean numeric = headings.get(k).numeric;
            cells.add(
                    values[k] instanceof Link link
                            ? new Cell(link.text, numeric, false, link.href)
                            : values[k] instanceof Strong strong
                                    ? new Cell(strong.text, numeric, true, null)
                                    : new Cell(values[k].toString(), numeric, false, null));
        }
        rows.add(new Row(cells));
    }

    /** Aligned columns of plain text, ending in a line break. */
    public String toText() {
        List<List<Cell>> lines = Stream.concat(
                        Stream.of(headings), rows.stream().map(Row::cells))
                .toList();
        int[] widths = IntStream.range(0, headings.size())
                .map(k -> lines.stream()
                        .mapToInt(line -> line.get(k).text.length())
                        .max()
                        .orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder(title.isEmpty() ? "" : title + "\n");
        for (List<Cell> line : lines) {
            text.append(IntStream.range(0, widths.length)
                            .mapToObj(k -> {
                                String padding =
                                        " ".repeat(widths[k] - line.get(k).text.length());
                                return line.get(k).numeric ? padding + line.get(k).text : line.get(k).text + padding;
                            })
                            .collect(Collectors.joining("  "))
                            .stripTrailing())
                    .append('\n');
        }
        return text.toString();
    }
}
