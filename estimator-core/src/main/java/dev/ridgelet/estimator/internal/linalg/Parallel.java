package dev.ridgelet.estimator.internal.linalg;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Runs independent pieces of one estimation on the caller's fork-join pool, or on the common pool if it has none. Each
 * piece has its own result, so the number of threads changes nothing.
 */
public final class Parallel {

    private Parallel() {}

    public static <T> List<T> map(int count, boolean worthIt, IntFunction<T> piece) {
        IntStream pieces = IntStream.range(0, count);
        return (worthIt ? pieces.parallel() : pieces).mapToObj(piece).toList();
    }

    static void run(int count, boolean worthIt, IntConsumer piece) {
        if (worthIt) {
            IntStream.range(0, count).parallel().forEach(piece);
        } else {
            for (int k = 0; k < count; k++) {
                piece.accept(k);
            }
        }
    }
}
