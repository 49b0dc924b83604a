package dev.ridgelet.internal;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Codes of currencies, and of the minor units in which some exchanges quote. Case counts: GBp is a hundredth of GBP. */
public final class CurrencyCodes {
    /** Any minor unit may also be written as Bloomberg does, with its currency's last letter in lower case. */
    private static final Map<String, String> MINOR =
            Map.of("GBX", "GBP", "ZAC", "ZAR", "ZAc", "ZAR", "ILA", "ILS", "USX", "USD", "EUX", "EUR", "KWF", "KWD");

    private static final Set<String> IN_THOUSANDTHS = Set.of("KWD", "BHD", "OMR", "JOD");

    private CurrencyCodes() {}

    public static boolean isCode(String text) {
        return text.matches("[A-Z]{2}[A-Za-z]");
    }

    /** GBP for GBX, and for GBP. Any other text is its own. */
    public static String major(String code) {
        boolean isMarked = code.length() == 3 && Character.isLowerCase(code.charAt(2)) && isCode(code);
        return MINOR.getOrDefault(code, isMarked ? code.toUpperCase(Locale.ROOT) : code);
    }

    /** How many of the unit make one of its {@link #major}. */
    public static int perMajor(String code) {
        String major = major(code);
        return major.equals(code) ? 1 : IN_THOUSANDTHS.contains(major) ? 1000 : 100;
    }

    /** A price in another unit of the same currency; empty if the currencies differ. */
    public static Optional<BigDecimal> inUnit(BigDecimal price, String from, String to) {
        return Optional.of(price)
                .filter(any -> major(from).equals(major(to)))
                .map(same -> perMajor(from) == perMajor(to)
                        ? same
                        : same.multiply(BigDecimal.valueOf(perMajor(to))).divide(BigDecimal.valueOf(perMajor(from))));
    }
}
