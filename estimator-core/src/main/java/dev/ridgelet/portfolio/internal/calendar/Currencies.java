package dev.ridgelet.portfolio.internal.calendar;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.Rates;
import dev.ridgelet.market.internal.history.Version;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a portfolio's instruments are priced in, and what that money is worth in its own currency. A portfolio without a currency
 * converts nothing: all its prices have the empty code, whose rate is 1. Not thread-safe.
 */
public final class Currencies {
    /** A holding keeps its last rate for this many days, so that it takes the whole move when rates come again. */
    private static final int LONGEST_SILENCE = 366;

    private final String own;
    private final Map<String, String> ofMarkets = new HashMap<>();
    private final Map<String, MarketView> views;
    private final Rates rates;

    /** For each market, the fact of the date that was last asked for. */
    private final Map<String, Map.Entry<LocalDate, Table>> facts = new HashMap<>();

    private final Map<Map.Entry<String, LocalDate>, Optional<Rates.Rate>> known = new HashMap<>();

    /** The views are those of the instruments' markets, and of the rates. */
    public Currencies(Mandate mandate, Map<String, MarketView> views, Optional<MarketView> ofRates) {
        own = mandate.get(PortfolioSettings.CURRENCY);
        mandate.get(PortfolioSettings.MARKET_CURRENCIES).stream()
                .map(entry -> entry.split("=", 2))
                .forEach(entry -> ofMarkets.put(entry[0], entry[1]));
        this.views = views;
        rates = new Rates(ofRates.orElseGet(() -> MarketHistory.inMemory().latest()));
    }

    /** Empty if the portfolio has none. */
    public String own() {
        return own;
    }

    public Rates rates() {
        return rates;
    }

    /** An instrument's fact, or else its market's setting, or else the portfolio's currency. Any of them may be empty. */
    public String stated(String market, String fact) {
        return fact.isEmpty() ? ofMarkets.getOrDefault(market, own) : fact;
    }

    /** What an instrument is converted from. It has the name of the date, or of the last close if that is {@link LocalDate#MAX}. */
    public String of(Instrument instrument, LocalDate date) {
        if (own.isEmpty()) {
            return "";
        }
        Table fact = fact(instrument.market(), date);
        return stated(instrument.market(), fact.word(Fact.CURRENCY, fact.rowOf(instrument.name())));
    }

    private Table fact(String market, LocalDate date) {
        return requireNonNull(facts.compute(
                        market,
                        (same, last) -> last != null && last.getKey().equals(date)
                                ? last
                                : Map.entry(
                                        date,
                                        Optional.ofNullable(views.get(market))
                                                .flatMap(view -> view.fact(
                                                        Fact.CURRENCY,
                                                        date.equals(LocalDate.MAX)
                                                                ? view.believedThrough(date)
                                                                        .map(Version::date)
                                                                        .orElse(Fact.UNDATED)
                                                                : date))
                                                .orElse(Table.EMPTY))))
                .getValue();
    }

    public boolean needsRate(String code) {
        return !code.isEmpty() && !CurrencyCodes.major(code).equals(own);
    }

    /** Whether any instrument of the markets does on a date. */
    public boolean needsRates(LocalDate date) {
        return views.keySet().stream()
                .anyMatch(market -> needsRate(stated(market, ""))
                        || fact(market, date).columns().stream()
                                .flatMap(column -> Stream.of(column.words()))
                                .anyMatch(this::needsRate));
    }

    /** The last price of one unit up to a date, even if it is stale. */
    public Optional<Rates.Rate> last(String code, LocalDate date) {
        return known.computeIfAbsent(Map.entry(code, date), key -> find(code, date, LONGEST_SILENCE));
    }

    private Optional<Rates.Rate> find(String code, LocalDate date, int reach) {
        return (needsRate(code)
                        ? rates.of(CurrencyCodes.major(code), own, date, reach)
                        : Optional.of(new Rates.Rate(1, date)))
                .map(rate -> new Rates.Rate(rate.value() / CurrencyCodes.perMajor(code), rate.date()));
    }

    /** The value of that; NaN if there is none. */
    public double rate(String code, LocalDate date) {
        return code.isEmpty() || code.equals(own)
                ? 1
                : last(code, date).map(Rates.Rate::value).orElse(Double.NaN);
    }

    /** The same, but NaN if it is stale. */
    public double freshRate(String code, LocalDate date) {
        return find(code, date, Rates.FRESH_DAYS)
                .filter(rate -> rate.isFreshOn(date))
                .map(Rates.Rate::value)
                .orElse(Double.NaN);
    }

    /** What a unit of the portfolio's money in a currency has become between two dates; 1 if that cannot be told. */
    public double growth(String code, LocalDate after, LocalDate through) {
        double growth = rate(code, through) / rate(code, after);
        return Double.isNaN(growth) ? 1 : growth;
    }

    /** Words on those of the currencies that have no fresh rate on a date; empty if all have. */
    public Optional<String> lack(Stream<String> codes, LocalDate date) {
        List<String> lacking = codes.distinct()
                .filter(code -> needsRate(code) && Double.isNaN(freshRate(code, date)))
                .map(CurrencyCodes::major)
                .distinct()
                .sorted()
                .toList();
        return Optional.of(lacking)
                .filter(any -> !lacking.isEmpty())
                .map(found -> "there is no rate for " + Phrases.list(found)
                        + (own.isEmpty()
                                ? ", since the portfolio has no currency"
                                : " in " + own + " in the week up to " + date));
    }
}
