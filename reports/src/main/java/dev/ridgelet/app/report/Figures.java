package dev.ridgelet.app.report;

import java.math.BigDecimal;
import java.util.Locale;

/** Numbers for people, spelled the same in every locale. */
public final class Figures {
    /** Stands where there is no figure. */
    public static final String NONE = "-";

    private Figures() {}

    public static String percent(double fraction) {
        return format("%.2f%%", 100 * fraction);
    }

    public static String wholePercent(double fraction) {
        return format("%.0f%%", 100 * fraction);
    }

    public static String signedPercent(double fraction) {
        return format("%+.2f%%", 100 * fraction);
    }

    /** In whole units of the book's currency. */
    public static String money(double amount) {
        return format("%,.0f", amount);
    }

    public static String signedQuantity(BigDecimal quantity) {
        return String.format(
                Locale.ROOT, "%+,." + Math.max(0, quantity.stripTrailingZeros().scale()) + "f", quantity);
    }

    /** A multiple, such as a gross of 2.28. */
    public static String times(double multiple) {
        return format("%.2f", multiple);
    }

    public static String format(String pattern, double value) {
        return Double.isNaN(value) ? NONE : String.format(Locale.ROOT, pattern, value);
    }
}
