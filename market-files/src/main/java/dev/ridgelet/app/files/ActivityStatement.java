package dev.ridgelet.app.files;

import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.portfolio.Instrument;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What one of Interactive Brokers' activity statements says around its positions. Each row starts with its section and its kind. */
final class ActivityStatement {
    private static final String SUMMARY = "Base Currency Summary";

    private final Map<String, String> baseCurrencies = new HashMap<>();

    /** By currency, and the sum of all in the base currency. */
    private final Map<String, BigDecimal> cash = new LinkedHashMap<>();

    /** The one whose rows are being read. */
    String account = "";

    static boolean startsIn(List<Row> top) {
        return top.stream()
                .anyMatch(
                        row -> row.cell(1).equals("Header") && (row.cell(0).equals("Statement") || isOfPositions(row)));
    }

    static boolean isOfPositions(Row row) {
        return row.cell(0).matches("(Long |Short )?Open Positions");
    }

    static boolean is(Row row, String section, String field) {
        return row.cell(0).equals(section)
                && row.cell(1).equals("Data")
                && row.cell(2).equals(field);
    }

    /** Takes a row of another section, of an account that is wanted. */
    void take(Row row, ListRows rows) {
        if (is(row, "Account Information", "Base Currency")) {
            baseCurrencies.put(account, row.cell(3));
        } else if (is(row, "Cash Report", "Ending Cash")) {
            rows.number(row, row, 4, "value", Instrument.bare(row.cell(2)))
                    .ifPresent(amount -> cash.merge(row.cell(3), amount, BigDecimal::add));
        }
    }

    /** The cash in each currency. A statement of one currency has only the sum. */
    Cash balances() {
        Map<String, Double> amounts = new HashMap<>();
        cash.forEach((currency, amount) -> {
            if (!currency.equals(SUMMARY) || cash.size() == 1) {
                amounts.put(
                        currency.equals(SUMMARY) ? String.join("/", new TreeSet<>(baseCurrencies.values())) : currency,
                        amount.doubleValue());
            }
        });
        return Cash.of(amounts);
    }

    /** The cash in the currency of the positions, if it can be told. The sum over all currencies is in the base currency, which may be another. */
    Optional<BigDecimal> cashIn(Set<String> ofPositions) {
        Set<String> bases = new TreeSet<>(baseCurrencies.values());
        Optional<BigDecimal> own = ofPositions.size() == 1
                ? Optional.ofNullable(cash.get(ofPositions.iterator().next()))
                : Optional.empty();
        boolean isBase = bases.isEmpty()
                ? own.isEmpty()
                : bases.size() == 1 && (ofPositions.size() != 1 || bases.equals(ofPositions));
        return isBase && cash.containsKey(SUMMARY) ? Optional.of(cash.get(SUMMARY)) : own;
    }
}
