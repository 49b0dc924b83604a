package dev.ridgelet.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Pieces of messages, spelled the same in every locale. */
public final class Phrases {
    private static final int MOST_LISTED = 8;

    private Phrases() {}

    /** "a, b, c and 12 more". */
    public static String list(Collection<?> items) {
        String listed = items.stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "));
        return items.size() > MOST_LISTED ? listed + " and " + (items.size() - MOST_LISTED) + " more" : listed;
    }

    /** Each row as a line, with its cells in columns two spaces apart. */
    public static List<String> aligned(List<List<String>> rows, IntPredicate isFlushRight) {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row ->
                Arrays.setAll(widths, k -> Math.max(widths[k], row.get(k).length())));
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(k -> {
                            String padding = " ".repeat(widths[k] - row.get(k).length());
                            return isFlushRight.test(k) ? padding + row.get(k) : row.get(k) + padding;
                        })
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }

    /** "1 day", "1,260 days". */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** 1234.5 as "1,234.50". */
    public static String money(double amount) {
        return String.format(Locale.ROOT, "%,.2f", Math.abs(amount) < 0.005 ? 0 : amount);
    }

    /** 0.1234 as "12.3%". */
    public static String percent(double fraction) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * fraction);
    }

    /** 100.0 as "100", and 0.99512345 as "0.995123". */
    public static String price(double price) {
        return Double.isFinite(price)
                ? new BigDecimal(price)
                        .round(new MathContext(6))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(price);
    }

    /** "45 s", "12 min", "30 h". */
    public static String age(Duration age) {
        return age.toMinutes() < 2
                ? age.toSeconds() + " s"
                : age.toHours() < 2 ? age.toMinutes() + " min" : age.toHours() + " h";
    }
}
