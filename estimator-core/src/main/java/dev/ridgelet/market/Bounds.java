package dev.ridgelet.market;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.Optional;
import java.util.regex.Pattern;

/** The sizes that Ridgelet supports. Every message and stored value fits when all are reached at once. */
@Internal
public final class Bounds {

    /** Instruments on one date of one market. */
    public static final int INSTRUMENTS_PER_DAY = 25_000;

    /** Instruments seen in one window of one portfolio, over all its markets. */
    public static final int INSTRUMENTS_PER_PORTFOLIO = 50_000;

    /** Trading days in a window. */
    public static final int WINDOW_DAYS = 1_260;

    /** Dates of one market that are open at once, beyond those in the fortnight after its last close. */
    public static final int OPEN_DATES = 64;

    /** The same for a market that is fed from a vendor's topic, where one partition may be decades ahead of another. */
    public static final int OPEN_DATES_OF_A_SOURCE = 20_000;

    /** The name of a market, portfolio, instrument or sector, in bytes of UTF-8. */
    public static final int NAME_BYTES = 64;

    /** The earliest trade date. */
    public static final LocalDate FIRST_DATE = LocalDate.of(1800, 1, 1);

    /** The latest trade date, whatever a record's own timestamp allows. */
    public static final LocalDate LAST_DATE = LocalDate.of(9999, 12, 31);

    private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._+-]{0," + (NAME_BYTES - 1) + "}");

    private Bounds() {}

    /** Checks the name of a market or portfolio, which goes into keys, labels and paths. */
    public static String checkedId(String what, String id) {
        if (!ID.matcher(id).matches()) {
            throw new IllegalArgumentException(what + " '" + id + "' must be 1 to " + NAME_BYTES
                    + " letters, digits or . _ + -, starting with a letter or digit");
        }
        return id;
    }

    /** Why this cannot name an instrument or a sector; empty if it can. */
    public static Optional<String> nameProblem(String name) {
        if (name.isBlank()) {
            return Optional.of("is blank");
        }
        boolean ascii = true;
        for (int k = 0; k < name.length(); k++) {
            if (Character.isISOControl(name.charAt(k))) {
                return Optional.of("has a control character");
            }
            ascii &= name.charAt(k) < 0x80;
        }
        if ((ascii ? name.length() : name.getBytes(UTF_8).length) > NAME_BYTES) {
            return Optional.of("is longer than " + NAME_BYTES + " bytes");
        }
        // Half a surrogate pair would be stored as '?', and come back as another instrument.
        return ascii || UTF_8.newEncoder().canEncode(name) ? Optional.empty() : Optional.of("is not valid Unicode");
    }
}
