package dev.ridgelet.portfolio;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An instrument of one market. The same name in two markets is two instruments. They are ordered by market, and then by name.
 *
 * @param market empty only where a user has given a name alone
 */
public record Instrument(String market, String name) implements Comparable<Instrument> {
    /** A name without its market. */
    public static Instrument bare(String name) {
        return new Instrument("", name);
    }

    /** Reads {@code MARKET:NAME} or {@code NAME}. A name may have a colon of its own, so only a market counts before one. */
    public static Instrument parse(String text, Predicate<String> isMarket) {
        int colon = text.indexOf(':');
        return colon > 0 && isMarket.test(text.substring(0, colon))
                ? new Instrument(text.substring(0, colon), text.substring(colon + 1))
                : bare(text);
    }

    /** {@code MARKET:NAME}, or the name alone if there is no market. */
    public String qualifiedName() {
        return market.isEmpty() ? name : market + ":" + name;
    }

    @Override
    public int compareTo(Instrument other) {
        return market.equals(other.market) ? name.compareTo(other.name) : market.compareTo(other.market);
    }

    // These two are a record's own, written out. They are asked millions of times, mostly before Java has optimised
    // them.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Instrument same && name.equals(same.name) && market.equals(same.market);
    }

    @Override
    public int hashCode() {
        return 31 * market.hashCode() + name.hashCode();
    }

    /** The name alone. */
    @Override
    public String toString() {
        return name;
    }
}
