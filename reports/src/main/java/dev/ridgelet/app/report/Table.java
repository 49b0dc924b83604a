package dev.ridgelet.app.report;

import dev.ridgelet.internal.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table for a page or a terminal, with a row for each of some items. */
public final class Table<T> {

    /** A cell that leads to another page. */
    public record Link(String text, String href) {}

    /** A cell that stands out, such as the best of its row. */
    public record Strong(String text) {}

    /** A cell of a heat map. Its level, from −4 to 4, sets its colour. */
    public record Heat(String text, int level) {}

    /** The label is its column's heading, and the style a CSS class or nothing. */
    record Cell(
            String text,
            String label,
            boolean numeric,
            String style,
            @Nullable String href) {

        /** Whether the text is long enough to wrap. */
        public boolean prose() {
            return text.length() > 36;
        }
    }

    record Row(List<Cell> cells) {}

    final String title;
    final boolean wide;
    final List<Cell> headings = new ArrayList<>();
    final List<Row> rows;
    private final List<T> items;
    String note = "";

    /** A CSS class, or nothing. */
    String style = "";

    private Table(String title, boolean wide, Stream<T> items) {
        this.title = title;
        this.wide = wide;
        this.items = items.toList();
        rows = this.items.stream().map(item -> new Row(new ArrayList<>())).toList();
    }

    /** A table that shares a line of the page with others. */
    public static <T> Table<T> narrow(String title, Stream<T> items) {
        return new Table<>(title, false, items);
    }

    /** A table that takes the page's width. */
    public static <T> Table<T> wide(String title, Stream<T> items) {
        return new Table<>(title, true, items);
    }

    public Table<T> noted(String note) {
        this.note = note;
        return this;
    }

    /** On a narrow screen, each row becomes a card with its first cell as the title, so that no column is out of sight. */
    public Table<T> stacking() {
        style = "cards";
        return this;
    }

    /** Small enough for a year of months on a phone. */
    public Table<T> compact() {
        style = "compact";
        return this;
    }

    /** Adds a column at the right. A name that starts with # marks one of numbers. */
    public Table<T> column(String name, Function<T, Object> cell) {
        Cell heading = new Cell(name.replaceFirst("^#", ""), "", name.startsWith("#"), "", null);
        headings.add(heading);
        for (int k = 0; k < rows.size(); k++) {
            Object value = cell.apply(items.get(k));
            String text = value instanceof Link link
                    ? link.text
                    : value instanceof Strong strong
                            ? strong.text
                            : value instanceof Heat heat ? heat.text : value.toString();
            rows.get(k)
                    .cells
                    .add(new Cell(
                            text,
                            heading.text,
                            heading.numeric,
                            value instanceof Heat heat ? "heat" + heat.level : value instanceof Strong ? "strong" : "",
                            value instanceof Link link ? link.href : null));
        }
        return this;
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    /** Aligned columns of plain text, ending in a line break. */
    public String toText() {
        List<List<String>> texts = Stream.concat(
                        Stream.of(headings), rows.stream().map(Row::cells))
                .map(cells -> cells.stream().map(Cell::text).toList())
                .toList();
        List<String> lines = Phrases.aligned(texts, k -> headings.get(k).numeric);
        return (title.isEmpty() ? "" : title + "\n") + String.join("\n", lines) + "\n";
    }
}
