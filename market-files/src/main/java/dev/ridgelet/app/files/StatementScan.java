package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.DateText;
import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.sheet.Sheet;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Instrument;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over a file of holdings or prices. It knows what brokers put around and between the positions. */
final class StatementScan {

    /** Fidelity marks its money-market account with two stars. */
    private static final Pattern CASH =
            Pattern.compile("(?i)\\$?cash|cash (&|and) .*|cash balance|pending activity|.*\\*\\*");

    private static final Pattern TOTAL = Pattern.compile("(?i)(account |positions |grand )?total");

    /** Schwab sums up a futures account in these rows. They count towards its total, and can buy no shares. */
    private static final Pattern FUTURES = Pattern.compile("(?i)futures (cash|positions market value)");

    private static final Pattern DATE_IN_REMARK = Pattern.compile(
            "(?i)(?:as of|date downloaded).*?(\\d{1,4}[-/]\\d{1,2}[-/]\\d{2,4}|\\p{L}{3}-\\d{1,2}-\\d{4})");

    /** A price may miss the row's value by this share, since both are rounded. */
    private static final double ROUNDING = 0.02;

    /** The rows may miss a total by this share of their gross value, as by accrued interest. */
    private static final double NEAR_TOTAL = 0.002;

    /** Without a header, it is one of Interactive Brokers' activity statements, in which each section has its own. */
    private record Layout(Optional<StatementColumns> header) {}

    private final Source source;
    private final ListRows rows;
    private final boolean ofHoldings;
    private final Selection chosen;
    private final ActivityStatement activity = new ActivityStatement();
    private final Predicate<String> isInstrument;
    private final Map<Instrument, BigDecimal> quantities = new LinkedHashMap<>();
    private final Map<Instrument, BigDecimal> prices = new LinkedHashMap<>();
    private final Map<Instrument, LocalDate> dates = new HashMap<>();
    private final Map<Instrument, String> currencies = new HashMap<>();
    private final Set<Instrument> valued = new HashSet<>();

    /** Those of the rows that are held. */
    private final Set<String> ofBook = new TreeSet<>();

    private final Set<String> accounts = new TreeSet<>();
    private final Map<Instrument, String> accountOf = new HashMap<>();
    private boolean hasCashRows;
    private final List<String> remarks = new ArrayList<>();

    /** The sum of each instrument's tax lots, and the first of them. They stand in for a row of the whole holding. */
    private final Map<Instrument, Lots> lots = new LinkedHashMap<>();

    private record Lots(BigDecimal quantity, Optional<BigDecimal> value, Row first, StatementColumns header) {
        Lots plus(Lots other) {
            return new Lots(
                    quantity.add(other.quantity), value.flatMap(sum -> other.value.map(sum::add)), first, header);
        }
    }

    /** The last row of a whole holding, which its lots may follow. */
    private Optional<Map.Entry<Instrument, Row>> last = Optional.empty();

    /** The values of all rows so far, with and without the cash, and the same since the last total. NaN once a row has none. */
    private final double[] sums = new double[4];

    private double gross;
    private boolean hasEnded;
    private boolean hasRows;
    private boolean isFiltered;

    private final List<Instrument> mispriced = new ArrayList<>();
    private Cash balances = Cash.NONE;
    private Optional<BigDecimal> cash = Optional.empty();
    private Optional<LocalDate> fileDate = Optional.empty();

    private StatementScan(
            Source source, ListRows rows, boolean ofHoldings, Selection chosen, Predicate<String> isInstrument) {
        this.chosen = chosen;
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
                        top -> ActivityStatement.startsIn(top)
                                ? Optional.of(new Layout(Optional.empty()))
                                : top.stream()
                                        .flatMap(row ->
                                                StatementColumns.of(row, ofHoldings, options.selection()).stream())
                                        .findFirst()
                                        .map(header -> new Layout(Optional.of(header))),
                        (layout, sheet, numbers) -> new StatementScan(
                                        source,
                                        new ListRows(source, sheet, numbers),
                                        ofHoldings,
                                        options.selection(),
                                        isInstrument)
                                .scan(layout, sheet))
                .orElseThrow(
                        () -> new BadInputException(source.name() + ": found no header with the columns instrument and "
                                + (ofHoldings
                                        ? "quantity. Name them with --columns instrument=COLUMN,quantity=COLUMN, by heading or number"
                                        : "price")))
                .result(warnings);
    }

    private StatementScan scan(Layout layout, Sheet sheet) throws IOException {
        if (layout.header.isPresent()) {
            scanTables(layout.header.get(), sheet);
        } else {
            scanSections(sheet);
        }
        lots.forEach(this::settle);
        if (ofHoldings && hasRows && quantities.isEmpty() && !hasCashRows) {
            throw new BadInputException(source.name()
                    + (isFiltered
                            ? ": --where leaves none of its rows"
                            : ": it has rows, but none of them is a holding or cash")
                    + (accounts.isEmpty()
                            ? ""
                            : ". Its accounts are " + BadInputException.printable(Phrases.list(accounts))));
        }
        return this;
    }

    /** A header may come again, with other columns. A table of transactions lasts until it does. */
    private void scanTables(StatementColumns first, Sheet sheet) throws IOException {
        StatementColumns header = first;
        boolean isSkipping = false;
        for (Row row = sheet.next(); row != null; row = sheet.next()) {
            // A holding may have cells such as Stock and Shares, but it has a number too.
            boolean mayBeHeader =
                    row.line() > first.row().line() && row.cells().stream().noneMatch(Numbers::isNumber);
            if (mayBeHeader && row.cells().equals(first.row().cells())) {
                header = first;
                isSkipping = false;
            } else if (mayBeHeader && StatementColumns.isOfTransactions(row)) {
                remarks.add("the transactions from line " + row.line() + " on are left out");
                isSkipping = true;
            } else if (mayBeHeader
                    && chosen.roles().isEmpty()
                    && StatementColumns.of(row, ofHoldings, chosen).isPresent()) {
                header = StatementColumns.of(row, ofHoldings, chosen).orElseThrow();
                isSkipping = false;
            } else if (!isSkipping) {
                take(row, header);
            }
        }
    }

    private void scanSections(Sheet sheet) throws IOException {
        Optional<StatementColumns> header = Optional.empty();
        boolean hasPositions = false;
        for (Row row = sheet.next(); row != null; row = sheet.next()) {
            long line = row.line();
            if (ActivityStatement.is(row, "Account Information", "Account")) {
                activity.account = row.cell(3);
                noteAccount(activity.account, Optional.ofNullable(wanted("account")), line);
            } else if (ActivityStatement.is(row, "Statement", "Period")) {
                fileDate = monthFirst(row.cell(3).replaceFirst(".* - ", ""));
            } else if (!ActivityStatement.isOfPositions(row)) {
                if (isIn(activity.account, Optional.ofNullable(wanted("account")))) {
                    activity.take(row, rows);
                }
            } else if (row.cell(1).equals("Header")) {
                header = StatementColumns.of(row, ofHoldings, chosen);
                hasPositions = true;
            } else if (row.cell(1).matches("Data|Total")) {
                take(
                        row,
                        header.orElseThrow(
                                () -> source.error(line, "the open positions have no symbol, quantity or price")));
            }
        }
        if (!hasPositions) {
            throw new BadInputException(source.name() + ": the statement has no section Open Positions");
        }
        cash = activity.cashIn(ofBook).or(() -> cash);
        balances = balances.plus(activity.balances());
    }

    private @Nullable Set<String> wanted(String column) {
        return chosen.where().entrySet().stream()
                .filter(one -> one.getKey().equalsIgnoreCase(column))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    private static boolean isIn(String cell, Optional<Set<String>> values) {
        return values.map(known -> known.stream().anyMatch(cell::equalsIgnoreCase))
                .orElse(true);
    }

    /** Several accounts are one book only if the user has named each. */
    private void noteAccount(String account, Optional<Set<String>> named, long line) {
        if (!account.isEmpty() && accounts.add(account) && accounts.size() > 1 && ofHoldings && named.isEmpty()) {
            throw source.error(
                    line,
                    "the file has several accounts, " + BadInputException.printable(Phrases.list(accounts))
                            + ". Export only the portfolio's own, or pick it with --where, as in --where Account="
                            + BadInputException.printable(account));
        }
    }

    /** The word Account stands for the account, whatever its column is called, and even if a section gives it. */
    private boolean isChosen(Row row, StatementColumns header) {
        String account = header.account() < 0 ? activity.account : row.cell(header.account());
        boolean isChosen = true;
        boolean picksAccount = false;
        for (Map.Entry<String, Set<String>> condition : chosen.where().entrySet()) {
            int column = Selection.find(condition.getKey(), header.row().cells());
            if (column < 0
                    && (!condition.getKey().equalsIgnoreCase("account")
                            || (header.account() < 0 && account.isEmpty()))) {
                throw source.error(
                        header.row().line(), "--where names no column: " + BadInputException.quote(condition.getKey()));
            }
            picksAccount |= column < 0 || column == header.account();
            isChosen &= isIn(column < 0 ? account : row.cell(column), Optional.of(condition.getValue()));
        }
        if (isChosen || picksAccount) {
            noteAccount(account, picksAccount ? Optional.of(Set.of()) : Optional.empty(), row.line());
        }
        return isChosen;
    }

    /** A total may be of all rows or of those since the last one, with the cash or without. */
    private void checkTotal(Row row, Optional<BigDecimal> total, boolean isOfAll) {
        boolean isKnown = ofHoldings
                && !isFiltered
                && ofBook.size() < 2
                && lots.keySet().stream().allMatch(quantities::containsKey)
                && Double.isFinite(sums[0]);
        if (isKnown
                && isOfAll
                && total.isPresent()
                && Arrays.stream(sums)
                        .noneMatch(sum -> Math.abs(sum - total.get().doubleValue()) <= 1 + NEAR_TOTAL * gross)) {
            throw source.error(
                    row.line(),
                    "the total is " + total.get().toPlainString() + ", but the rows that were read add up to "
                            + Phrases.money(sums[0]) + ". Look for a missing row");
        }
        sums[2] = 0;
        sums[3] = 0;
    }

    private void count(double value, boolean isHolding) {
        Arrays.setAll(sums, k -> sums[k] + (isHolding || k % 2 == 0 ? value : 0));
        gross += Math.abs(value);
    }

    /** A lot is marked as one, or stands under its holding with a date, an indented name or none. */
    private Optional<Instrument> holdingOfLot(Row row, StatementColumns header, Instrument key) {
        if (row.cell(header.detail()).equalsIgnoreCase("lot")) {
            return key.name().isEmpty() ? last.map(Map.Entry::getKey) : Optional.of(key);
        }
        return last.filter(holding -> ofHoldings
                        && Numbers.isNumber(row.cell(header.quantity()))
                        && (key.name().isEmpty()
                                || (!Numbers.isNumber(key.name())
                                        && DateText.of(key.name(), false).isPresent())
                                || (row.isIndented()
                                        && !holding.getValue().isIndented()
                                        && key.equals(holding.getKey()))))
                .map(Map.Entry::getKey);
    }

    private void settle(Instrument key, Lots sum) {
        BigDecimal whole = quantities.get(key);
        if (whole == null) {
            takeHolding(sum.first, sum.header, key, Optional.of(sum.quantity), sum.value);
        } else if (!sum.first.cell(sum.header.detail()).equalsIgnoreCase("lot")
                && Math.abs(whole.subtract(sum.quantity).doubleValue()) > 0.01) {
            throw source.error(
                    sum.first.line(),
                    "the rows under " + BadInputException.quote(key.name()) + " look like its tax lots, but add up to "
                            + sum.quantity.toPlainString() + " and not " + whole.toPlainString()
                            + ". Give each holding one row, with its name");
        }
    }

    private void take(Row row, StatementColumns header) {
        if (!rows.isData(row, header.row(), ofHoldings ? header.quantity() : header.price())) {
            Matcher dated = DATE_IN_REMARK.matcher(row.cell(0));
            fileDate = dated.find() ? monthFirst(dated.group(1)) : fileDate;
            return;
        }
        Instrument key = new Instrument(row.cell(header.market()), CsvOutput.unguarded(row.cell(header.name())));
        Optional<BigDecimal> value = number(row, header, header.value(), "value", key, false);
        boolean isBare =
                Stream.of(header.quantity(), header.price()).noneMatch(column -> Numbers.isNumber(row.cell(column)));
        if (ActivityStatement.isOfPositions(row) && row.cell(1).equals("Total")) {
            // The same total comes again in the base currency.
            checkTotal(row, value, sums[2] != 0 && ofBook.contains(row.cell(header.currency())));
            return;
        }
        // TOTAL may be a ticker, unless its quantity is the sum of the others.
        boolean isSum = TOTAL.matcher(key.name()).matches()
                && number(row, header, header.quantity(), "quantity", key, false)
                        .filter(sum -> quantities.size() > 1
                                && sum.compareTo(quantities.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add))
                                        == 0)
                        .isPresent();
        if ((isBare || isSum)
                && (TOTAL.matcher(key.name()).matches()
                        || (key.name().isEmpty() && TOTAL.matcher(row.cell(0)).matches()))) {
            checkTotal(row, value, true);
            hasEnded |= key.name().equalsIgnoreCase("account total");
            hasRows |= value.filter(total -> total.signum() != 0).isPresent();
            return;
        }
        hasRows = true;
        if (!isChosen(row, header)) {
            isFiltered = true;
            last = Optional.empty();
            return;
        }
        if (hasEnded && ofHoldings && header.account() < 0) {
            throw source.error(
                    row.line(), "another account starts after the total of the first. Export only the portfolio's own");
        }
        Optional<BigDecimal> quantity = number(row, header, header.quantity(), "quantity", key, ofHoldings);
        Optional<Instrument> holding = holdingOfLot(row, header, key);
        if (isBare && FUTURES.matcher(key.name()).matches()) {
            value.filter(amount -> amount.signum() != 0)
                    .ifPresent(amount -> remarks.add(key.name() + " of " + amount.toPlainString() + " is left out"));
            count(value.map(BigDecimal::doubleValue).orElse(0.0), false);
        } else if (holding.isEmpty()) {
            takeHolding(row, header, key, quantity, value);
            last = Optional.of(Map.entry(key, row)).filter(any -> quantities.containsKey(key));
        } else if (ofHoldings) {
            BigDecimal part = signed(
                    quantity.orElseThrow(() -> rows.notPlain(row, header.quantity(), "quantity", key)), row, header);
            lots.merge(holding.get(), new Lots(part, value, row, header), Lots::plus);
        }
    }

    private void takeHolding(
            Row row,
            StatementColumns header,
            Instrument key,
            Optional<BigDecimal> quantity,
            Optional<BigDecimal> value) {
        // A worthless holding may have no price, and a value of 0.
        Optional<BigDecimal> price = number(row, header, header.price(), "price", key, !ofHoldings)
                .or(() -> value.filter(known -> ofHoldings
                        && known.signum() == 0
                        && quantity.filter(held -> held.signum() != 0).isPresent()));
        // GBp is not GBP.
        String written = row.cell(header.currency());
        String currency = written.matches("[a-z]+") ? written.toUpperCase(Locale.ROOT) : written;
        if (!currency.isEmpty() && (ofHoldings || quantity.isPresent())) {
            ofBook.add(CurrencyCodes.major(currency));
        }
        dateIn(row.cell(header.date())).ifPresent(date -> dates.merge(key, date, (a, b) -> a.isAfter(b) ? a : b));
        boolean atPar =
                price.filter(known -> known.compareTo(BigDecimal.ONE) != 0).isEmpty();
        if (ofHoldings
                && (CASH.matcher(key.name()).matches()
                        || (!currency.isEmpty() && key.name().equals(currency)))
                && atPar
                && (quantity.isEmpty() || !isInstrument.test(key.name()))) {
            rows.number(row, header.row(), header.value(), "value", key)
                    .or(() -> quantity)
                    .map(amount -> signed(amount, row, header))
                    .ifPresent(amount -> {
                        cash = Optional.of(amount.add(cash.orElse(BigDecimal.ZERO)));
                        count(amount.doubleValue(), false);
                        // The value may have been converted, and the quantity never is.
                        balances = balances.plus(
                                currency,
                                quantity.filter(own -> !currency.isEmpty() && own.signum() != 0)
                                        .map(own -> signed(own, row, header))
                                        .orElse(amount)
                                        .doubleValue());
                    });
            hasCashRows = true;
            return;
        }
        if (!currency.isEmpty()) {
            currencies.put(key, currency);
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
            BigDecimal held = signed(
                    quantity.orElseThrow(() -> rows.notPlain(row, header.quantity(), "quantity", key)), row, header);
            String account = header.account() < 0 ? activity.account : row.cell(header.account());
            boolean isOfAnother = !account.equals(accountOf.put(key, account)) && quantities.containsKey(key);
            rows.put(quantities, row, key, isOfAnother ? held.add(quantities.remove(key)) : held, false);
            count(
                    value.or(() -> price.map(held::multiply))
                            .map(worth -> Math.copySign(worth.doubleValue(), held.signum()))
                            .orElse(Double.NaN),
                    true);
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
        // A price in pence often has its value in pounds.
        BigDecimal inMinorUnit =
                value.get().multiply(BigDecimal.valueOf(CurrencyCodes.perMajor(currencies.getOrDefault(key, ""))));
        if (Stream.of(value.get(), inMinorUnit).anyMatch(stated -> explains(price.multiply(quantity.get()), stated))) {
            return price;
        }
        mispriced.add(key);
        return value.get().divide(quantity.get(), MathContext.DECIMAL64).abs().stripTrailingZeros();
    }

    /** Only the column that the file is read for must be sound. */
    private Optional<BigDecimal> number(
            Row row, StatementColumns header, int column, String what, Instrument key, boolean isNeeded) {
        return isNeeded
                        || (Numbers.isNumber(row.cell(column))
                                && !row.cell(column).contains("%"))
                ? rows.number(row, header.row(), column, what, key)
                : Optional.empty();
    }

    private static boolean explains(BigDecimal product, BigDecimal value) {
        return Math.abs(product.abs().doubleValue() - value.abs().doubleValue())
                <= 1 + ROUNDING * value.abs().doubleValue();
    }

    private BigDecimal signed(BigDecimal quantity, Row row, StatementColumns header) {
        String side = row.cell(0).equals("Short Open Positions") ? "short" : row.cell(header.side());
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
        remarks.forEach(remark -> warnings.accept(source.name() + ": " + remark));
        boolean isMixed = ofBook.size() > 1;
        if (isMixed) {
            mispriced.forEach(prices::remove);
            cash = hasCashRows ? Optional.empty() : cash;
        }
        if (!mispriced.isEmpty()) {
            warnings.accept(source.name()
                    + ": quantity times price is not the value, as with a bond or an option, so these are "
                    + (isMixed
                            ? "left without a price, since their value may be in another currency: "
                            : "priced by their value: ")
                    + BadInputException.printable(Phrases.list(mispriced)));
        }
        fileDate.ifPresent(date -> Stream.concat(quantities.keySet().stream(), prices.keySet().stream())
                .forEach(key -> dates.putIfAbsent(key, date)));
        return new Statement(
                InstrumentList.of(source.name(), quantities),
                InstrumentList.of(source.name(), prices),
                cash,
                balances,
                dates,
                currencies,
                valued);
    }
}
