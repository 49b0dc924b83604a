package dev.ridgelet.app.files;

import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.layout.Layout;
import dev.ridgelet.app.files.series.Grid;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.history.Adjustment;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What was understood of a market's file, as lines for a person to check. */
final class Inspection {
    private static final int MOST_LAYOUTS = 5;
    private static final int MOST_COLUMNS = 40;
    private static final int FIRST_DAYS = 5;
    private static final int FIRST_INSTRUMENTS = 6;
    private static final int MOST_LISTED = 10;
    /** Longer than a weekend with two holidays. */
    private static final int LONG_BREAK = 6;

    private final List<String> lines = new ArrayList<>();
    private final Panel panel;
    /** The places in the calendar that have a return and are within the range asked for. */
    private final int[] places;

    private Inspection(Panel panel, LocalDate from, LocalDate to) {
        this.panel = panel;
        Set<LocalDate> dates = panel.dates().stream()
                .filter(date -> !date.isBefore(from) && !date.isAfter(to))
                .collect(Collectors.toSet());
        places = IntStream.range(0, panel.calendar().size())
                .filter(t -> dates.contains(panel.calendar().get(t)))
                .toArray();
    }

    /** All that can be said of a file that gives no returns. */
    static List<String> ofColumns(Grid grid) {
        return columns(grid, new Inspection(Panel.EMPTY, LocalDate.MIN, LocalDate.MAX)).lines;
    }

    private static Inspection columns(Grid grid, Inspection inspection) {
        Collection<List<Grid.Table>> alike = grid.tables().stream()
                .collect(Collectors.groupingBy(
                        table -> table.layout().header().cells(), LinkedHashMap::new, Collectors.toList()))
                .values();
        alike.stream().limit(MOST_LAYOUTS).forEach(inspection::columns);
        inspection.more(alike.size() - MOST_LAYOUTS, "other header");
        return inspection;
    }

    static List<String> of(Grid grid, Panel panel, LocalDate from, LocalDate to) {
        Inspection inspection = columns(grid, new Inspection(panel, from, to));
        inspection.firstReturns();
        inspection.gaps();
        inspection.section(
                "Largest moves",
                Move.largest(panel, from, to).stream()
                        .limit(MOST_LISTED)
                        .map(move -> List.of(move.instrument(), move.date().toString(), percent(move.value())))
                        .toList());
        return inspection.lines;
    }

    static List<String> ofActions(List<FiledAction> actions) {
        Inspection inspection = new Inspection(Panel.EMPTY, LocalDate.MIN, LocalDate.MAX);
        inspection.section(
                "Corporate actions",
                actions.stream()
                        .map(row -> List.of(
                                row.action().exDate().toString(),
                                row.action().instrument(),
                                row.action().withdrawn()
                                        ? row.action().kind() + " withdrawn"
                                        : Adjustment.of(row.action()).terms(),
                                row.origin()))
                        .toList());
        return inspection.lines;
    }

    private void columns(List<Grid.Table> tables) {
        Layout layout = tables.get(0).layout();
        Map<Integer, String> roles = new HashMap<>();
        for (Layout.Column column : layout.columns()) {
            String owner = column.nameColumn() >= 0
                            || (tables.size() > 1 && layout.columns().size() == 1)
                    ? ""
                    : " of " + column.instrument();
            column.beside().forEach((field, place) -> roles.put(place, role(field) + owner));
            roles.put(column.date(), "date");
            roles.put(column.nameColumn(), "instrument");
            roles.put(column.value(), "value" + owner);
        }
        String leftOut =
                Phrases.count(tables.stream().mapToLong(Grid.Table::rowsLeftOut).sum(), "row");
        layout.filters()
                .forEach((place, values) -> roles.merge(
                        place,
                        "picks the rows with " + String.join(", ", values) + ", and leaves out " + leftOut,
                        (role, filter) -> role + "; " + filter));
        section(
                "Columns of " + tables.get(0).name()
                        + (tables.size() > 1 ? " and " + (tables.size() - 1) + " more like it" : "") + ": "
                        + layout.shape(),
                IntStream.range(0, Math.min(layout.namedWidth(), MOST_COLUMNS))
                        .mapToObj(c -> List.of(
                                Integer.toString(c + 1), layout.header().cell(c), roles.getOrDefault(c, "not read")))
                        .toList());
        more(layout.namedWidth() - MOST_COLUMNS, "more column");
    }

    private static String role(Field field) {
        return switch (field) {
            case FACTOR, DIVISOR -> "adjustment factor";
            case CHANGE, RELATIVE_CHANGE -> "stated change";
            case PLAIN_PRICE -> "close, to check the unit";
            default -> field.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        };
    }

    private void firstReturns() {
        List<Panel.Column> shown = panel.columns().stream()
                .filter(column ->
                        Arrays.stream(places).limit(FIRST_DAYS).anyMatch(t -> !Double.isNaN(column.returns()[t])))
                .limit(FIRST_INSTRUMENTS)
                .toList();
        List<List<String>> rows = new ArrayList<>(
                List.of(Stream.concat(Stream.of("date"), shown.stream().map(Panel.Column::name))
                        .toList()));
        Arrays.stream(places)
                .limit(FIRST_DAYS)
                .forEach(t -> rows.add(Stream.concat(
                                Stream.of(panel.calendar().get(t).toString()),
                                shown.stream().map(column -> percent(column.returns()[t])))
                        .toList()));
        section("First returns", rows);
    }

    /** Breaks of the whole market, and then the instruments that lack the most days. */
    private void gaps() {
        List<List<String>> rows = new ArrayList<>();
        for (int k = 1; k < places.length; k++) {
            if (ChronoUnit.DAYS.between(date(k - 1), date(k)) >= LONG_BREAK) {
                rows.add(List.of("all", "no dates between " + date(k - 1) + " and " + date(k)));
            }
        }
        rows.subList(Math.min(rows.size(), MOST_LISTED), rows.size()).clear();
        List<Map.Entry<Panel.Column, int[]>> lacking = panel.columns().stream()
                .map(column -> Map.entry(
                        column,
                        IntStream.range(0, places.length)
                                .filter(k -> !Double.isNaN(column.returns()[places[k]]))
                                .toArray()))
                .filter(column -> column.getValue().length < places.length)
                .sorted(Comparator.comparingInt(column -> column.getValue().length))
                .toList();
        lacking.stream()
                .limit(MOST_LISTED)
                .forEach(column -> rows.add(List.of(column.getKey().name(), lack(column.getValue()))));
        section("Gaps", rows);
        more(lacking.size() - MOST_LISTED, "more instrument");
    }

    private String lack(int[] had) {
        if (had.length == 0) {
            return "no returns";
        }
        int last = had[had.length - 1];
        List<String> words = new ArrayList<>();
        if (had[0] > 0) {
            words.add("starts on " + date(had[0]));
        }
        IntStream.range(0, had.length)
                .filter(k -> had[k] != had[0] + k)
                .findFirst()
                .ifPresent(k -> words.add("lacks " + Phrases.count(last - had[0] + 1 - had.length, "day") + " from "
                        + date(had[0] + k) + " on"));
        if (last < places.length - 1) {
            words.add("ends on " + date(last));
        }
        return String.join(", ", words);
    }

    private LocalDate date(int day) {
        return panel.calendar().get(places[day]);
    }

    private static String percent(double value) {
        return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%+.2f%%", 100 * value);
    }

    private void more(int count, String noun) {
        if (count > 0) {
            lines.add("  and " + Phrases.count(count, noun));
        }
    }

    private void section(String title, List<List<String>> given) {
        lines.addAll(List.of("", title));
        List<List<String>> rows = given.isEmpty()
                ? List.of(List.of("none"))
                : given.stream()
                        .map(row ->
                                row.stream().map(BadInputException::printable).toList())
                        .toList();
        Phrases.aligned(rows, column -> false).forEach(line -> lines.add(("  " + line).stripTrailing()));
    }
}
