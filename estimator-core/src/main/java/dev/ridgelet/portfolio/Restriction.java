package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Internal;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What an operator allows a portfolio to do with one instrument. Later releases may add rules. */
@Internal
public enum Restriction {
    /** The holding stays at its drifted weight, whether it is eligible or not. */
    NO_TRADE,

    /** No long position is opened or added to. A short may still be covered. */
    NO_BUY,

    /** The weight is at least 0, so a short is covered. */
    NO_SHORT,

    /** The weight is 0. */
    EXIT;

    /** The rule by the name that {@link #toString} gives it. */
    public static Optional<Restriction> named(String name) {
        return Stream.of(values()).filter(rule -> rule.toString().equals(name)).findFirst();
    }

    /** Such as {@code no-trade}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
