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
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Brings the numbers of a grid into one unit: decimal returns. */
public final class Units {

    private final Grid grid;
    private final ReadOptions options;
    private final boolean withActions;
    private final Consumer<String> warnings;
    private final Set<String> found = new TreeSet<>();
    private final List<String> misfits = new ArrayList<>();
    private final List<String> notPositive = new ArrayList<>();
    private final List<String> spliced = new ArrayList<>();

    private Units(Grid grid, ReadOptions options, boolean withActions, Consumer<String> warnings) {
        this.grid = grid;
        this.options = options;
        this.withActions = withActions;
        this.warnings = warnings;
    }

    /** Turns every column into decimal returns in place, and names the kinds that were found. */
    public static String toReturns(Grid grid, ReadOptions options, boolean withActions, Consumer<String> warnings) {
        Units units = new Units(grid, options, withActions, warnings);
        grid.columns().stream()
                .filter(column -> Double.isFinite(column.origin.lowest))
                .collect(Collectors.groupingBy(
                        column -> List.of(Field.of(column.origin.heading), hasPercentSigns(column.origin)),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(units::convert);
        grid.columns().forEach(Units::addDelistingReturn);
        units.warnOf(
                units.spliced,
                "the adjusted closes of %s run on from one file to another. Unless the files were downloaded together, the return where they meet may be wrong");
        units.warnOf(
                grid.columns().stream()
                        .filter(column -> !Double.isFinite(column.origin.lowest) && !column.origin.heading.isEmpty())
                        .map(column -> column.name)
                        .toList(),
                "the column that was read is empty for %s");
        units.warnOf(
                units.misfits,
                withActions
                        ? "only an adjusted close for %s. Any split or dividend in --actions will count twice"
                        : "only a plain close for %s. Unless it is adjusted or --actions has them, splits and dividends will look like losses");
        units.warnOf(units.notPositive, "prices of zero or less count as missing (%s)");
        return String.join(" and ", units.found);
    }

    private void warnOf(List<String> names, String sentence) {
        if (!names.isEmpty()) {
            warnings.accept(grid.name() + ": " + sentence.replace("%s", Phrases.list(names)));
        }
    }

    /** These share a heading, and have percent signs alike. */
    private void convert(List<Grid.Column> columns) {
        boolean signs = hasPercentSigns(columns.get(0).origin);
        boolean isGuessed = !signs && options.values().isEmpty();
        ValueKind kind = signs ? ValueKind.PERCENT : options.values().orElseGet(() -> KindDetector.of(grid, columns));
        if (kind != ValueKind.PRICES && !signs) {
            KindDetector.checkOneUnit(grid, columns, kind, (doubt, isPlain) -> {
                if (isPlain && isGuessed) {
                    throw new BadInputException(doubt + ". Write them all one way, or insist with --values "
                            + kind.name().toLowerCase(Locale.ROOT) + ". "
                            + columns.get(0).origin.layout.hint());
                }
                warnings.accept(doubt + ". All were read as " + kind.words);
            });
        }
        columns.stream().filter(column -> isGuessed).forEach(column -> KindDetector.checkAlike(grid, column, kind));
        settleCodes(columns, kind == ValueKind.PERCENT && !signs);
        if (kind == ValueKind.PRICES) {
            fromPrices(columns);
        } else {
            found.add(kind.words);
            String heading = columns.get(0).origin.heading;
            if (isGuessed && kind == ValueKind.DECIMAL && Field.RELATIVE_CHANGE.matches(heading)) {
                warnings.accept(
                        grid.name() + ": " + BadInputException.quote(heading)
                                + " was read as decimals, since it is so small, but most vendors give it in percent. Say which with --values");
            }
            columns.forEach(column -> rescale(column, kind == ValueKind.PERCENT && !signs ? 100 : 1));
        }
    }

    /** CRSP's returns are decimals, in which its codes could be nothing else. In percent, only the French library's −99.99 is a code. */
    private void settleCodes(List<Grid.Column> columns, boolean isPercent) {
        List<String> real = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        for (Grid.Column column : columns) {
            column.codes.forEach((place, code) -> {
                boolean isFrenchs = code == -99.99;
                String words = column.name + " " + code + " on " + grid.dates().get(place);
                if (isPercent && !isFrenchs) {
                    column.values[place] = code;
                    real.add(words);
                } else if (isFrenchs ? !column.origin.layout.title().contains("-99.99") : !column.origin.isCrsps()) {
                    missing.add(words);
                }
            });
        }
        warnOf(real, "read as real returns, although CRSP has these numbers as codes for a missing one (%s)");
        warnOf(missing, "taken for a vendor's codes for a missing value (%s)");
    }

    private void fromPrices(List<Grid.Column> columns) {
        Set<Grid.Column> factored = Set.copyOf(Factors.apply(columns));
        columns.forEach(column -> pricesToReturns(column, grid.dates()));
        Map<Grid.Column, Field> mended = StatedMoves.apply(
                columns.stream().filter(column -> !factored.contains(column)).toList());
        for (Grid.Column column : columns) {
            Field stated = mended.get(column);
            found.add(
                    factored.contains(column)
                            ? "closes with their factors"
                            : stated == null
                                    ? ValueKind.PRICES.words
                                    : stated == Field.PREVIOUS_CLOSE
                                            ? "closes with their previous closes"
                                            : "closes with their stated changes");
            if (column.isSpliced && Field.ADJUSTED_PRICE.matches(column.origin.heading)) {
                spliced.add(column.name);
            }
            if (column.origin.lowest <= 0) {
                notPositive.add(column.name + " on line " + column.origin.lowestLine);
            }
            if ((withActions ? Field.ADJUSTED_PRICE : Field.PLAIN_PRICE).matches(column.origin.heading)
                    && !factored.contains(column)
                    && stated == null) {
                misfits.add(column.name);
            }
        }
    }

    /** What the holder got when the instrument left the exchange comes on top of that day's own return. */
    private static void addDelistingReturn(Grid.Column column) {
        double[] last = column.beside.get(Field.DELISTING_RETURN);
        for (int t = 0; last != null && t < last.length; t++) {
            if (!Double.isNaN(last[t])) {
                // Some extracts have filled the day's missing return with it already.
                column.values[t] = Double.isNaN(column.values[t]) || column.values[t] == last[t]
                        ? last[t]
                        : (1 + column.values[t]) * (1 + last[t]) - 1;
                column.prices = null;
            }
        }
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
                            + (divisor == 1 && raw.withPercentSign == 0 ? ", or give --values percent" : "") + ". "
                            + raw.layout.hint());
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
