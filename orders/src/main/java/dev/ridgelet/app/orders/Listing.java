package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.events.BookRate;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.CurrencyCodes;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Where an instrument trades, and in what money.
 *
 * @param currency of its price; empty if the portfolio has none, so that it is the book's
 * @param rate what one unit of that is worth in the book's currency
 * @param exchange empty if no fact gives one
 */
record Listing(String currency, double rate, String exchange) {
    static final Listing HOME = new Listing("", 1, "");

    static Listing of(PortfolioBook event, @Nullable String currency, @Nullable String exchange) {
        String code = event.getCurrency() == null || currency == null ? "" : currency;
        return new Listing(code, rate(event, code), requireNonNullElse(exchange, ""));
    }

    /** Throws {@link BadInputException} if the book has none. */
    static double rate(PortfolioBook event, String currency) {
        String major = CurrencyCodes.major(currency);
        BookRate rate = currency.isEmpty() || major.equals(event.getCurrency())
                ? new BookRate(1.0, LocalDate.MAX)
                : event.getRates().get(major);
        if (rate == null) {
            throw new BadInputException("there is no rate for " + BadInputException.quote(major)
                    + (event.getCurrency() == null
                            ? ", since " + event.getPortfolio() + " has no currency"
                            : " in " + event.getCurrency() + ". Send it with 'ridgelet feed --send rates'"));
        }
        return rate.getValue() / CurrencyCodes.perMajor(currency);
    }
}
