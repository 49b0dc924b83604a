package dev.ridgelet.market;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A corporate action. An instrument has at most one of each kind on a date, so a second replaces the first.
 *
 * @param size a split's new shares for one old, a dividend for each new share, or a delisting's last return; otherwise 0
 * @param newName empty unless it is a rename
 * @param withdrawn whether this takes back the action of the same date, instrument and kind
 */
@Internal
public record InstrumentAction(
        LocalDate exDate, String instrument, Kind kind, double size, String newName, boolean withdrawn) {
    private static final int FORMAT = 1;

    /** What happened. Those of one date apply in this order. */
    public enum Kind {
        RENAME,
        SPLIT,
        DIVIDEND,
        DELISTING,
        /** Nothing did: the move of that date is real, however it looks. */
        CONFIRMATION
    }

    /** Throws {@link IllegalArgumentException} with words for a user, which name the field as an event has it. */
    public InstrumentAction {
        Bounds.nameProblem(instrument).ifPresent(problem -> {
            throw new IllegalArgumentException("the instrument " + BadInputException.quote(instrument) + " " + problem);
        });
        if (!withdrawn) {
            problem(kind, size, newName, instrument).ifPresent(problem -> {
                throw new IllegalArgumentException("the " + kind + " of " + instrument + " needs " + problem);
            });
        }
    }

    private static Optional<String> problem(Kind kind, double size, String newName, String instrument) {
        Optional<String> found = Optional.of(Double.isNaN(size) ? "" : "; found " + size);
        boolean isFinite = Double.isFinite(size);
        return switch (kind) {
            case RENAME ->
                newName.equals(instrument)
                        ? Optional.of("a newName that differs from the old")
                        : Bounds.nameProblem(newName).map("a newName, and that "::concat);
            case SPLIT -> found.filter(any -> !(isFinite && size > 0)).map("a ratio above 0"::concat);
            case DIVIDEND -> found.filter(any -> !(isFinite && size >= 0)).map("an amount of at least 0"::concat);
            case DELISTING ->
                found.filter(any -> !(isFinite && size >= -1)).map("a lastReturn of at least -1, as a decimal"::concat);
            case CONFIRMATION -> Optional.empty();
        };
    }

    /** Takes from an event's fields those that its kind has. A missing number is NaN. */
    public static InstrumentAction of(
            LocalDate exDate,
            String instrument,
            String kind,
            double ratio,
            double amount,
            double lastReturn,
            String newName,
            boolean withdrawn) {
        Kind known = Stream.of(Kind.values())
                .filter(each -> each.name().equalsIgnoreCase(kind))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("kind must be one of "
                        + Phrases.list(List.of(Kind.values())) + "; found " + BadInputException.quote(kind)));
        double size = switch (known) {
            case SPLIT -> ratio;
            case DIVIDEND -> amount;
            case DELISTING -> lastReturn;
            case RENAME, CONFIRMATION -> 0;
        };
        return new InstrumentAction(
                exDate, instrument, known, withdrawn ? 0 : size, known == Kind.RENAME ? newName : "", withdrawn);
    }

    /** Whether it bears only on returns that are worked out from prices. */
    public boolean needsPrices() {
        return kind == Kind.SPLIT || kind == Kind.DIVIDEND;
    }

    /** Equal for two actions of which one replaces the other. */
    public String key() {
        return exDate + "/" + kind + "/" + instrument;
    }

    /** The stored form of one that is not withdrawn, which starts with its format version. */
    public byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeDate(exDate);
        out.writeText(instrument);
        out.writeText(kind.name());
        out.writeDouble(size);
        out.writeText(newName);
        return out.toBytes();
    }

    public static InstrumentAction fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "corporate action", FORMAT);
        return new InstrumentAction(
                in.readDate(), in.readText(), Kind.valueOf(in.readText()), in.readDouble(), in.readText(), false);
    }
}
