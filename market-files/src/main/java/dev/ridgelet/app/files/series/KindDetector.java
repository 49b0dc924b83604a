package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.source.ReadOptions.ValueKind;
import dev.ridgelet.internal.BadInputException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells decimal returns, percent and prices apart, by their headings and by how the numbers behave. */
final class KindDetector {
    /** The median size of a daily return is about 0.01 for stocks and 0.03 for coins; in percent, 0.2 even for bonds. */
    private static final double LARGEST_DECIMAL = 0.06;

    private static final double SMALLEST_PERCENT = 0.12;
    private static final int SAMPLE = 20_000;
    private static final int ENOUGH = 20;

    private final Grid grid;
    private final List<Grid.Column> columns;
    private final double[] sample;

    private KindDetector(Grid grid, List<Grid.Column> columns) {
        this.grid = grid;
        this.columns = columns;
        int stride = 1 + (int) ((long) columns.size() * grid.dates().size() / SAMPLE);
        sample = IntStream.range(0, columns.size())
                .boxed()
                .flatMapToDouble(
                        c -> IntStream.iterate(c % stride, t -> t < grid.dates().size(), t -> t + stride)
                                .mapToDouble(t -> columns.get(c).values[t]))
                .filter(value -> !Double.isNaN(value) && value != 0)
                .toArray();
    }

    /** The kind of columns that share a heading, and whose values have no percent signs. */
    static ValueKind of(Grid grid, List<Grid.Column> columns) {
        return new KindDetector(grid, columns).kind();
    }

    private ValueKind kind() {
        String heading = columns.get(0).origin.heading.toLowerCase(Locale.ROOT);
        Field field = Field.of(heading).orElse(Field.VALUE);
        if ((heading + " " + grid.title()).matches("(?s).*\\b(log|ln|logarithmic|cum|cumulative)[ _.-]?ret.*")) {
            throw unclear("the header speaks of log or cumulative returns, and simple daily returns are needed");
        }
        double negative =
                (double) Arrays.stream(sample).filter(value -> value < 0).count() / Math.max(1, sample.length);
        double persistence = median(columns.stream().limit(200).mapToDouble(column -> persistence(column.values)));
        if (field == Field.ADJUSTED_PRICE || field == Field.PLAIN_PRICE) {
            if (negative > 0.3
                    && persistence < 0.3
                    && median(Arrays.stream(sample).map(Math::abs)) < 3) {
                throw unclear("the header says prices, but the numbers behave like returns");
            }
            return ValueKind.PRICES;
        }
        double size = median(Arrays.stream(sample).map(Math::abs));
        if (negative >= 0.1 || sample.length == 0) {
            if (persistence > 0.8) {
                throw unclear(
                        "the numbers are often negative, as returns are, but each stays near the last, as prices do");
            }
            return unitOfReturns(size, heading);
        }
        if (field == Field.RETURN && size < LARGEST_DECIMAL) {
            return ValueKind.DECIMAL;
        }
        double step = median(columns.stream().limit(200).mapToDouble(column -> usualStep(column.values)));
        if (field == Field.RETURN || step > 0.2 || (Math.abs(size - 1) < 0.02 && persistence < 0.3)) {
            throw unclear(
                    "the numbers are nearly all positive, but do not move as prices do. If they are 1 + return, subtract 1");
        }
        return ValueKind.PRICES;
    }

    private ValueKind unitOfReturns(double size, String heading) {
        boolean saysPercent = (heading + " " + grid.title()).matches("(?s).*(\\(%\\)|\\[%]|in %|percent|prozent).*")
                || heading.contains("%");
        boolean belowMinusOne = columns.stream().anyMatch(column -> column.origin.lowest < -1);
        if (size >= SMALLEST_PERCENT || (size > LARGEST_DECIMAL && (saysPercent || belowMinusOne))) {
            return ValueKind.PERCENT;
        }
        if (size > LARGEST_DECIMAL || saysPercent) {
            throw unclear(String.format(
                            Locale.ROOT, "the usual size of a return is %.3g, which could be decimals or percent", size)
                    + (saysPercent ? ", and the header says percent" : ""));
        }
        return ValueKind.DECIMAL;
    }

    /** Refuses a file of decimals in a folder of percent. Within one file a quiet column, such as a bill rate, is no such sign. */
    static void checkFilesInPercent(Grid grid, List<Grid.Column> columns) {
        columns.stream()
                .collect(Collectors.groupingBy(column -> column.origin.source, LinkedHashMap::new, Collectors.toList()))
                .forEach((source, own) -> {
                    double[] sample = new KindDetector(grid, own).sample;
                    if (sample.length >= ENOUGH
                            && !own.get(0).origin.heading.contains("%")
                            && median(Arrays.stream(sample).map(Math::abs)) < LARGEST_DECIMAL) {
                        throw new BadInputException(
                                source.name() + ": its numbers look like decimals, and the folder's like percent."
                                        + " Write them all one way, or insist with --values percent");
                    }
                });
    }

    /** Refuses one column that is plainly of another kind than the rest. */
    static void checkAlike(Grid grid, Grid.Column column, ValueKind kind) {
        double large = switch (kind) {
            case DECIMAL -> 0.25;
            case PERCENT -> 2;
            case PRICES -> 3;
        };
        int count = 0;
        int negative = 0;
        int larger = 0;
        for (int t = 0; t < column.values.length && count < 250; t++) {
            double size = Math.abs(column.values[t]);
            count += size > 0 ? 1 : 0;
            negative += column.values[t] < 0 ? 1 : 0;
            larger += size > large ? 1 : 0;
        }
        boolean mostlyLarge = 2 * larger >= count;
        boolean odd = count >= ENOUGH
                && switch (kind) {
                    case DECIMAL -> mostlyLarge;
                    case PERCENT -> negative == 0 && mostlyLarge;
                    case PRICES -> 4 * negative > count && !mostlyLarge && persistence(column.values) < 0.3;
                };
        if (odd) {
            throw new BadInputException(grid.name() + ": the file holds " + kind.words + ", but the numbers of "
                    + BadInputException.quote(column.origin.name)
                    + " look like something else. Remove that column, or insist with --values "
                    + kind.name().toLowerCase(Locale.ROOT));
        }
    }

    /** The correlation of each value with the one before: near 1 for prices, near 0 for returns. NaN if there are too few. */
    private static double persistence(double[] series) {
        double[] values = Arrays.stream(series)
                .filter(value -> !Double.isNaN(value))
                .limit(500)
                .toArray();
        double mean = Arrays.stream(values).average().orElse(0);
        double products = IntStream.range(1, values.length)
                .mapToDouble(t -> (values[t] - mean) * (values[t - 1] - mean))
                .sum();
        return values.length < ENOUGH
                ? Double.NaN
                : products
                        / Arrays.stream(values)
                                .map(value -> (value - mean) * (value - mean))
                                .sum();
    }

    private static double usualStep(double[] series) {
        double[] values =
                Arrays.stream(series).filter(value -> value > 0).limit(500).toArray();
        return median(IntStream.range(1, values.length).mapToDouble(t -> Math.abs(values[t] / values[t - 1] - 1)));
    }

    private static double median(DoubleStream values) {
        double[] sorted = values.filter(value -> !Double.isNaN(value)).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
    }

    private BadInputException unclear(String why) {
        return new BadInputException(
                grid.name() + ": " + why + ". Say what they are with --values decimal, percent or prices");
    }
}
