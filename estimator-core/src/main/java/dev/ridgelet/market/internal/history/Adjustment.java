package dev.ridgelet.market.internal.history;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.InstrumentAction;
import java.time.LocalDate;

/**
 * A corporate action as it was carried out, or is going to be. A feed may give either name on the day of a rename. Here a rename
 * has the old name, and the other actions of its date follow it under the new one.
 *
 * @param size as in an {@link InstrumentAction}
 */
public record Adjustment(LocalDate exDate, String instrument, InstrumentAction.Kind kind, double size, String newName) {
    public static Adjustment rename(LocalDate exDate, String old, String newName) {
        return new Adjustment(exDate, old, InstrumentAction.Kind.RENAME, 0, newName);
    }

    public static Adjustment of(InstrumentAction action) {
        return new Adjustment(action.exDate(), action.instrument(), action.kind(), action.size(), action.newName());
    }

    public InstrumentAction toAction(boolean withdrawn) {
        return new InstrumentAction(exDate, instrument, kind, size, newName, withdrawn);
    }

    public void writeTo(StoredWriter out) {
        out.writeDate(exDate);
        out.writeText(instrument);
        out.writeText(kind.name());
        out.writeDouble(size);
        out.writeText(newName);
    }

    public static Adjustment readFrom(StoredReader in) {
        return new Adjustment(
                in.readDate(),
                in.readText(),
                InstrumentAction.Kind.valueOf(in.readText()),
                in.readDouble(),
                in.readText());
    }
}
