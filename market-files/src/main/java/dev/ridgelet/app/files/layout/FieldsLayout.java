package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.Bounds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Several fields for each instrument, on one column of dates. */
record FieldsLayout(TableTop top) {
    private static final String SHAPE = "table of fields by instrument";
    private static final Pattern JOINT = Pattern.compile(" - |[._ ]");
    /** Datastream's U:IBM(RI). */
    private static final Pattern DATATYPE = Pattern.compile("(.+)\\(([A-Z]{1,2})\\)(?:~\\S+)?");

    private static final Set<Field> OF_VALUES = EnumSet.of(Field.RETURN, Field.ADJUSTED_PRICE, Field.PLAIN_PRICE);

    Optional<Layout> detect() {
        return twoRowHeader().or(this::joinedHeadings);
    }

    /** yfinance's: a row of fields and a row of instruments, in either order, and perhaps a row that only names the dates. */
    private Optional<Layout> twoRowHeader() {
        // A workbook's rows end at their last value, so no one row gives the width.
        int width =
                TableTop.filledWidth(Stream.concat(top.data.stream(), Stream.of(top.row(0), top.row(1), top.row(2))));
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
                && top.wanted.value(cells, c -> true) >= 0;
    }

    private Optional<Layout> inRows(int fieldsAt, int namesAt, int width) {
        List<String> fields = filledRight(top.row(fieldsAt), width);
        List<String> names = filledRight(top.row(namesAt), width);
        if (!areFields(fields) || names.get(top.date + 1).isEmpty() || holdsProse(names)) {
            return Optional.empty();
        }
        List<Column> columns = columns(names, fields, false);
        String label = top.row(namesAt).cell(top.date);
        // Under any other label, such as "Currency,USD", the row is more likely the end of a preamble.
        boolean labelled = label.isEmpty() || Field.INSTRUMENT.matches(label) || Field.DATE.matches(label);
        return labelled || columns.size() > 1
                ? top.layout(SHAPE, Math.max(fieldsAt, namesAt) + 1, columns)
                : Optional.empty();
    }

    /** quantmod's AAPL.Close, the Close_AAPL of a flattened pandas table, and Datastream's forms. */
    private Optional<Layout> joinedHeadings() {
        List<String> names = new ArrayList<>(Collections.nCopies(top.date + 1, ""));
        List<String> fields = new ArrayList<>(names);
        for (int c = top.date + 1; c < top.header.width(); c++) {
            String heading = top.header.cell(c);
            // Datastream leaves such a column for each series that it could not find.
            boolean isVoid = (heading.isEmpty() || heading.equals("#ERROR"))
                    && top.column(c).noneMatch(Numbers::isNumber);
            Optional<Joined> joined = isVoid ? Optional.of(new Joined("", "")) : Joined.of(heading);
            if (joined.isEmpty()) {
                return Optional.empty();
            }
            names.add(joined.get().name);
            fields.add(joined.get().field);
        }
        List<String> named = names.stream().filter(name -> !name.isEmpty()).toList();
        boolean severalEach = named.stream().distinct().count() < named.size();
        // In "Price 1, Price 2" the word is part of the name.
        List<String> distinct =
                fields.stream().filter(field -> !field.isEmpty()).distinct().toList();
        boolean isWrapped = !severalEach
                && distinct.size() == 1
                && named.size() > 1
                && named.stream().noneMatch(name -> name.matches("\\d{1,3}"))
                && Field.of(distinct.get(0)).filter(OF_VALUES::contains).isPresent();
        return severalEach || isWrapped ? top.layout(SHAPE, 1, columns(names, fields, isWrapped)) : Optional.empty();
    }

    static boolean hasField(String heading, String field) {
        return Joined.of(heading)
                .filter(joined -> joined.field.equalsIgnoreCase(field))
                .isPresent();
    }

    private record Joined(String name, String field) {
        /** By the longest field at either end, so that "Adj Close" is not taken for "Close". */
        static Optional<Joined> of(String heading) {
            Matcher datatype = DATATYPE.matcher(heading);
            if (datatype.matches()
                    && Field.of("Datastream " + datatype.group(2)).isPresent()) {
                return Optional.of(new Joined(datatype.group(1), "Datastream " + datatype.group(2)));
            }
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

    /** Each instrument's best field. With only one column each, a heading as a whole is the name as it is written. */
    private List<Column> columns(List<String> names, List<String> fields, boolean isWrapped) {
        Map<String, List<Integer>> byName = IntStream.range(top.date + 1, names.size())
                .boxed()
                .collect(Collectors.groupingBy(names::get, LinkedHashMap::new, Collectors.toList()));
        List<Column> columns = new ArrayList<>();
        byName.forEach((name, own) -> {
            List<String> ownFields = own.stream().map(fields::get).toList();
            int best = top.wanted.value(ownFields, c -> true);
            if (best >= 0) {
                String field = ownFields.get(best);
                if (Collections.frequency(ownFields, field) > 1) {
                    throw top.refusal(BadInputException.quote(name) + " has several columns of "
                            + BadInputException.quote(field));
                }
                Map<Field, Integer> beside = new EnumMap<>(Field.class);
                top.wanted
                        .beside(best, ownFields, c -> true)
                        .forEach((other, place) -> beside.put(other, own.get(place)));
                int value = own.get(best);
                columns.add(new Column(
                        top.date, value, field, name, isWrapped ? top.header.cell(value) : name, -1, beside));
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
