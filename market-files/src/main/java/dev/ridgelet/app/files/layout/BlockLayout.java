package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Bloomberg's blocks: each instrument has its own column of dates, with its values to the right. */
record BlockLayout(TableTop top) {

    Optional<Layout> detect() {
        Row first = top.data.get(0);
        int width = Math.max(top.header.width(), first.width());
        int[] starts = IntStream.range(0, width)
                .filter(c -> c == top.date
                        || (Field.DATE.matches(top.header.cell(c))
                                && Numbers.isMissing(first.cell(c))
                                && top.header.cell(c).equals(top.header.cell(top.date)))
                        || (top.isDate.test(first.cell(c))
                                && (!Numbers.isNumber(first.cell(c))
                                        || top.header.cell(c).equals(top.header.cell(top.date)))))
                .toArray();
        if (starts.length < 2) {
            return Optional.empty();
        }
        if (IntStream.range(0, starts[0])
                .anyMatch(c -> !top.header.cell(c).isEmpty() && Numbers.isNumber(first.cell(c)))) {
            throw top.refusal(
                    "there are values to the left of the first block's dates. Each block must start with its dates");
        }
        // A heading that the blocks share is a field, even if it is no known one.
        String second = top.header.cell(starts[0] + 1);
        boolean sharedField = !second.isEmpty()
                && second.equals(top.header.cell(starts[1] + 1))
                && top.row(1).width() > starts[1];
        List<Column> columns = new ArrayList<>();
        for (int b = 0; b < starts.length; b++) {
            int from = starts[b];
            List<String> headings = IntStream.range(from, b + 1 < starts.length ? starts[b + 1] : width)
                    .mapToObj(top.header::cell)
                    .toList();
            int field = Math.max(top.wanted.value(headings, c -> c > 0), sharedField && headings.size() > 1 ? 1 : -1);
            List<String> names = field < 0
                    ? headings
                    : IntStream.range(from, from + headings.size())
                            .mapToObj(top.row(1)::cell)
                            .toList();
            String name = IntStream.range(0, names.size())
                    .filter(c -> !names.get(c).isEmpty() && !(field < 0 && c == 0 && Field.DATE.matches(names.get(c))))
                    .mapToObj(names::get)
                    .findFirst()
                    .orElseThrow(() -> top.refusal(
                            "the block that starts in column " + (from + 1) + " has no instrument's name above it"));
            columns.add(Column.of(from, from + Math.max(field, 1), field < 0 ? "" : headings.get(field), name));
        }
        return top.layout("side-by-side blocks", 2, columns);
    }
}
