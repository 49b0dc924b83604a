package dev.ridgelet.internal;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Money in some currencies. Immutable.
 *
 * @param balances by the code of a major unit, where the empty code is the book's own currency. Negative is borrowed.
 */
public record Cash(SortedMap<String, Double> balances) {
    public static final Cash NONE = new Cash(Collections.emptySortedMap());

    /** In the book's currency. */
    public static Cash of(double amount) {
        return new Cash(new TreeMap<>(Map.of("", amount)));
    }

    public static Cash of(Map<String, Double> amounts) {
        Cash sum = NONE;
        for (Map.Entry<String, Double> amount : new TreeMap<>(amounts).entrySet()) {
            sum = sum.plus(amount.getKey(), amount.getValue());
        }
        return sum;
    }

    /** The amount may be in a minor unit. */
    public Cash plus(String currency, double amount) {
        if (amount == 0) {
            return this;
        }
        SortedMap<String, Double> sums = new TreeMap<>(balances);
        sums.merge(CurrencyCodes.major(currency), amount / CurrencyCodes.perMajor(currency), Double::sum);
        return new Cash(sums);
    }

    public Cash plus(Cash other) {
        Cash sum = this;
        for (Map.Entry<String, Double> balance : other.balances.entrySet()) {
            sum = sum.plus(balance.getKey(), balance.getValue());
        }
        return sum;
    }

    /** With the book's currency under its code. */
    public Cash named(String own) {
        SortedMap<String, Double> others = new TreeMap<>(balances);
        others.remove("");
        return new Cash(others).plus(own, balances.getOrDefault("", 0.0));
    }

    /** Takes the price of one unit of each currency. */
    public double value(ToDoubleFunction<String> rate) {
        double sum = 0;
        for (Map.Entry<String, Double> balance : balances.entrySet()) {
            sum += balance.getValue() * rate.applyAsDouble(balance.getKey());
        }
        return sum;
    }

    /** Words for a portfolio without a currency, which counts only so much of this; empty if that is all there is. */
    public Optional<String> unconverted(double counted) {
        return Optional.of("the cash is " + this + ", and counts as " + Phrases.money(counted)
                        + ", since the portfolio has no currency")
                .filter(any -> balances.size() > 1
                        || balances.values().stream().anyMatch(amount -> Math.abs(amount - counted) > 0.005));
    }

    /** Such as "1,000.00 JPY, 25.00 USD". */
    @Override
    public String toString() {
        return balances.isEmpty()
                ? Phrases.money(0)
                : Phrases.list(balances.entrySet().stream()
                        .map(one -> (Phrases.money(one.getValue()) + " " + one.getKey()).strip())
                        .toList());
    }
}
