package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.ReadOptions.ValueKind;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.LastClose;
import dev.ridgelet.internal.Phrases;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Brings the numbers of a grid into one unit: decimal returns. */
public final class Units {
    private Units() {}

    /** Turns every column into decimal returns in place, and names the kinds that were found. */
    public static String toReturns(Grid grid, ReadOptions options, boolean withActions, Consumer<String> warnings) {
        Set<String> found = new TreeSet<>();
        List<String> misfits = new ArrayList<>();
        List<String> notPositive = new ArrayList<>();
        Map<List<Object>, List<Grid.Column>> groups = grid.columns().stream()
                .filter(column -> Double.isFinite(column.origin.lowest))
                .collect(Collectors.groupingBy(
                        column -> List.of(Field.of(column.origin.heading), hasPercentSigns(column.origin)),
                        LinkedHashMap::new,
                        Collectors.toList()));
        for (List<Grid.Column> columns : groups.values()) {
            boolean signs = hasPercentSigns(columns.get(0).origin);
            ValueKind kind =
                    signs ? ValueKind.PERCENT : options.values().orElseGet(() -> KindDetector.of(grid, columns));
            found.add(kind.words);
            if (kind == ValueKind.PERCENT && !signs && options.values().isEmpty()) {
                KindDetector.checkFilesInPercent(grid, columns);
            }
            for (Grid.Column column : columns) {
                if (!signs && options.values().isEmpty()) {
                    KindDetector.checkAlike(grid, column, kind);
                }
                if (kind != ValueKind.PRICES) {
                    rescale(column, kind == ValueKind.PERCENT && !signs ? 100 : 1);
                    continue;
                }
                if (column.origin.lowest <= 0) {
                    notPositive.add(column.origin.name + " on line " + column.origin.lowestLine);
                }
                if ((withActions ? Field.ADJUSTED_PRICE : Field.PLAIN_PRICE).matches(column.origin.heading)) {
                    misfits.add(column.origin.name);
                }
                pricesToReturns(column, grid.dates());
            }
        }
        if (!misfits.isEmpty()) {
            warnings.accept(
                    grid.name()
                            + (withActions
                                    ? ": only an adjusted close for " + Phrases.list(misfits)
                                            + ". Any split or dividend in --actions will count twice"
                                    : ": only a plain close for " + Phrases.list(misfits)
                                            + ". Unless it is adjusted or --actions has them, splits and dividends will look like losses"));
        }
        if (!notPositive.isEmpty()) {
            warnings.accept(
                    grid.name() + ": prices of zero or less count as missing (" + Phrases.list(notPositive) + ")");
        }
        return String.join(" and ", found);
    }

    /** Returns that were sent as prices would give wild moves, and lose every fall. */
    public static void checkArePrices(Grid grid) {
        long numbers = 0;
        long notPositive = 0;
        for (Grid.Column column : grid.columns()) {
            numbers += Arrays.stream(column.values)
                    .filter(value -> !Double.isNaN(value))
                    .count();
            notPositive +=
                    Arrays.stream(column.values).filter(value -> value < 0).count() + column.origin.withPercentSign;
        }
        if (5 * notPositive > numbers) {
            throw new BadInputException(grid.name() + ": " + notPositive + " of its " + Phrases.count(numbers, "number")
                    + " are negative or in percent, so they are not prices. Leave out --send prices");
        }
    }

    private static boolean hasPercentSigns(RawInstrument raw) {
        if (raw.withPercentSign > 0 && raw.withoutPercentSign > 0) {
            throw new BadInputException(raw.source.name() + ": " + BadInputException.quote(raw.name) + " has "
                    + Phrases.count(raw.withPercentSign, "value") + " with a percent sign and " + raw.withoutPercentSign
                    + " without. Write them all one way");
        }
        return raw.withPercentSign > 0;
    }

    private static void rescale(Grid.Column column, int divisor) {
        RawInstrument raw = column.origin;
        if (raw.lowest / divisor < -1) {
            throw raw.source.error(
                    raw.lowestLine,
                    BadInputException.quote(raw.name) + " has a return of " + Phrases.percent(raw.lowest / divisor)
                            + ", and no loss can pass 100%. Correct it"
                            + (divisor == 1 && raw.withPercentSign == 0 ? ", or give --values percent" : ""));
        }
        for (int t = 0; t < column.values.length; t++) {
            column.values[t] /= divisor;
        }
    }

    private static void pricesToReturns(Grid.Column column, List<LocalDate> dates) {
        column.prices = column.values.clone();
        LastClose last = null;
        for (int t = 0; t < column.values.length; t++) {
            double price = column.values[t];
            LocalDate date = dates.get(t);
            column.values[t] = Double.NaN;
            if (price > 0) {
                if (last != null && !last.isLongBefore(date)) {
                    column.values[t] = last.returnAt(price);
                    if (Double.isInfinite(column.values[t])) {
                        throw new BadInputException(column.origin.source.name() + ": the price of "
                                + BadInputException.quote(column.origin.name) + " goes from " + last.price() + " to "
                                + price + " on " + date + ". Correct it");
                    }
                }
                last = LastClose.of(date, price);
            }
        }
    }
}
