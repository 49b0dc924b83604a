package dev.ridgelet.market;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.util.Collections;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a closed date has beside its returns. With it, the date can be corrected and the next one worked out.
 *
 * @param sent the returns that the feed sent as such, unless those are simply the date's returns
 * @param closes a table with a close in place of each return
 * @param silent the last close of each instrument that has none on this date
 * @param unbooked the suspect moves of the last month that are held and have not been undone
 */
record DayDetails(
        Optional<DayReturns> sent,
        DayReturns closes,
        SortedMap<String, LastClose> silent,
        SortedMap<String, SuspectMove.Held> unbooked,
        Marks marks) {
    static final DayDetails NONE = new DayDetails(
            Optional.empty(), DayReturns.EMPTY, Collections.emptySortedMap(), Collections.emptySortedMap(), Marks.NONE);

    boolean isEmpty() {
        return sent.isEmpty() && closes.size() == 0 && silent.isEmpty() && unbooked.isEmpty() && marks.isEmpty();
    }

    DayDetails sharingNamesWith(DayDetails other) {
        return isEmpty() ? NONE : new DayDetails(sent, closes.sharingNamesWith(other.closes), silent, unbooked, marks);
    }

    void writeTo(StoredWriter out) {
        out.writeOptional(sent, returns -> returns.writeTo(out));
        closes.writeTo(out);
        out.writeMap(silent, last -> {
            out.writeDate(last.date());
            out.writeDouble(last.price());
            out.writeDouble(last.shares());
            out.writeDouble(last.cash());
        });
        out.writeMap(unbooked, held -> {
            out.writeDate(held.date());
            out.writeDouble(held.value());
        });
        marks.writeTo(out);
    }

    static DayDetails readFrom(StoredReader in) {
        return new DayDetails(
                in.readOptional(() -> DayReturns.readFrom(in)),
                DayReturns.readFrom(in),
                new TreeMap<>(in.readMap(
                        () -> new LastClose(in.readDate(), in.readDouble(), in.readDouble(), in.readDouble()))),
                new TreeMap<>(in.readMap(() -> new SuspectMove.Held(in.readDate(), in.readDouble()))),
                Marks.readFrom(in));
    }
}
