package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.layout.Layout;
import dev.ridgelet.app.files.layout.Layout.Column;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.app.files.source.Vocabulary;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gathers each instrument's numbers from the dated rows of one table. */
final class RowTaker {

    /** CRSP's codes for a missing return, and the French library's. */
    private static final Set<Double> CODES = Set.of(-44.0, -55.0, -66.0, -77.0, -88.0, -99.0, -99.99);
    /** These could be no return in any unit. */
    private static final Set<Double> CERTAIN_CODES = Set.of(-999.0, -9999.0);

    private static final int SIZES = 1000;
    private static final int CLOSES = 40;

    /** A row gives an instrument a second value for a date. Most often the table is a long one that was not recognised. */
    static final class Repeat extends RuntimeException {
        final transient Row row;
        final BadInputException refusal;

        Repeat(Row row, BadInputException refusal) {
            super(null, null, false, false);
            this.row = row;
            this.refusal = refusal;
        }
    }

    final Map<String, RawInstrument> instruments = new LinkedHashMap<>();

    private final Source source;
    private final Layout layout;
    private final Numbers numbers;
    private final @Nullable RawInstrument[] byColumn;
    private final Map<String, String> sectorNames = new HashMap<>();
    /** CRSP gives the mean of bid and ask a minus sign. */
    private final boolean signsMeanNothing;

    private final double[] sizes = new double[SIZES];
    private int sized;

    RowTaker(Source source, Layout layout, Numbers numbers) {
        this.source = source;
        this.layout = layout;
        this.numbers = numbers;
        byColumn = new RawInstrument[layout.columns().size()];
        String heading = layout.columns().get(0).heading();
        signsMeanNothing = Field.PLAIN_PRICE.matches(heading) && Vocabulary.isCrsps(heading);
    }

    /** The sizes of the first values that are neither 0 nor marked as percent. */
    double[] sizes() {
        return Arrays.copyOf(sizes, sized);
    }

    /** Takes the row's value in the k-th of the layout's columns, whose date has this id. */
    void take(Row row, int k, int id) {
        Column column = layout.columns().get(k);
        RawInstrument instrument = instrument(row, k);
        double read = numbers.read(
                row.cell(column.value()), row.line(), column.nameColumn() < 0 ? instrument.name : column.heading());
        double value = signsMeanNothing ? Math.abs(read) : read;
        if (value <= -44 && CODES.contains(value)) {
            instrument.codes.put(id, value);
        } else if (!Double.isNaN(value) && !(value <= -999 && CERTAIN_CODES.contains(value))) {
            takeValue(row, column, id, instrument, value);
        }
        if (!column.beside().isEmpty()) {
            column.beside().forEach((field, place) -> takeBeside(row, field, place, id, instrument));
        }
    }

    private void takeValue(Row row, Column column, int id, RawInstrument instrument, double value) {
        if (numbers.hadPercentSign()) {
            instrument.withPercentSign++;
        } else if (value != 0) {
            instrument.withoutPercentSign++;
            if (sized < SIZES) {
                sizes[sized++] = Math.abs(value);
            }
        }
        if (value < instrument.lowest) {
            instrument.lowest = value;
            instrument.lowestLine = row.line();
        }
        double old = instrument.values.put(id, value);
        if (!Double.isNaN(old) && old != value) {
            throw new Repeat(row, source.error(row.line(), twoValues(instrument, row.cell(column.date()), old, value)));
        }
    }

    static String twoValues(RawInstrument instrument, Object date, double one, double other) {
        return BadInputException.quote(instrument.name) + " has two different values on " + date + ": " + one + " and "
                + other + ". If these are not one instrument's daily values, the table was misread. "
                + instrument.layout.hint();
    }

    /** An instrument whose rows name two currencies gets a word that no rate can convert. */
    static String both(String currency, String other) {
        return currency.isEmpty() || currency.equals(other) ? other : other.isEmpty() ? currency : "several";
    }

    private void takeBeside(Row row, Field field, int place, int id, RawInstrument instrument) {
        String cell = row.cell(place);
        if (field == Field.SECTOR) {
            if (!cell.isEmpty() && (cell.length() == 1 || !Numbers.isMissing(cell))) {
                checkName("sector", cell, row);
                instrument.sectors.put(id, sectorNames.computeIfAbsent(cell, Function.identity()));
            }
            return;
        }
        if (field == Field.CURRENCY) {
            instrument.currency = both(instrument.currency, Numbers.isMissing(cell) ? "" : cell);
            return;
        }
        if (field == Field.PLAIN_PRICE) {
            if (instrument.firstCloses.size() < CLOSES && Numbers.isNumber(cell)) {
                instrument.firstCloses.add(
                        Math.abs(numbers.read(cell, row.line(), layout.header().cell(place))));
            }
            return;
        }
        // A change may be a word, such as "unch". It is checked against the closes anyway.
        boolean isChange = field == Field.CHANGE || field == Field.RELATIVE_CHANGE;
        boolean isLoose = isChange || field == Field.PREVIOUS_CLOSE;
        double value = isLoose && !Numbers.isNumber(cell)
                ? Double.NaN
                : numbers.read(cell, row.line(), layout.header().cell(place));
        if (isChange ? !Double.isNaN(value) : field == Field.DELISTING_RETURN ? value >= -1 : value > 0) {
            instrument.beside.computeIfAbsent(field, added -> new Series()).put(id, value);
        }
    }

    private RawInstrument instrument(Row row, int k) {
        Column column = layout.columns().get(k);
        RawInstrument instrument = byColumn[k];
        if (instrument == null || column.nameColumn() >= 0) {
            boolean isFixed = column.nameColumn() < 0;
            String name = isFixed ? column.instrument() : name(row.cell(column.nameColumn()));
            instrument = instruments.computeIfAbsent(name, added -> {
                checkName("instrument", name, isFixed ? layout.header() : row);
                if (instruments.size() == Grid.MOST_INSTRUMENTS) {
                    throw source.error(
                            row.line(), "more than the limit of " + Phrases.count(Grid.MOST_INSTRUMENTS, "instrument"));
                }
                return new RawInstrument(
                        name, isFixed && !source.isPart() ? column.written() : name, column.heading(), source, layout);
            });
            byColumn[k] = instrument;
        }
        return instrument;
    }

    /** pandas writes the identifier 10001 as 10001.0 once its column has a gap, and NetEase guards 000001 with an apostrophe. */
    private static String name(String cell) {
        return (cell.endsWith(".0") || cell.startsWith("'")) && cell.matches("\\d+\\.0|'\\d+")
                ? cell.replaceAll("^'|\\.0$", "")
                : CsvOutput.unguarded(cell);
    }

    private void checkName(String what, String name, Row row) {
        Bounds.nameProblem(name).ifPresent(problem -> {
            throw source.error(
                    row.line(),
                    "the " + what + " " + BadInputException.quote(name) + " " + problem
                            + (what.equals("sector") ? "" : ". " + layout.hint()));
        });
    }
}
