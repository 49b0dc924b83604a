package dev.ridgelet.bench;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.simulation.SimulatedMarket;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a simulated panel. Arguments: file, instruments, days, and optionally "hard". */
public final class SimulatedFile {
    private static final int SECTORS = 20;

    private SimulatedFile() {}

    public static void main(String[] args) throws IOException {
        int instruments = Integer.parseInt(args[1]);
        Supplier<double[]> days = args.length > 3 ? hard(instruments) : SimulatedMarket.of(instruments, 1)::nextDay;
        try (CsvOutput out = CsvOutput.to(Path.of(args[0]))) {
            out.row(Stream.concat(
                            Stream.of("date"), IntStream.range(0, instruments).mapToObj(i -> "S" + i))
                    .toArray());
            for (LocalDate date : Stack.weekdays(Integer.parseInt(args[2]))) {
                out.row(Stream.concat(
                                Stream.of(date),
                                Arrays.stream(days.get())
                                        .mapToObj(value -> BigDecimal.valueOf(Math.round(1e5 * value), 5)))
                        .toArray());
            }
        }
    }

    /** More sectors than POET can remove, a residual correlation of 0.6 within each, and heavy tails. */
    private static Supplier<double[]> hard(int instruments) {
        Random random = new Random(1);
        DoubleSupplier heavy = () -> random.nextGaussian() * Math.exp(0.5 * random.nextGaussian());
        return () -> {
            double market = 1.5 * heavy.getAsDouble();
            double[] sectors = DoubleStream.generate(heavy).limit(SECTORS).toArray();
            return IntStream.range(0, instruments)
                    .mapToDouble(i -> 0.006 * (market + 1.22 * sectors[i % SECTORS] + heavy.getAsDouble()))
                    .toArray();
        };
    }
}
