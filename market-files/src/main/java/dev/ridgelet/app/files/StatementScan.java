package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.DateText;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Instrument;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One pass over a file of holdings or prices. It knows what brokers put around and between the positions. */
final class StatementScan {
    private static final List<String> BROKERS_PRICE = List.of("currentprice", "markprice", "marketprice");
    private static final List<String> VALUE =
            List.of("marketvalue", "mktval", "currentvalue", "positionvalue", "value");
    private static final List<String> SIDE = List.of("side", "longshort");
    private static final List<String> DATE = List.of("pricedate", "reportdate");
    private static final List<String> CURRENCY = List.of("currency", "currencyprimary");
    private static final List<String> ACCOUNT = List.of("accountnumber", "clientaccountid");
    private static final List<String> DETAIL = List.of("datadiscriminator", "levelofdetail");

    /** Fidelity marks its money-market account with two stars. */
    private static final Pattern CASH =
            Pattern.compile("(?i)\\$?cash|cash (&|and) .*|cash balance|pending activity|.*\\*\\*");

    private static final Pattern TOTAL = Pattern.compile("(?i)(account |positions |grand )?total");
    private static final Pattern DATE_IN_REMARK = Pattern.compile(
            "(?i)(?:as of|date downloaded).*?(\\d{1,4}[-/]\\d{1,2}[-/]\\d{2,4}|\\p{L}{3}-\\d{1,2}-\\d{4})");

    /** A price may miss the row's value by this share, since both are rounded. */
    private static final double ROUNDING = 0.02;

    private record Header(
            Row row,
            int market,
            int name,
            int quantity,
            int price,
            int value,
            int side,
            int date,
            int currency,
            int account,
            int detail) {
        static Optional<Header> of(Row row, boolean ofHoldings) {
            ToIntFunction<Field> field = wanted -> wanted.find(row.cells(), column -> true);
            ToIntFunction<List<String>> words = wanted -> Field.find(wanted, row.cells(), column -> true);
            int price = field.applyAsInt(Field.PLAIN_PRICE);
            int date = words.applyAsInt(DATE);
            return Optional.of(new Header(
                            row,
                            field.applyAsInt(Field.MARKET),
                            field.applyAsInt(Field.INSTRUMENT),
                            field.applyAsInt(Field.QUANTITY),
                            price < 0 ? words.applyAsInt(BROKERS_PRICE) : price,
                            words.applyAsInt(VALUE),
                            words.applyAsInt(SIDE),
                            date < 0 ? field.applyAsInt(Field.DATE) : date,
                            words.applyAsInt(CURRENCY),
                            words.applyAsInt(ACCOUNT),
                            words.applyAsInt(DETAIL)))
                    .filter(header -> header.name >= 0 && (ofHoldings ? header.quantity : header.price) >= 0);
        }
    }

    /** Without a header, it is one of Interactive Brokers' activity statements, in which each section has its own. */
    private record Layout(Optional<Header> header) {}

    private final Source source;
    private final ListRows rows;
    private final boolean ofHoldings;
    private final Predicate<String> isInstrument;
    private final Map<Instrument, BigDecimal> quantities = new LinkedHashMap<>();
    private final Map<Instrument, BigDecimal> prices = new LinkedHashMap<>();
    private final Map<Instrument, LocalDate> dates = new HashMap<>();
    private final Map<Instrument, String> currencies = new HashMap<>();
    private final Set<Instrument> valued = new HashSet<>();

    /** Those of the rows that are held. */
    private final Set<String> ofBook = new TreeSet<>();

    private final Set<String> accounts = new TreeSet<>();
    private boolean hasCashRows;
    private final List<String> mispriced = new ArrayList<>();
    private Optional<BigDecimal> cash = Optional.empty();
    private Optional<LocalDate> fileDate = Optional.empty();

    private StatementScan(Source source, ListRows rows, boolean ofHoldings, Predicate<String> isInstrument) {
        this.source = source;
        this.rows = rows;
        this.ofHoldings = ofHoldings;
        this.isInstrument = isInstrument;
    }

    static Statement read(
            Source source,
            ReadOptions options,
            boolean ofHoldings,
            Predicate<String> isInstrument,
            Consumer<String> warnings) {
        return Tables.read(
                        source,
                        options,
                        warnings,
                        top -> top.stream()
                                        .anyMatch(row -> isIn(row, "Statement", "Header")
                                                || isIn(row, "Open Positions", "Header"))
                                ? Optional.of(new Layout(Optional.empty()))
                                : top.stream()
                                        .flatMap(row -> Header.of(row, ofHoldings).stream())
                                        .findFirst()
                                        .map(header -> new Layout(Optional.of(header))),
                        (layout, sheet, numbers) -> new StatementScan(
                                        source, new ListRows(source, sheet, numbers), ofHoldings, isInstrument)
                                .scan(layout, sheet))
                .orElseThrow(() -> new BadInputException(source.name()
                        + ": found no header with the columns instrument and " + (ofHoldings ? "quantity" : "price")))
                .result(warnings);
    }

    private static boolean isIn(Row row, String section, String kind) {
        return row.cell(0).equals(section) && row.cell(1).equals(kind);
    }

    private StatementScan scan(Layout layout, Sheet sheet) throws IOException {
        Optional<Header> header = layout.header;
        for (Row row = sheet.next(); row != null; row = sheet.next()) {
            if (layout.header.isPresent() || isIn(row, "Open Positions", "Data")) {
                long line = row.line();
                take(
                        row,
                        header.orElseThrow(
                                () -> source.error(line, "the open positions have no symbol, quantity or price")));
            } else if (isIn(row, "Open Positions", "Header")) {
                header = Header.of(row, ofHoldings);
            } else if (isIn(row, "Statement", "Data") && row.cell(2).equals("Period")) {
                fileDate = monthFirst(row.cell(3).replaceFirst(".* - ", ""));
            } else if (isIn(row, "Cash Report", "Data") && row.cell(2).equals("Ending Cash") && cash.isEmpty()) {
                // The sum over all currencies comes first.
                cash = rows.number(row, row, 4, "value", Instrument.bare(row.cell(2)));
            }
        }
        if (header.isEmpty()) {
            throw new BadInputException(source.name() + ": the statement has no section Open Positions");
        }
        return this;
    }

    private void take(Row row, Header header) {
        if (!rows.isData(row, header.row, ofHoldings ? header.quantity : header.price)) {
            Matcher dated = DATE_IN_REMARK.matcher(row.cell(0));
            fileDate = dated.find() ? monthFirst(dated.group(1)) : fileDate;
            return;
        }
        Instrument key = new Instrument(row.cell(header.market), CsvOutput.unguarded(row.cell(header.name)));
        Optional<BigDecimal> quantity = number(row, header, header.quantity, "quantity", key, ofHoldings);
        Optional<BigDecimal> price = number(row, header, header.price, "price", key, !ofHoldings);
        Optional<BigDecimal> value = number(row, header, header.value, "value", key, false);
        if (row.cell(header.detail).equalsIgnoreCase("lot")
                || (TOTAL.matcher(key.name()).matches() && quantity.isEmpty() && price.isEmpty())) {
            return;
        }
        if (!row.cell(header.account).isEmpty()
                && accounts.add(row.cell(header.account))
                && accounts.size() > 1
                && ofHoldings) {
            throw source.error(
                    row.line(),
                    "the file has several accounts, " + BadInputException.printable(Phrases.list(accounts))
                            + ". Export only the portfolio's own");
        }
        // GBp is not GBP.
        String written = row.cell(header.currency);
        String currency = written.matches("[a-z]+") ? written.toUpperCase(Locale.ROOT) : written;
        if (!currency.isEmpty()) {
            currencies.put(key, currency);
            if (ofHoldings || quantity.isPresent()) {
                ofBook.add(currency);
            }
        }
        dateIn(row.cell(header.date)).ifPresent(date -> dates.merge(key, date, (a, b) -> a.isAfter(b) ? a : b));
        boolean atPar =
                price.filter(known -> known.compareTo(BigDecimal.ONE) != 0).isEmpty();
        if (ofHoldings
                && CASH.matcher(key.name()).matches()
                && atPar
                && (quantity.isEmpty() || !isInstrument.test(key.name()))) {
            rows.number(row, header.row, header.value, "value", key)
                    .or(() -> quantity)
                    .map(amount -> signed(amount, row, header))
                    .ifPresent(amount -> cash = Optional.of(amount.add(cash.orElse(BigDecimal.ZERO))));
            hasCashRows = true;
            return;
        }
        if (ofHoldings
                && value.filter(known -> known.signum() < 0).isPresent()
                && quantity.filter(known -> signed(known, row, header).signum() > 0)
                        .isPresent()) {
            throw source.error(
                    row.line(),
                    BadInputException.quote(key.name())
                            + " has a negative value and a positive quantity. If it is short, make the quantity negative");
        }
        if (ofHoldings) {
            // A holding left blank is not a holding of 0: trading on that guess would buy it a second time. Two equal
            // holdings may be
            // one row twice or two lots, so they are refused as well.
            rows.put(
                    quantities,
                    row,
                    key,
                    signed(
                            quantity.orElseThrow(() -> rows.notPlain(row, header.quantity, "quantity", key)),
                            row,
                            header),
                    false);
        }
        price.ifPresent(quoted -> rows.put(prices, row, key, ofOneUnit(key, quoted, quantity, value), true));
    }

    /** A bond is quoted for a hundred units, and an option for one of its shares. The row's value says what one unit is worth. */
    private BigDecimal ofOneUnit(
            Instrument key, BigDecimal price, Optional<BigDecimal> quantity, Optional<BigDecimal> value) {
        if (value.isEmpty() || quantity.filter(known -> known.signum() != 0).isEmpty()) {
            return price;
        }
        valued.add(key);
        if (explains(price.multiply(quantity.get()), value.get())) {
            return price;
        }
        mispriced.add(key.name());
        return value.get().divide(quantity.get(), MathContext.DECIMAL64).abs().stripTrailingZeros();
    }

    /** Only the column that the file is read for must be sound. */
    private Optional<BigDecimal> number(
            Row row, Header header, int column, String what, Instrument key, boolean isNeeded) {
        return isNeeded
                        || (Numbers.isNumber(row.cell(column))
                                && !row.cell(column).contains("%"))
                ? rows.number(row, header.row, column, what, key)
                : Optional.empty();
    }

    private static boolean explains(BigDecimal product, BigDecimal value) {
        return Math.abs(product.abs().doubleValue() - value.abs().doubleValue())
                <= 1 + ROUNDING * value.abs().doubleValue();
    }

    private BigDecimal signed(BigDecimal quantity, Row row, Header header) {
        String side = row.cell(header.side);
        if (side.matches("(?i)s|sell|short|sell short|short sell")) {
            return quantity.abs().negate();
        }
        if (side.isEmpty() || quantity.signum() == 0 || (side.matches("(?i)l|b|buy|long") && quantity.signum() > 0)) {
            return quantity;
        }
        throw source.error(
                row.line(),
                "the side " + BadInputException.quote(side) + " does not go with the quantity " + quantity
                        + ". It must be Short, or Long with a positive quantity");
    }

    /** The brokers that date a file in a sentence are American. */
    private static Optional<LocalDate> monthFirst(String text) {
        return DateText.of(text, false).flatMap(date -> date.readings().stream().findFirst());
    }

    /** Of the two readings of 04/12/2021, the later one that does not lie after the file was written. */
    private Optional<LocalDate> dateIn(String cell) {
        List<LocalDate> readings =
                DateText.of(cell, true).map(DateText::readings).orElse(List.of());
        LocalDate latest = readings.size() > 1 ? source.lastChanged().plusDays(1) : LocalDate.MAX;
        return readings.stream().filter(date -> !date.isAfter(latest)).max(Comparator.naturalOrder());
    }

    private Statement result(Consumer<String> warnings) {
        if (ofBook.size() > 1 && (hasCashRows || !prices.isEmpty())) {
            warnings.accept(
                    source.name() + ": its prices and rows of cash are not used, since it has several currencies: "
                            + BadInputException.printable(Phrases.list(ofBook)));
            prices.clear();
            currencies.clear();
            cash = hasCashRows ? Optional.empty() : cash;
        } else if (!mispriced.isEmpty()) {
            warnings.accept(source.name()
                    + ": quantity times price is not the value, as with a bond or an option, so these are priced by their value: "
                    + BadInputException.printable(Phrases.list(mispriced)));
        }
        fileDate.ifPresent(date -> Stream.concat(quantities.keySet().stream(), prices.keySet().stream())
                .forEach(key -> dates.putIfAbsent(key, date)));
        return new Statement(
                InstrumentList.of(source.name(), quantities),
                InstrumentList.of(source.name(), prices),
                cash,
                dates,
                currencies,
                valued);
    }
}
