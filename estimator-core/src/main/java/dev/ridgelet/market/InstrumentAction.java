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
 * A corporate action. An instrument has at most one of each kind on a date, so a second replaces the first. It may have a spin-off for
 * each new instrument.
 *
 * @param size a split's new shares for one old, a dividend for each new share, a delisting's last return, or the shares of
 *     {@code newName} that a merger or a spin-off gives for one; otherwise 0
 * @param newName empty unless it is a rename, a merger or a spin-off
 * @param withdrawn whether this takes back the action of the same {@link #key}
 * @param cash what a merger pays for each share; otherwise 0
 */
@Internal
public record InstrumentAction(
        LocalDate exDate, String instrument, Kind kind, double size, String newName, boolean withdrawn, double cash) {
    private static final int FORMAT = 1;

    /** What happened. */
    public enum Kind {
        RENAME,
        SPLIT,
        DIVIDEND,
        DELISTING,
        /** Nothing did: the move of that date is real, however it looks. */
        CONFIRMATION,
        MERGER,
        SPINOFF;

        /** Those of one date apply in this order. */
        public int place() {
            return List.of(RENAME, SPLIT, DIVIDEND, SPINOFF, MERGER, DELISTING, CONFIRMATION)
                    .indexOf(this);
        }

        /** Whether holders get shares of another instrument. */
        public boolean hasSuccessor() {
            return this == MERGER || this == SPINOFF;
        }

        /** Whether the instrument leaves the market. */
        public boolean isLast() {
            return this == MERGER || this == DELISTING;
        }

        /** Whether a price can speak against it. */
        public boolean movesPrice() {
            return this == SPLIT || this == DIVIDEND || hasSuccessor();
        }
    }

    /** Throws {@link IllegalArgumentException} with words for a user, which name the field as an event has it. */
    public InstrumentAction {
        Bounds.nameProblem(instrument).ifPresent(problem -> {
            throw new IllegalArgumentException("the instrument " + BadInputException.quote(instrument) + " " + problem);
        });
        (withdrawn ? Optional.<String>empty() : problem(kind, size, cash))
                .or(() -> Optional.of(newName)
                        .filter(any ->
                                kind == Kind.SPINOFF || (!withdrawn && (kind == Kind.RENAME || kind == Kind.MERGER)))
                        .flatMap(name -> name.equals(instrument)
                                ? Optional.of("a newName that differs from the old")
                                : Bounds.nameProblem(name).map("a newName, and that "::concat)))
                .ifPresent(problem -> {
                    throw new IllegalArgumentException("the " + kind + " of " + instrument + " needs " + problem);
                });
    }

    public InstrumentAction(
            LocalDate exDate, String instrument, Kind kind, double size, String newName, boolean withdrawn) {
        this(exDate, instrument, kind, size, newName, withdrawn, 0);
    }

    private static Optional<String> problem(Kind kind, double size, double cash) {
        Optional<String> found = Optional.of(Double.isNaN(size) ? "" : "; found " + size);
        boolean isFinite = Double.isFinite(size);
        return switch (kind) {
            case SPLIT, MERGER, SPINOFF ->
                found.filter(any -> !(isFinite && size > 0))
                        .map("a ratio above 0"::concat)
                        .or(() -> Optional.of("an amount of at least 0; found " + cash)
                                .filter(any -> !(Double.isFinite(cash) && cash >= 0)));
            case DIVIDEND -> found.filter(any -> !(isFinite && size >= 0)).map("an amount of at least 0"::concat);
            case DELISTING ->
                found.filter(any -> !(isFinite && size >= -1)).map("a lastReturn of at least -1, as a decimal"::concat);
            case RENAME, CONFIRMATION -> Optional.empty();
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
            case SPLIT, MERGER, SPINOFF -> ratio;
            case DIVIDEND -> amount;
            case DELISTING -> lastReturn;
            case RENAME, CONFIRMATION -> 0;
        };
        return new InstrumentAction(
                exDate,
                instrument,
                known,
                withdrawn ? 0 : size,
                known == Kind.RENAME || known.hasSuccessor() ? newName : "",
                withdrawn,
                known == Kind.MERGER && !withdrawn && !Double.isNaN(amount) ? amount : 0);
    }

    /** Whether it bears only on returns that are worked out from prices. */
    public boolean needsPrices() {
        return kind == Kind.SPLIT || kind == Kind.DIVIDEND;
    }

    /** Equal for two actions of which one replaces the other. */
    public String key() {
        return exDate + "/" + kind + "/" + instrument + (kind == Kind.SPINOFF ? "\n" + newName : "");
    }

    /** The stored form of one that is not withdrawn, which starts with its format version. */
    public byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeDate(exDate);
        out.writeText(instrument);
        out.writeText(kind.name());
        out.writeDouble(size);
        out.writeText(newName);
        if (kind == Kind.MERGER) {
            out.writeDouble(cash);
        }
        return out.toBytes();
    }

    public static InstrumentAction fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "corporate action", FORMAT);
        LocalDate exDate = in.readDate();
        String instrument = in.readText();
        Kind kind = Kind.valueOf(in.readText());
        return new InstrumentAction(
                exDate,
                instrument,
                kind,
                in.readDouble(),
                in.readText(),
                false,
                kind == Kind.MERGER ? in.readDouble() : 0);
    }
}
