package dev.ridgelet.app.files;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.files.cell.DateText;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.app.files.source.Vocabulary;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentAction.Kind;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the columns of a table of corporate actions mean. Without a column of kinds, each column of terms stands for one kind. */
final class ActionColumns {
    /** Such as 3:2, 3/2 and 3-for-2: new shares, and then old. */
    private static final Pattern RATIO = Pattern.compile("(?i)(\\d[\\d.,]*)\\s*(?::|/|-?for-?)\\s*(\\d[\\d.,]*)");

    private static final Pattern NAME_OF_KIND =
            Pattern.compile("(?i)[-_ .]?(stock[-_ ]?)?(dividends?|splits?|(corporate[-_ ]?)?actions)[-_ .]?");

    private static final Map<Kind, Pattern> KINDS = new EnumMap<>(Map.of(
            Kind.SPLIT, Pattern.compile("(stock|forward|reverse|reversestock)?splits?"),
            Kind.DIVIDEND,
                    Pattern.compile(
                            "(cash|regular|special)?dividends?|cash|div|regular|special|quarterly|interim|final"),
            Kind.RENAME, Pattern.compile("(name|symbol|ticker)change"),
            Kind.SPINOFF, Pattern.compile("spinoff")));

    private final Row header;
    private final Map<String, Integer> places = new HashMap<>();
    private final int date;
    private final int instrument;
    private final int kind;
    private final int newName;
    private final int dividend;
    private final int ratio;
    private final boolean hasPrices;

    private ActionColumns(Row header) {
        this.header = header;
        hasPrices = field(Field.PLAIN_PRICE) >= 0 || field(Field.ADJUSTED_PRICE) >= 0;
        date = first(field("EX_DATE"), field(Field.DATE));
        newName = field("NEW_NAME");
        instrument = first(field("OLD_NAME"), field(Field.INSTRUMENT), field(Field.LISTING));
        kind = find("kind", "action", "type", "actiontype", "eventtype", "event");
        // Beside prices, an amount is the turnover.
        dividend = first(field("DIVIDEND"), hasPrices && kind < 0 ? -1 : find("amount"));
        ratio = first(field("SPLIT"), hasPrices && kind < 0 ? -1 : find("ratio"));
    }

    static Optional<ActionColumns> of(Row row) {
        ActionColumns columns = new ActionColumns(row);
        boolean hasTerms =
                columns.dividend >= 0 || columns.ratio >= 0 || columns.newName >= 0 || columns.hasShareCounts();
        return Optional.of(columns)
                .filter(any -> columns.date >= 0 && (hasTerms || (columns.kind >= 0 && columns.instrument >= 0)));
    }

    private static int first(int... columns) {
        return IntStream.of(columns).filter(column -> column >= 0).findFirst().orElse(-1);
    }

    private int field(Field field) {
        return field.find(header.cells(), any -> true);
    }

    private int field(String name) {
        return places.computeIfAbsent(name, any -> Field.find(Vocabulary.of(name), header.cells()));
    }

    int find(String... words) {
        return places.computeIfAbsent(words[0], any -> Field.find(List.of(words), header.cells(), column -> true));
    }

    private boolean hasShareCounts() {
        return field("OLD_SHARES") >= 0 && field("NEW_SHARES") >= 0;
    }

    Row header() {
        return header;
    }

    int date() {
        return date;
    }

    /** A row that ends before this column has lost cells. A remark has nothing in it. */
    int lastNeeded() {
        return kind >= 0
                ? kind
                : IntStream.of(date, instrument, dividend, ratio, newName, field("NEW_SHARES"))
                        .max()
                        .orElseThrow();
    }

    /** Refuses a header that leaves a doubt. Gives the instrument that the file is named after, unless its rows name theirs. */
    String check(Source source) {
        for (int column : new int[] {date, instrument, kind, dividend, ratio, newName}) {
            if (column >= 0 && Collections.frequency(header.cells(), header.cell(column)) > 1) {
                throw source.error(
                        header.line(),
                        "several columns are headed " + BadInputException.quote(header.cell(column))
                                + ". Give each action a row");
            }
        }
        if (kind < 0 && newName >= 0 && (dividend >= 0 || ratio >= 0 || hasShareCounts())) {
            throw source.error(
                    header.line(),
                    "a new ticker with a ratio or an amount may be a rename, a merger or a spin-off. Add a column kind");
        }
        String named = Vocabulary.unwrapped(NAME_OF_KIND.matcher(source.stem()).replaceFirst(""));
        if (instrument < 0 && (named.isEmpty() || source.isStandardInput())) {
            throw source.error(header.line(), "no column names the instrument. Add one, or name the file after it");
        }
        return instrument < 0 ? named : "";
    }

    /** Words that change from row to row may be the instruments, under a heading that is not known. */
    void checkNamesNobody(Row row, Map<Integer, String> earlier, Source source) {
        for (int column = 0; column < row.width(); column++) {
            String cell = row.cell(column);
            boolean isWord = column != kind
                    && column != newName
                    && cell.matches("\\p{L}[^,]*")
                    && (cell.length() == 1 || !Numbers.isMissing(cell))
                    && DateText.of(cell, false).isEmpty();
            if (isWord && !earlier.computeIfAbsent(column, any -> cell).equals(cell)) {
                throw source.error(
                        row.line(),
                        "no column is known to name the instrument. If " + BadInputException.quote(header.cell(column))
                                + " does, call it instrument, and otherwise remove it");
            }
        }
    }

    Optional<String> doubt(Source source) {
        String named = check(source);
        if (!named.equals(named.toUpperCase(Locale.ROOT))) {
            return Optional.of("no column names the instrument, so all its actions are taken to be of "
                    + BadInputException.quote(named));
        }
        return Optional.of(
                        "Yahoo's Close allows for splits already, and for dividends too unless it has an Adj Close beside it. Use these actions only with closes as they were quoted")
                .filter(any -> hasPrices && Vocabulary.key(header.cell(ratio)).equals("stocksplits"));
    }

    /** Each takes its date, and throws {@link IllegalArgumentException} for bad terms. */
    List<Function<LocalDate, InstrumentAction>> actionsIn(Row row, String named, ListRows rows) {
        String name = instrument < 0 ? named : CsvOutput.unguarded(row.cell(instrument));
        Instrument key = Instrument.bare(name);
        IntToDoubleFunction number = column -> column < 0
                ? Double.NaN
                : rows.number(row, header, column, header.cell(column), key)
                        .map(BigDecimal::doubleValue)
                        .orElse(Double.NaN);
        String word = Vocabulary.key(row.cell(kind));
        Optional<Kind> known = KINDS.keySet().stream()
                .filter(one -> requireNonNull(KINDS.get(one)).matcher(word).matches())
                .findFirst();
        // Some vendors have one column for the terms of every kind.
        int value = kind < 0 ? -1 : find("value");
        boolean isDividend = known.equals(Optional.of(Kind.DIVIDEND));
        double counted = hasShareCounts()
                ? number.applyAsDouble(field("NEW_SHARES")) / number.applyAsDouble(field("OLD_SHARES"))
                : Double.NaN;
        double shares = Double.isNaN(counted)
                ? ratio(row, ratio < 0 && known.equals(Optional.of(Kind.SPLIT)) ? value : ratio, rows, number)
                : counted;
        double amount = number.applyAsDouble(dividend < 0 && isDividend ? value : dividend);
        double lastReturn = number.applyAsDouble(find("lastreturn"));
        String successor = CsvOutput.unguarded(row.cell(newName));
        boolean withdrawn = rows.isWithdrawn(row, find("withdrawn"));

        List<String> kinds = new ArrayList<>();
        if (kind >= 0) {
            kinds.add(known.map(Kind::name).orElse(row.cell(kind)));
        } else if (newName >= 0) {
            kinds.add(Kind.RENAME.name());
        } else {
            // Where every day has a row, 0 and 1 stand for no action. A table of one kind has none to spare.
            boolean mayBeBlank = hasPrices || (dividend >= 0 && (ratio >= 0 || hasShareCounts()));
            if (shares != 0 && shares != 1 && (!Double.isNaN(shares) || (!mayBeBlank && dividend < 0))) {
                kinds.add(Kind.SPLIT.name());
            }
            if (amount != 0 && (!Double.isNaN(amount) || (!mayBeBlank && dividend >= 0))) {
                kinds.add(Kind.DIVIDEND.name());
            }
        }
        return kinds.stream()
                .<Function<LocalDate, InstrumentAction>>map(one ->
                        day -> InstrumentAction.of(day, name, one, shares, amount, lastReturn, successor, withdrawn))
                .toList();
    }

    private double ratio(Row row, int column, ListRows rows, IntToDoubleFunction number) {
        Matcher parts = RATIO.matcher(row.cell(column));
        IntToDoubleFunction part = group -> rows.numbers().read(parts.group(group), row.line(), header.cell(column));
        return parts.matches() ? part.applyAsDouble(1) / part.applyAsDouble(2) : number.applyAsDouble(column);
    }
}
