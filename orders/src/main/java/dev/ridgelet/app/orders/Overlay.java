package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.Statement;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.CurrencyCodes;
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
import java.util.function.Consumer;
import java.util.function.Predicate;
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
    private Cash proceeds = Cash.NONE;

    /** The book's; empty if nothing states it. */
    private final String currency;

    private final boolean converts;

    /** If the portfolio converts, what each instrument that it knows is priced in. */
    private final Map<Instrument, String> units = new HashMap<>();

    Overlay(
            Book book,
            Optional<DatedFile> holdings,
            Optional<DatedFile> prices,
            Optional<InstrumentList> lotSizes,
            Optional<String> givenCurrency,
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
        converts = book.event().getCurrency() != null;
        book.event().getActions().stream()
                .filter(action -> action.getCurrency() != null)
                .forEach(action ->
                        units.put(new Instrument(action.getMarket(), action.getInstrument()), action.getCurrency()));
        book.lines().forEach(line -> units.put(line.instrument(), line.listing().currency()));
        Optional<DatedFile> usable = holdings.filter(this::hasUsablePrices);
        holdings.filter(any -> usable.isEmpty())
                .ifPresent(file -> warnings.accept(
                        file.name() + ": its prices are not used, since the portfolio has no currency, and they are in "
                                + Phrases.list(file.statement().majors())));
        currency = currency(givenCurrency, usable);
        ofHoldings = usable.map(file -> file.prices(book, names)).orElse(Map.of());
        ofPrices = prices.map(file -> file.prices(book, names)).orElse(Map.of());
    }

    /** Takes what the flags say. The cash goes with the holdings. */
    Book book(Optional<BigDecimal> value, Optional<Cash> givenCash) {
        List<Line> lines = holdings.map(this::heldIn).orElse(book.lines()).stream()
                .map(this::priced)
                .map(this::unlessWorthless)
                .toList();
        checkSpelling(lines);
        Optional<Cash> own = holdings.isPresent()
                ? cashIn(holdings.get().statement(), givenCash.isPresent()).map(proceeds::plus)
                : book.cash();
        Optional<Cash> cash = givenCash.map(proceeds::plus).or(() -> own);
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
                        name, book.origin().reportId().filter(any -> holdings.isEmpty()), own, currency, doubts));
    }

    private boolean hasUsablePrices(DatedFile file) {
        return converts || file.statement().majors().size() < 2;
    }

    private Optional<Cash> cashIn(Statement file, boolean isReplaced) {
        Optional<Double> plain = file.cash().map(BigDecimal::doubleValue);
        if (converts && !file.balances().balances().isEmpty()) {
            return Optional.of(file.balances());
        }
        file.balances()
                .unconverted(plain.orElse(0.0))
                .filter(any -> !isReplaced)
                .ifPresent(warnings);
        return plain.map(Cash::of);
    }

    /** What an instrument's prices are brought into. For one that only the files know, they must say, unless there is no choice. */
    private String unitOf(Instrument instrument) {
        if (!converts) {
            return currency.isEmpty() ? "USD" : currency;
        }
        Set<String> known = Set.copyOf(units.values());
        return Optional.ofNullable(units.get(instrument))
                .or(() -> Stream.concat(holdings.stream(), prices.stream())
                        .flatMap(file -> file.statement().currency(instrument).stream())
                        .findFirst())
                .or(() -> known.stream().findFirst().filter(any -> known.size() == 1))
                .orElseThrow(() -> new BadInputException(
                        "the portfolio does not know " + BadInputException.quote(instrument.qualifiedName())
                                + ", so its row needs a currency. No orders were written"));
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
            if (quantity.signum() == 0 && !units.containsKey(fate.instrument())) {
                continue;
            }
            String unit = unitOf(fate.instrument());
            fate.others().keySet().forEach(other -> units.putIfAbsent(other, unit));
            Optional<BigDecimal> price = Stream.concat(Stream.of(file).filter(this::hasUsablePrices), prices.stream())
                    .filter(any -> fate.isDelisted())
                    .flatMap(source -> source.price(row.written(), unit).stream())
                    .findFirst();
            proceeds = proceeds.plus(
                    converts ? unit : "",
                    quantity.doubleValue()
                            * fate.proceeds(price.map(BigDecimal::doubleValue).orElse(0.0)));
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
        held.forEach((instrument, quantity) ->
                lines.add(Line.stranger(instrument, quantity, Listing.of(book.event(), unitOf(instrument), null))));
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

    /** A price in the wrong currency matters only if it would be used. */
    private Optional<Quote> quote(Optional<DatedFile> file, Map<Instrument, DatedFile.Row> rows, Line line) {
        String unit = unitOf(line.instrument());
        return file.flatMap(known -> Names.lookUp(rows, line.instrument())
                .filter(row -> line.isHeld()
                        || line.weight() != 0
                        || known.statement()
                                .currency(row.written())
                                .orElse(unit)
                                .equals(unit))
                .flatMap(row -> known.quote(row, unit)));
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

    /** The portfolio's. Without one nothing is converted, so the flag, the holdings and the service must agree. */
    private String currency(Optional<String> given, Optional<DatedFile> usable) {
        Map<String, String> sources = new LinkedHashMap<>();
        given.ifPresent(code -> sources.put(code, "--currency has the book"));
        if (converts) {
            sources.putIfAbsent(book.event().getCurrency(), "the portfolio is");
        } else {
            book.event().getLines().stream()
                    .filter(line -> line.getCurrency() != null)
                    .forEach(
                            line -> sources.putIfAbsent(line.getCurrency(), "the service has " + line.getInstrument()));
            usable.ifPresent(file -> file.statement().majors().stream()
                    .filter(code ->
                            sources.keySet().stream().map(CurrencyCodes::major).noneMatch(code::equals))
                    .forEach(code -> sources.put(code, file.name() + " is")));
        }
        if (sources.size() > 1) {
            throw new BadInputException(Phrases.list(sources.entrySet().stream()
                            .map(source -> source.getValue() + " in " + source.getKey())
                            .toList())
                    + ". Only a portfolio that has a currency converts, and only into that. No orders were written");
        }
        return sources.keySet().stream().findFirst().orElse("");
    }
}
