package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Exclusion;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.book.Fate;
import dev.ridgelet.portfolio.internal.names.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays a user's files over the service's book, once they are all in the names and shares of the trade date. */
final class Overlay {
    private final Book book;
    private final Optional<DatedFile> holdings;
    private final Optional<DatedFile> prices;
    private final Optional<InstrumentList> lotSizes;
    private final Consumer<String> warnings;
    private final Names names;
    private final Map<Instrument, Instrument> formerNames;
    private final Map<Instrument, DatedFile.Row> ofHoldings;
    private final Map<Instrument, DatedFile.Row> ofPrices;

    /** What the holdings have paid since the day of their file. */
    private double proceeds;

    Overlay(
            Book book,
            Optional<DatedFile> holdings,
            Optional<DatedFile> prices,
            Optional<InstrumentList> lotSizes,
            Consumer<String> warnings) {
        this.book = book;
        this.holdings = holdings;
        this.prices = prices;
        this.lotSizes = lotSizes;
        this.warnings = warnings;
        Set<Instrument> known =
                book.lines().stream().map(Line::instrument).collect(Collectors.toCollection(HashSet::new));
        Set<String> taken = known.stream().map(Instrument::name).collect(Collectors.toSet());
        book.actions().instruments().stream()
                .filter(other -> !taken.contains(other.name()))
                .forEach(known::add);
        Map<Instrument, String> symbols = new HashMap<>();
        book.lines()
                .forEach(line -> book.brokerSymbol(line).ifPresent(symbol -> symbols.put(line.instrument(), symbol)));
        names = Names.atBrokers(known, symbols);
        formerNames = book.actions().formerNames(book.tradeDate());
        ofHoldings = holdings.map(file -> file.prices(book, names)).orElse(Map.of());
        ofPrices = prices.map(file -> file.prices(book, names)).orElse(Map.of());
    }

    /** Takes what the flags say. The cash goes with the holdings. */
    Book book(Optional<BigDecimal> value, Optional<BigDecimal> givenCash, Optional<String> givenCurrency) {
        List<Line> lines = holdings.map(this::heldIn).orElse(book.lines()).stream()
                .map(this::priced)
                .map(this::unlessWorthless)
                .toList();
        checkSpelling(lines);
        UnaryOperator<BigDecimal> carried = cash -> Quote.changed(cash, before -> before + proceeds);
        Optional<BigDecimal> own =
                holdings.isPresent() ? holdings.get().statement().cash().map(carried) : book.cash();
        Optional<BigDecimal> cash = givenCash.map(carried).or(() -> own);
        String name = holdings.map(DatedFile::name).orElse(book.origin().name());
        if (value.isEmpty() && cash.isEmpty()) {
            throw new BadInputException(name + " has no row of cash, so give --cash or --book-value");
        }
        Book laid = book.with(lines, value, cash, book.origin());
        Map<Check, String> doubts = new EnumMap<>(Check.class);
        holdings.flatMap(file -> doubt(file, laid)).ifPresent(doubt -> doubts.put(Check.HOLDINGS, doubt));
        prices.flatMap(file -> doubt(file, laid)).ifPresent(doubt -> doubts.put(Check.PRICE_DATE, doubt));
        return book.with(
                lines,
                value,
                cash,
                new Book.Origin(
                        name,
                        book.origin().reportId().filter(any -> holdings.isEmpty()),
                        own,
                        currency(lines, givenCurrency),
                        doubts));
    }

    private static Optional<String> doubt(DatedFile file, Book book) {
        return Optional.of(file.inDoubt(book))
                .filter(split -> !split.isEmpty())
                .map(split -> file.name() + " has no date, and may be from before or after the split of "
                        + Phrases.list(split) + ". Give it a column date.");
    }

    /** The book's lines, and then one for each other holding. */
    private List<Line> heldIn(DatedFile file) {
        file.statement()
                .date()
                .filter(book.target().getAsOf()::isAfter)
                .ifPresent(date -> warnings.accept(
                        file.name() + " is dated " + date + ", before the weights. Check that it is the present book"));
        Map<Instrument, BigDecimal> held = new LinkedHashMap<>();
        List<String> changed = new ArrayList<>();
        Map<Instrument, BigDecimal> passed = new LinkedHashMap<>();
        for (DatedFile.Row row : file.holdings(book, names)) {
            BigDecimal quantity =
                    file.statement().quantities().number(row.written()).orElseThrow();
            Fate fate = row.fate();
            Optional<BigDecimal> price = file.statement()
                    .price(row.written())
                    .or(() -> prices.flatMap(other -> other.statement().price(row.written())));
            proceeds += quantity.doubleValue()
                    * fate.proceeds(price.map(BigDecimal::doubleValue).orElse(0.0));
            if (!fate.isDelisted() && held.put(fate.instrument(), Quote.changed(quantity, fate::quantity)) != null) {
                throw new BadInputException(file.name() + ": " + fate.instrument()
                        + " is listed both with and without its market, or under an old name and a new one");
            }
            fate.others()
                    .forEach((other, count) ->
                            passed.merge(other, Quote.changed(quantity, own -> count * own), BigDecimal::add));
            if (quantity.signum() != 0 && (fate.changesShares() || fate.isDelisted())) {
                changed.add(row.written()
                        + (!fate.successors().isEmpty()
                                ? " has brought shares of "
                                        + Phrases.list(fate.others().keySet())
                                : fate.isDelisted()
                                        ? " is delisted, for "
                                                + price.map(any -> "cash")
                                                        .orElse("cash that is left out for want of a price")
                                        : " has split"));
            }
        }
        passed.forEach((other, quantity) -> held.merge(other, quantity, BigDecimal::add));
        if (!changed.isEmpty()) {
            warnings.accept(
                    file.name() + " is taken to be of " + file.dateIn(book) + ". Since then, " + Phrases.list(changed));
        }
        List<Line> lines = new ArrayList<>();
        book.lines()
                .forEach(line -> lines.add(line.with(
                        requireNonNullElse(held.remove(line.instrument()), BigDecimal.ZERO),
                        line.quotes(),
                        line.lot())));
        held.forEach((instrument, quantity) -> lines.add(Line.stranger(instrument, quantity)));
        return lines;
    }

    /** The prices file goes before the holdings, and the service before an older file. */
    private Line priced(Line line) {
        Optional<Quote> given = quote(prices, ofPrices, line);
        Optional<Quote> own = quote(holdings, ofHoldings, line);
        boolean isServiceFirst = line.quote()
                .filter(published -> given.isPresent()
                        ? published.date().isAfter(given.get().date())
                        : own.filter(other ->
                                        other.date().isAfter(published.date()) || published.kind() != Quote.Kind.CLOSE)
                                .isEmpty())
                .isPresent();
        List<Quote> quotes = (isServiceFirst
                        ? Stream.of(line.quote(), given, own)
                        : Stream.of(given, own, line.quote()))
                .flatMap(Optional::stream)
                .toList();
        List<Quote> current = quotes.stream()
                .filter(quote -> quote.kind() != Quote.Kind.BEFORE_SPINOFF)
                .toList();
        // A list of lot sizes has no date, so it may have either name.
        Optional<BigDecimal> lot = lotSizes.flatMap(sizes -> sizes.number(line.instrument())
                .or(() ->
                        Optional.ofNullable(formerNames.get(line.instrument())).flatMap(sizes::number)));
        return line.with(line.held(), current.isEmpty() ? quotes : current, lot.orElse(line.lot()));
    }

    private Line unlessWorthless(Line line) {
        boolean isWorthless = line.mayBeWorthless()
                && holdings.flatMap(file -> Names.lookUp(ofHoldings, line.instrument())
                                .flatMap(row -> file.statement().prices().number(row.written())))
                        .filter(price -> price.signum() == 0)
                        .isPresent();
        if (isWorthless) {
            warnings.accept(line.name() + " is priced at 0, so it is taken to be worthless, and gets no order");
        }
        return isWorthless ? line.with(BigDecimal.ZERO, List.of(), line.lot()) : line;
    }

    private static Optional<Quote> quote(Optional<DatedFile> file, Map<Instrument, DatedFile.Row> rows, Line line) {
        return file.flatMap(known -> Names.lookUp(rows, line.instrument()).flatMap(known::quote));
    }

    /** Otherwise a holding would be sold under one spelling and bought again under the other. */
    private void checkSpelling(List<Line> lines) {
        Set<String> markets =
                book.lines().stream().map(line -> line.instrument().market()).collect(Collectors.toSet());
        Predicate<Line> isListed = line -> holdings.map(file ->
                        file.statement().quantities().number(line.instrument()).isPresent())
                .orElseGet(() -> line.quote()
                        .filter(quote -> quote.kind() == Quote.Kind.BOOK)
                        .isPresent());
        Names unheld = new Names(lines.stream()
                .filter(line -> line.weight() != 0 && !line.isHeld() && !isListed.test(line))
                .map(Line::instrument)
                .toList());
        lines.stream()
                .filter(line -> line.isHeld()
                        && line.isExcludedAs(Exclusion.NOT_IN_FEED)
                        && !line.hasClose()
                        && line.rule().isEmpty())
                .map(Line::instrument)
                .forEach(held -> {
                    for (Instrument wanted : unheld.near(held.name())) {
                        if (!markets.contains(held.market()) || held.market().equals(wanted.market())) {
                            throw new BadInputException(
                                    holdings.map(DatedFile::name)
                                                    .orElse(book.origin().name()) + ": "
                                            + BadInputException.quote((held.market() + " " + held.name()).strip())
                                            + " looks like the portfolio's " + wanted.market() + " " + wanted.name()
                                            + ". Spell it that way, or send this spelling as its fact broker-symbol. If they differ, list that one with a quantity of 0, or restrict this one to exit");
                        }
                    }
                });
    }

    /** The flag's, or else the one of the holdings or the facts, or else dollars. Nothing is converted, so any other is refused. */
    private String currency(List<Line> lines, Optional<String> given) {
        Map<String, String> sources = new LinkedHashMap<>();
        holdings.ifPresent(file -> new TreeMap<>(file.statement().currencies())
                .forEach((key, code) -> sources.putIfAbsent(code, file.name() + " has " + key)));
        List<Line> used = lines.stream()
                .filter(line -> line.isHeld() || line.weight() != 0)
                .toList();
        used.forEach(line -> book.published(line)
                .map(BookLine::getCurrency)
                .ifPresent(code -> sources.putIfAbsent(code, "the fact currency has " + line.name())));
        String currency =
                given.orElse(sources.size() == 1 ? sources.keySet().iterator().next() : "USD");
        prices.ifPresent(file -> used.forEach(line -> Names.lookUp(ofPrices, line.instrument())
                .flatMap(row -> file.statement().currency(row.written()))
                .ifPresent(code -> sources.putIfAbsent(code, file.name() + " has " + line.name()))));
        sources.remove(currency);
        if (!sources.isEmpty()) {
            throw new BadInputException(
                    Phrases.list(sources.entrySet().stream()
                                    .map(other -> other.getValue() + " in " + other.getKey())
                                    .toList())
                            + ", but the book is in " + currency
                            + ". Give every price in the book's currency, and name that with --currency. No orders were written");
        }
        return currency;
    }
}
