package dev.ridgelet.market.internal.history;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentAction.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A corporate action as it was carried out, or is going to be. A feed may give either name on the day of a rename. Here a rename has the
 * old name, and the other actions of its date follow it under the new one.
 *
 * @param size as in an {@link InstrumentAction}, like the cash
 * @param price of a share of the successor, after a merger or a spin-off; NaN if it is not known
 * @param share how much of a holding's value has passed to the successor, once the date has closed
 */
public record Adjustment(
        LocalDate exDate,
        String instrument,
        Kind kind,
        double size,
        String newName,
        double cash,
        double price,
        double share) {
    public Adjustment(LocalDate exDate, String instrument, Kind kind, double size, String newName) {
        this(exDate, instrument, kind, size, newName, 0, Double.NaN, 0);
    }

    public static Adjustment rename(LocalDate exDate, String old, String newName) {
        return new Adjustment(exDate, old, Kind.RENAME, 0, newName);
    }

    public static Adjustment of(InstrumentAction action) {
        return new Adjustment(
                action.exDate(),
                action.instrument(),
                action.kind(),
                action.size(),
                action.newName(),
                action.cash(),
                Double.NaN,
                0);
    }

    public Adjustment valued(double otherPrice, double otherShare) {
        return new Adjustment(exDate, instrument, kind, size, newName, cash, otherPrice, otherShare);
    }

    public InstrumentAction toAction(boolean withdrawn) {
        return new InstrumentAction(exDate, instrument, kind, size, newName, withdrawn, cash);
    }

    /** The event's field of that name; null if this kind has none. */
    public @Nullable Double ratio() {
        return kind == Kind.SPLIT || kind.hasSuccessor() ? size : null;
    }

    public @Nullable Double amount() {
        return kind == Kind.DIVIDEND || kind == Kind.MERGER ? (kind == Kind.MERGER ? cash : size) : null;
    }

    public @Nullable Double lastReturn() {
        return kind == Kind.DELISTING ? size : null;
    }

    /** Such as "split of 1.5 for 1". */
    public String terms() {
        String number = BigDecimal.valueOf(size)
                .round(new MathContext(7))
                .stripTrailingZeros()
                .toPlainString();
        return switch (kind) {
            case RENAME -> "rename to " + newName;
            case SPLIT -> "split of " + number + " for 1";
            case DIVIDEND -> "dividend of " + number;
            case DELISTING -> "delisting at " + Phrases.percent(size);
            case CONFIRMATION -> "confirmation";
            case MERGER ->
                "merger for " + number + " " + newName + (cash > 0 ? " and " + Phrases.price(cash) + " in cash" : "");
            case SPINOFF -> "spin-off of " + number + " " + newName;
        };
    }

    public void writeTo(StoredWriter out) {
        out.writeDate(exDate);
        out.writeText(instrument);
        out.writeText(kind.name());
        out.writeDouble(size);
        out.writeText(newName);
        if (kind.hasSuccessor()) {
            out.writeDoubles(new double[] {cash, price, share});
        }
    }

    public static Adjustment readFrom(StoredReader in) {
        Adjustment plain = new Adjustment(
                in.readDate(), in.readText(), Kind.valueOf(in.readText()), in.readDouble(), in.readText());
        if (!plain.kind.hasSuccessor()) {
            return plain;
        }
        double[] rest = in.readDoubles();
        return new Adjustment(
                plain.exDate, plain.instrument, plain.kind, plain.size, plain.newName, rest[0], rest[1], rest[2]);
    }
}
