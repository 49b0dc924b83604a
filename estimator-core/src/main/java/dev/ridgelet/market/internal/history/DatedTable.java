package dev.ridgelet.market.internal.history;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Lookup;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One version of a closed date of a market, or of one of its facts. Immutable. It is stored and passed on far more often than
 * it is read, so it is encoded once and decoded only when needed.
 */
public final class DatedTable {
    /** Formats 1 to 3 have the returns, and from 3 on also what was sent, as {@link Rows}. Format 5 adds the adjustments. */
    private static final int FORMAT = 5;

    /** A suspect move that no holding has taken. */
    public record Held(LocalDate date, double value) {}

    /**
     * What a closed date has beside its table. With it, the next one can be worked out.
     *
     * @param silent the last close of each instrument that has none on this date
     * @param unbooked the suspect moves of the last month that are held and have not been undone
     * @param adjustments the corporate actions since the closed date before, in their order
     */
    public record Details(
            SortedMap<String, LastClose> silent,
            SortedMap<String, Held> unbooked,
            Marks marks,
            List<Adjustment> adjustments) {
        public static final Details NONE =
                new Details(Collections.emptySortedMap(), Collections.emptySortedMap(), Marks.NONE, List.of());

        void writeTo(StoredWriter out) {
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
            out.writeAll(adjustments, adjustment -> adjustment.writeTo(out));
        }

        static Details readFrom(StoredReader in) {
            return new Details(
                    new TreeMap<>(in.readMap(
                            () -> new LastClose(in.readDate(), in.readDouble(), in.readDouble(), in.readDouble()))),
                    new TreeMap<>(in.readMap(() -> new Held(in.readDate(), in.readDouble()))),
                    Marks.readFrom(in),
                    in.version() < 5 ? List.of() : in.readAll(() -> Adjustment.readFrom(in)));
        }
    }

    private record Content(Table table, DayReturns returns, Details details) {}

    private final Version version;
    private @Nullable Content content;
    private byte @Nullable [] bytes;

    public DatedTable(Version version, Table table, Details details) {
        this.version = version;
        content = new Content(table, DayReturns.of(table), details);
    }

    private DatedTable(byte[] bytes) {
        this.version = Version.readFrom(reader(bytes));
        this.bytes = bytes;
    }

    /** A closed date: what the feed sent, and the returns that follow from it. */
    public static DatedTable of(Version version, Table sent, DayReturns returns, Details details) {
        return new DatedTable(
                version,
                returns.hasReturnsOf(DayReturns.of(sent))
                        ? sent
                        : sent.then(Table.of(returns.instruments(), Column.of(Column.EARNED, returns.values()))),
                details);
    }

    /** Keeps the array. */
    public static DatedTable fromBytes(byte[] bytes) {
        return new DatedTable(bytes);
    }

    /** The stored form, which starts with its format version. Not to be changed. */
    public synchronized byte[] toBytes() {
        if (bytes == null) {
            bytes = written(version);
        }
        return bytes;
    }

    private byte[] written(Version as) {
        StoredWriter out = new StoredWriter(FORMAT);
        as.writeTo(out);
        table().writeTo(out);
        details().writeTo(out);
        return out.toBytes();
    }

    public Version version() {
        return version;
    }

    public Table table() {
        return content().table;
    }

    public DayReturns returns() {
        return content().returns;
    }

    public Details details() {
        return content().details;
    }

    /** A date that release 0.3.0 closed knows only of renames and delistings, until it is closed afresh. */
    public List<Adjustment> adjustments() {
        Marks marks = details().marks();
        if (!details().adjustments().isEmpty() || marks.isSteady()) {
            return details().adjustments();
        }
        List<Adjustment> known = new ArrayList<>();
        marks.renames().forEach((old, rename) -> known.add(Adjustment.rename(version.date(), old, rename.newName())));
        marks.marks().keySet().stream()
                .filter(name -> marks.has(name, Marks.Kind.DELISTING))
                .forEach(name -> known.add(new Adjustment(
                        version.date(),
                        name,
                        InstrumentAction.Kind.DELISTING,
                        returns().valueOf(name),
                        "")));
        return known;
    }

    /** The close of this date; NaN if the instrument has none, or a suspect move has put its closes in doubt. */
    public double closeOf(String instrument) {
        return details().unbooked().containsKey(instrument)
                ? Double.NaN
                : table().number(Column.CLOSE, table().rowOf(instrument));
    }

    /** What a holding takes; NaN if nothing. */
    public double earnedBy(String instrument) {
        return details().marks().has(instrument, Marks.Kind.SUSPECT)
                ? Double.NaN
                : returns().valueOf(instrument);
    }

    /** As {@link #closeOf}, for many. */
    public double[] closesOf(Lookup instruments) {
        return mended(
                instruments.in(table(), Column.CLOSE),
                instruments,
                details().unbooked().keySet(),
                this::closeOf);
    }

    public double[] earnedBy(Lookup instruments) {
        return mended(
                instruments.in(returns()),
                instruments,
                details().marks().marks().keySet(),
                this::earnedBy);
    }

    /** Asks one by one for the few instruments that a day says more about. */
    private static double[] mended(
            double[] numbers, Lookup instruments, Set<String> few, ToDoubleFunction<String> numberOf) {
        for (int i = 0; i < numbers.length && !few.isEmpty(); i++) {
            if (few.contains(instruments.names().get(i))) {
                numbers[i] = numberOf.applyAsDouble(instruments.names().get(i));
            }
        }
        return numbers;
    }

    /** An equal one that takes the least memory beside {@code other}, which may be this one itself. */
    public DatedTable sharingNamesWith(DatedTable other) {
        return new DatedTable(version, table().sharingNamesWith(other.table()), details());
    }

    /** Whether the two would be read alike. */
    public boolean saysTheSameAs(DatedTable other) {
        return version.heldOut() == other.version.heldOut() && Arrays.equals(written(version), other.written(version));
    }

    /** Another thread may see the field before the lock is given up. That is safe, since all that it leads to is final. */
    private Content content() {
        Content known = content;
        return known != null ? known : decoded();
    }

    private synchronized Content decoded() {
        if (content == null) {
            StoredReader in = reader(requireNonNull(bytes));
            Version.readFrom(in);
            content = (in.version() < 4
                            ? ofRows(in)
                            : new DatedTable(version, Table.readFrom(in), Details.readFrom(in)))
                    .content();
        }
        return content;
    }

    private DatedTable ofRows(StoredReader in) {
        Table returns = Rows.readOfDay(in, Column.RETURN);
        if (in.version() < 3) {
            return new DatedTable(version, returns, Details.NONE);
        }
        Table sent = in.readOptional(() -> Rows.readOfDay(in, Column.RETURN)).orElse(returns);
        return of(version, Rows.readOfDay(in, Column.CLOSE).then(sent), DayReturns.of(returns), Details.readFrom(in));
    }

    private static StoredReader reader(byte[] bytes) {
        return new StoredReader(bytes, "closed day", FORMAT);
    }
}
