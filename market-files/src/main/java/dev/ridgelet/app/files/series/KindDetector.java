package dev.ridgelet.app.files.series;

import dev.ridgelet.app.files.cell.Behaviour;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.source.ReadOptions.ValueKind;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells decimal returns, percent and prices apart, by their headings and by how the numbers behave. */
final class KindDetector {
    /** The median size of a daily return is about 0.01 for stocks and 0.03 for coins; in percent, 0.2 even for bonds. */
    private static final double LARGEST_DECIMAL = 0.06;

    private static final double SMALLEST_PERCENT = 0.12;
    private static final int SAMPLE = 20_000;
    private static final int ENOUGH = 20;
    private static final int FEW = 8;
    /** No market's usual move in decimals is so large, even in the file of a crash's day. */
    private static final double LARGEST_DAY = 0.25;
    /** Short bonds move a twentieth as much as stocks. Another unit makes it a hundredth. */
    private static final double DOUBTFUL_RATIO = 12;

    private static final double PLAIN_RATIO = 35;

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
        Field field = Field.of(heading)
                .map(known -> known == Field.RELATIVE_CHANGE ? Field.RETURN : known)
                .orElse(Field.VALUE);
        if ((heading + " " + grid.title()).matches("(?s).*\\b(log|ln|logarithmic|cum|cumulative)[ _.-]?ret.*")) {
            throw unclear("the header speaks of log or cumulative returns, and simple daily returns are needed");
        }
        double negative =
                (double) Arrays.stream(sample).filter(value -> value < 0).count() / Math.max(1, sample.length);
        double persistence = usual(column -> persistence(column.values));
        double size = Behaviour.median(Arrays.stream(sample).map(Math::abs));
        if (field == Field.ADJUSTED_PRICE || field == Field.PLAIN_PRICE) {
            if (negative > 0.3 && persistence < 0.3 && size < 3) {
                throw unclear("the header says prices, but the numbers behave like returns");
            }
            return ValueKind.PRICES;
        }
        double ofCloses = usual(column -> {
            List<Double> closes = column.origin.firstCloses;
            return closes.size() > FEW ? usualStep(closes.stream().mapToDouble(close -> close)) : Double.NaN;
        });
        if (size < SMALLEST_PERCENT && ofCloses > 0 && size > PLAIN_RATIO * ofCloses) {
            return ValueKind.PERCENT;
        }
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
        double step = usual(column -> usualStep(Arrays.stream(column.values)));
        if (field == Field.RETURN || step > 0.2 || (Math.abs(size - 1) < 0.02 && persistence < 0.3)) {
            throw unclear(
                    "the numbers are nearly all positive, but do not move as prices do. If they are 1 + return, subtract 1");
        }
        return ValueKind.PRICES;
    }

    /** The median over the first columns. */
    private double usual(ToDoubleFunction<Grid.Column> figure) {
        return Behaviour.median(columns.stream().limit(200).mapToDouble(figure));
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

    /** The median of some sizes; NaN if there are too few. */
    static double usualSize(double[] sizes) {
        return sizes.length < ENOUGH ? Double.NaN : Behaviour.median(Arrays.stream(sizes));
    }

    /**
     * Looks for files and columns of returns that are in the other unit than the rest. Decimals among percent would look a hundred times
     * calmer than they are, and get the whole book.
     *
     * @param doubts takes the sentence, and whether the case is plain enough to refuse
     */
    static void checkOneUnit(Grid grid, List<Grid.Column> columns, ValueKind kind, BiConsumer<String, Boolean> doubts) {
        boolean isPercent = kind == ValueKind.PERCENT;
        String other = isPercent ? "decimals" : "percent";
        String rest = isPercent ? "percent" : "decimals";
        Optional<Field> field = Field.of(columns.get(0).origin.heading);
        for (Grid.Table table : grid.tables().size() > 1 ? grid.tables() : List.<Grid.Table>of()) {
            String heading = table.layout().columns().get(0).heading();
            if (Field.of(heading).equals(field)
                    && (isPercent
                            ? table.usualSize() < LARGEST_DECIMAL && !heading.contains("%")
                            : table.usualSize() > LARGEST_DAY)) {
                doubts.accept(
                        table.name() + ": its numbers look like " + other + ", and the folder's like " + rest, true);
                return;
            }
        }
        List<String> odd = new ArrayList<>();
        DoubleStream.Builder small = DoubleStream.builder();
        DoubleStream.Builder large = DoubleStream.builder();
        for (Grid.Column column : columns) {
            double[] moves = Arrays.stream(column.values)
                    .filter(value -> Math.abs(value) > 0)
                    .limit(60)
                    .toArray();
            long falls = Arrays.stream(moves).filter(move -> move < 0).count();
            // A bill's rate is as quiet, but never below 0.
            if (moves.length >= FEW && (!isPercent || 10 * falls >= moves.length)) {
                double size = Behaviour.median(Arrays.stream(moves).map(Math::abs));
                boolean isSmall = size < LARGEST_DECIMAL;
                (isSmall ? small : large).accept(size);
                if (isSmall == isPercent) {
                    odd.add(BadInputException.quote(column.name));
                }
            }
        }
        double ratio = Behaviour.median(large.build()) / Behaviour.median(small.build());
        if (ratio > DOUBTFUL_RATIO) {
            doubts.accept(
                    grid.name() + ": " + Phrases.list(odd) + " move " + Math.round(ratio) + " times "
                            + (isPercent ? "less" : "more") + " than the rest, as if they were in " + other
                            + " and the rest in " + rest,
                    ratio > PLAIN_RATIO);
        }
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
                    + BadInputException.quote(column.name)
                    + " look like something else. Remove that column, or insist with --values "
                    + kind.name().toLowerCase(Locale.ROOT) + ". " + column.origin.layout.hint());
        }
    }

    /** NaN if there are too few values. */
    private static double persistence(double[] series) {
        double[] values = Arrays.stream(series)
                .filter(value -> !Double.isNaN(value))
                .limit(500)
                .toArray();
        return values.length < ENOUGH ? Double.NaN : Behaviour.persistence(values);
    }

    private static double usualStep(DoubleStream series) {
        double[] values = series.filter(value -> value > 0).limit(500).toArray();
        return Behaviour.median(IntStream.range(1, values.length)
                .mapToDouble(t -> Math.abs(values[t] / values[t - 1] - 1)));
    }

    private BadInputException unclear(String why) {
        return new BadInputException(
                grid.name() + ": " + why + ". Say what they are with --values decimal, percent or prices. "
                        + columns.get(0).origin.layout.hint());
    }
}
