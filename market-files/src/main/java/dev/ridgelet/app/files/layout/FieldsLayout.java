package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.Bounds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Several fields for each instrument, on one column of dates. */
final class FieldsLayout {
    private static final String SHAPE = "table of fields by instrument";
    private static final Pattern JOINT = Pattern.compile("[._ ]");

    private final TableTop top;

    FieldsLayout(TableTop top) {
        this.top = top;
    }

    Optional<Layout> detect() {
        return twoRowHeader().or(this::joinedHeadings);
    }

    /** yfinance's: a row of fields and a row of instruments, in either order, and perhaps a row that only names the dates. */
    private Optional<Layout> twoRowHeader() {
        // A workbook's rows end at their last value, so no one row gives the width.
        int width = Stream.concat(top.data.stream(), Stream.of(top.row(0), top.row(1), top.row(2)))
                        .flatMapToInt(row -> IntStream.range(0, row.width())
                                .filter(c -> !row.cell(c).isEmpty()))
                        .max()
                        .orElse(0)
                + 1;
        if (width <= top.date + 1) {
            return Optional.empty();
        }
        int skip = IntStream.range(top.date + 1, width)
                        .allMatch(c -> top.header.cell(c).isEmpty())
                ? 1
                : 0;
        boolean described = areFields(filledRight(top.row(skip), width))
                && areFields(filledRight(top.row(skip + 1), width))
                && !top.row(skip + 2).cell(top.date + 1).isEmpty();
        // Bloomberg puts each field's description between the instruments and the fields.
        return described
                ? inRows(skip, skip + 2, width)
                : inRows(skip + 1, skip, width).or(() -> inRows(skip, skip + 1, width));
    }

    private boolean areFields(List<String> cells) {
        return 2 * cells.stream().filter(cell -> Field.of(cell).isPresent()).count() >= cells.size() - top.date - 1
                && Field.findFirst(top.wanted, cells, c -> true) >= 0;
    }

    private Optional<Layout> inRows(int fieldsAt, int namesAt, int width) {
        List<String> fields = filledRight(top.row(fieldsAt), width);
        List<String> names = filledRight(top.row(namesAt), width);
        if (!areFields(fields) || names.get(top.date + 1).isEmpty() || holdsProse(names)) {
            return Optional.empty();
        }
        List<Column> columns = columns(names, fields);
        String label = top.row(namesAt).cell(top.date);
        // Under any other label, such as "Currency,USD", the row is more likely the end of a preamble.
        boolean labelled = label.isEmpty() || Field.INSTRUMENT.matches(label) || Field.DATE.matches(label);
        return labelled || columns.size() > 1
                ? top.layout(SHAPE, Math.max(fieldsAt, namesAt) + 1, columns)
                : Optional.empty();
    }

    /** quantmod's AAPL.Close, and the Close_AAPL of a flattened pandas table. */
    private Optional<Layout> joinedHeadings() {
        List<String> names = new ArrayList<>(Collections.nCopies(top.date + 1, ""));
        List<String> fields = new ArrayList<>(names);
        for (int c = top.date + 1; c < top.header.width(); c++) {
            Optional<Joined> joined = Joined.of(top.header.cell(c));
            if (joined.isEmpty()) {
                return Optional.empty();
            }
            names.add(joined.get().name);
            fields.add(joined.get().field);
        }
        boolean severalEach = names.stream().skip(top.date + 1L).distinct().count() < names.size() - top.date - 1;
        return severalEach ? top.layout(SHAPE, 1, columns(names, fields)) : Optional.empty();
    }

    private record Joined(String name, String field) {
        /** By the longest field at either end, so that "Adj Close" is not taken for "Close". */
        static Optional<Joined> of(String heading) {
            return Field.of(heading).isPresent()
                    ? Optional.empty()
                    : JOINT.matcher(heading)
                            .results()
                            .flatMap(joint -> {
                                String left = heading.substring(0, joint.start());
                                String right = heading.substring(joint.end());
                                return Stream.of(new Joined(left, right), new Joined(right, left));
                            })
                            .filter(joined -> !joined.name.isEmpty()
                                    && Field.of(joined.field).isPresent())
                            .max(Comparator.comparingInt((Joined joined) -> joined.field.length())
                                    .thenComparing(joined -> joined.name.equals(joined.name.toUpperCase(Locale.ROOT))));
        }
    }

    /** Each instrument's best field. */
    private List<Column> columns(List<String> names, List<String> fields) {
        Map<String, List<Integer>> byName = IntStream.range(top.date + 1, names.size())
                .boxed()
                .collect(Collectors.groupingBy(names::get, LinkedHashMap::new, Collectors.toList()));
        List<Column> columns = new ArrayList<>();
        byName.forEach((name, own) -> {
            List<String> ownFields = own.stream().map(fields::get).toList();
            int best = Field.findFirst(top.wanted, ownFields, c -> true);
            if (best >= 0) {
                String field = ownFields.get(best);
                if (Collections.frequency(ownFields, field) > 1) {
                    throw top.source.error(
                            top.header.line(),
                            BadInputException.quote(name) + " has several columns of "
                                    + BadInputException.quote(field));
                }
                columns.add(Column.of(top.date, own.get(best), field, name));
            }
        });
        return columns;
    }

    private boolean holdsProse(List<String> names) {
        return top.isDate.test(names.get(top.date + 1))
                || Bounds.nameProblem(names.get(top.date + 1)).isPresent();
    }

    /** The cells after the dates, with each blank taking the one to its left, as under a merged cell. */
    private List<String> filledRight(Row row, int width) {
        List<String> cells = new ArrayList<>();
        for (int c = 0; c < width; c++) {
            cells.add(c <= top.date ? "" : row.cell(c).isEmpty() ? cells.get(c - 1) : row.cell(c));
        }
        return cells;
    }
}
