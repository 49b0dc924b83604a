package dev.ridgelet.app.files;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Writes seeded random panels in random forms, and reads them back. */
class RandomFormsTest {
    private static final List<String> NAMES =
            List.of("NA", "TRUE", "0700", "BRK.B", "OPEN", "M\u00dcV2", "7203", "ID", "A", "<b>", "X Y");

    private enum Shape {
        WIDE,
        LONG,
        FOLDER,
        TWO_ROWS,
        BLOCKS
    }

    private enum Kind {
        DECIMAL,
        PERCENT,
        PERCENT_SIGNS,
        PRICES
    }

    private Random random;
    private final NavigableMap<LocalDate, Map<String, Double>> values = new TreeMap<>();

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("ridgelet.forms", 600));
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void panelComesBackAsItWasWritten(long seed, @TempDir Path folder) throws IOException {
        random = new Random(seed * 6151 + 3);
        Shape shape = any(List.of(Shape.values()));
        Kind kind = shape == Shape.WIDE || shape == Shape.LONG ? any(List.of(Kind.values())) : Kind.PRICES;
        List<String> names = new ArrayList<>(NAMES);
        Collections.shuffle(names, random);
        names = names.subList(0, 3 + random.nextInt(8));
        Map<String, Double> expected = simulate(names, kind);
        List<LocalDate> dates = List.copyOf(random.nextBoolean() ? values.keySet() : values.descendingKeySet());
        Spelling spelling = new Spelling(kind);

        if (shape == Shape.FOLDER) {
            for (String name :
                    names.stream().filter(name -> name.matches("[\\w. ]+")).toList()) {
                List<List<Object>> rows = new ArrayList<>(List.of(List.of("Date", "Close", "Adj Close", "Volume")));
                dates.forEach(date -> rows.add(List.of(date, 1.5, value(date, name), 10.0)));
                spelling.write(folder.resolve(name + ".csv"), rows);
            }
            expected.keySet().removeIf(key -> !key.substring(11).matches("[\\w. ]+"));
        }
        Path path = shape == Shape.FOLDER
                ? folder
                : spelling.write(folder.resolve("panel"), rows(shape, kind, names, dates));
        Reading.of(path).assertReturns(expected);
    }

    private Map<String, Double> simulate(List<String> names, Kind kind) {
        Map<String, Double> expected = new HashMap<>();
        LocalDate start = LocalDate.of(1995, 1, 1).plusDays(random.nextInt(10_000));
        List<LocalDate> dates = start.datesUntil(start.plusDays(45 + random.nextInt(60)))
                .filter(date -> date.getDayOfWeek().getValue() <= 5)
                .toList();
        dates.forEach(date -> values.put(date, new HashMap<>()));
        for (String name : names) {
            double price = Math.pow(10, random.nextDouble(-0.5, 4.5));
            int first = random.nextInt(4) == 0 ? random.nextInt(8) : 0;
            for (int t = first; t < dates.size(); t++) {
                if (t == first || random.nextInt(25) > 0) {
                    double change = Math.round(150 * random.nextGaussian()) / 1e4;
                    price *= 1 + change;
                    values.get(dates.get(t))
                            .put(name, kind == Kind.PRICES ? price : kind == Kind.DECIMAL ? change : 100 * change);
                    if (kind != Kind.PRICES || t > first) {
                        expected.put(dates.get(t) + " " + name, change);
                    }
                }
            }
        }
        return expected;
    }

    private Object value(LocalDate date, String name) {
        return values.get(date).getOrDefault(name, Double.NaN);
    }

    private List<List<Object>> rows(Shape shape, Kind kind, List<String> names, List<LocalDate> dates) {
        List<List<Object>> rows = new ArrayList<>();
        BiConsumer<Object, Function<String, Stream<Object>>> add = (first, cells) ->
                rows.add(Stream.concat(Stream.ofNullable(first), names.stream().flatMap(cells))
                        .toList());
        switch (shape) {
            case LONG -> {
                dates.forEach(date -> names.forEach(name -> rows.add(List.of(date, name, value(date, name)))));
                Collections.shuffle(rows, random);
                rows.add(
                        0,
                        List.of(
                                any(List.of("date", "DlyCalDt")),
                                any(List.of("Ticker", "SYMBOL")),
                                kind == Kind.PRICES ? "adj_close" : any(List.of("RET", "Return", "value"))));
                int turn = random.nextInt(3);
                rows.replaceAll(row -> List.of(row.get(turn), row.get((turn + 1) % 3), row.get((turn + 2) % 3)));
            }
            case TWO_ROWS -> {
                add.accept("Price", name -> Stream.of("Close", "Adj Close"));
                add.accept("Ticker", name -> Stream.of(name, name));
                add.accept("Date", name -> Stream.of("", ""));
                dates.forEach(date -> add.accept(date, name -> Stream.of(1.5, value(date, name))));
            }
            case BLOCKS -> {
                add.accept(null, name -> Stream.of(name, "", ""));
                add.accept(null, name -> Stream.of("Date", "PX_LAST", ""));
                IntStream.range(0, dates.size())
                        .forEach(k -> add.accept(
                                null,
                                name -> dates.stream()
                                        .filter(date -> values.get(date).containsKey(name))
                                        .skip(k)
                                        .findFirst()
                                        .map(date -> Stream.<Object>of(date, value(date, name), ""))
                                        .orElse(Stream.of("", "", ""))));
            }
            default -> {
                add.accept(any(List.of("Date", "DATE", "")), Stream::of);
                dates.forEach(date -> add.accept(date, name -> Stream.of(value(date, name))));
            }
        }
        return rows;
    }

    private final class Spelling {
        final Kind kind;
        final boolean workbook;
        final char delimiter = any(List.of(',', ';', '\t', '|'));
        final DecimalFormat numbers = new DecimalFormat(
                any(List.of("0.0#############", "#,##0.0#############")),
                DecimalFormatSymbols.getInstance(any(List.of(Locale.US, Locale.US, Locale.GERMANY, Locale.FRANCE))));
        final String dates = any(List.of(
                "uuuu-MM-dd",
                "uuuuMMdd",
                "M/d/uuuu",
                "dd/MM/uuuu",
                "dd.MM.uuuu",
                "d-MMM-uu",
                "MMM d, uuuu",
                "uuuu/MM/dd' 16:00:00-05:00'",
                "MM/dd/uu"));
        final String missing = any(List.of("", "NaN", "NA", "null", "#N/A", "#N/A N/A", "n/a"));
        final String encoding = any(List.of("UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"));

        Spelling(Kind kind) {
            this.kind = kind;
            workbook = kind != Kind.PERCENT_SIGNS && random.nextInt(6) == 0;
        }

        Path write(Path file, List<List<Object>> table) throws IOException {
            List<List<Object>> rows = new ArrayList<>(table);
            if (random.nextBoolean()) {
                rows.add(3 + random.nextInt(rows.size() - 3), List.of(""));
                rows.addAll(0, List.of(List.of("Daily data"), List.of("")));
            }
            byte[] bytes = workbook ? asWorkbook(rows) : asText(rows);
            return Files.write(file, !workbook && random.nextInt(4) == 0 ? FormsTest.gzip(bytes) : bytes);
        }

        private byte[] asText(List<List<Object>> rows) throws IOException {
            StringWriter text = new StringWriter();
            try (CsvWriter csv = CsvWriter.builder()
                    .fieldSeparator(delimiter)
                    .lineDelimiter(any(List.of(LineDelimiter.LF, LineDelimiter.CRLF)))
                    .build(text)) {
                rows.forEach(row -> csv.writeRecord(row.stream().map(this::text).toList()));
            }
            return text.toString().replace('\u202f', '\u00a0').getBytes(encoding);
        }

        private String text(Object cell) {
            if (cell instanceof Double number) {
                return number.isNaN() ? missing : numbers.format(number) + (kind == Kind.PERCENT_SIGNS ? "%" : "");
            }
            return cell instanceof LocalDate date
                    ? DateTimeFormatter.ofPattern(dates, Locale.US).format(date)
                    : cell.toString();
        }

        private byte[] asWorkbook(List<List<Object>> rows) throws IOException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (Workbook book = new Workbook(bytes, "test", "1.0")) {
                book.newWorksheet("Cover").value(0, 0, "Nothing here");
                Worksheet sheet = book.newWorksheet("Data");
                for (int r = 0; r < rows.size(); r++) {
                    for (int c = 0; c < rows.get(r).size(); c++) {
                        Object cell = rows.get(r).get(c);
                        if (cell instanceof LocalDate date) {
                            sheet.value(r, c, date);
                            sheet.style(r, c).format("dd/mm/yyyy").set();
                        } else if (cell instanceof Double number && !number.isNaN()) {
                            sheet.value(r, c, number);
                        } else if (cell instanceof String text && !text.isEmpty()) {
                            sheet.value(r, c, text);
                        }
                    }
                }
            }
            return bytes.toByteArray();
        }
    }
}
