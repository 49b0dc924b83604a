package dev.ridgelet.market;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The returns of one market on one date, sorted by instrument so that the order of arrival leaves no trace. Immutable. */
public final class DayReturns {
    private static final String[] NO_NAMES = {};
    private static final double[] NO_NUMBERS = {};

    /** A day without returns. */
    public static final DayReturns EMPTY = new DayReturns(NO_NAMES, NO_NUMBERS, NO_NUMBERS, NO_NAMES, List.of());

    private final String[] instruments;
    private final double[] values;
    /** With {@link #sectors}: empty when no instrument is described. */
    private final double[] marketCaps;

    private final String[] sectors;
    /** Instruments whose latest report was an impossible value. */
    private final List<String> refused;

    private DayReturns(
            String[] instruments, double[] values, double[] marketCaps, String[] sectors, List<String> refused) {
        this.instruments = instruments;
        this.values = values;
        this.marketCaps = marketCaps;
        this.sectors = sectors;
        this.refused = refused;
    }

    static DayReturns of(Collection<InstrumentReturn> distinct, Collection<String> refused) {
        InstrumentReturn[] rows = distinct.toArray(InstrumentReturn[]::new);
        Arrays.sort(rows, Comparator.comparing(InstrumentReturn::instrument));
        String[] instruments = new String[rows.length];
        double[] values = new double[rows.length];
        boolean described = false;
        for (int i = 0; i < rows.length; i++) {
            instruments[i] = rows[i].instrument();
            values[i] = rows[i].value();
            described |= rows[i].isDescribed();
        }
        return new DayReturns(
                instruments,
                values,
                described
                        ? Arrays.stream(rows)
                                .mapToDouble(InstrumentReturn::marketCap)
                                .toArray()
                        : NO_NUMBERS,
                described ? Arrays.stream(rows).map(InstrumentReturn::sector).toArray(String[]::new) : NO_NAMES,
                refused.stream().sorted().toList());
    }

    public int size() {
        return instruments.length;
    }

    /** The returns, by instrument. */
    public List<InstrumentReturn> rows() {
        return IntStream.range(0, size())
                .mapToObj(i -> isDescribed()
                        ? new InstrumentReturn(instruments[i], values[i], marketCaps[i], sectors[i])
                        : InstrumentReturn.of(instruments[i], values[i]))
                .toList();
    }

    /** The return of each of these instruments, which must be sorted; NaN where there is none. */
    public double[] valuesOf(List<String> sortedInstruments) {
        double[] found = new double[sortedInstruments.size()];
        int own = 0;
        for (int i = 0; i < found.length; i++) {
            String wanted = sortedInstruments.get(i);
            while (own < size() && !instruments[own].equals(wanted) && instruments[own].compareTo(wanted) < 0) {
                own++;
            }
            found[i] = own < size() && instruments[own].equals(wanted) ? values[own++] : Double.NaN;
        }
        return found;
    }

    /** Every instrument with a return on any of these days, sorted. */
    public static List<String> instrumentsOf(List<DayReturns> days) {
        Set<String> all = new LinkedHashSet<>();
        String[] previous = NO_NAMES;
        for (DayReturns day : days) {
            if (!Arrays.equals(previous, day.instruments)) {
                Collections.addAll(all, day.instruments);
                previous = day.instruments;
            }
        }
        return all.stream().sorted().toList();
    }

    /** The returns of this day and a later one, compounded. Descriptions are dropped. */
    DayReturns then(DayReturns later) {
        if (size() == 0 || later.size() == 0) {
            return size() == 0 ? later : this;
        }
        List<String> union = instrumentsOf(List.of(this, later));
        double[] first = valuesOf(union);
        double[] both = later.valuesOf(union);
        for (int i = 0; i < both.length; i++) {
            if (!Double.isNaN(first[i])) {
                both[i] = Double.isNaN(both[i]) ? first[i] : first[i] + both[i] + first[i] * both[i];
            }
        }
        return new DayReturns(union.toArray(String[]::new), both, NO_NUMBERS, NO_NAMES, List.of());
    }

    /** The same returns, sharing the other day's names where they are equal. Names outweigh the numbers in memory. */
    DayReturns sharingNamesWith(DayReturns other) {
        return Arrays.equals(instruments, other.instruments)
                ? new DayReturns(
                        other.instruments,
                        values,
                        marketCaps,
                        Arrays.equals(sectors, other.sectors) ? other.sectors : sectors,
                        refused)
                : this;
    }

    boolean isDescribed() {
        return marketCaps.length > 0;
    }

    List<String> refused() {
        return refused;
    }

    void writeTo(StoredWriter out) {
        out.writeAll(Arrays.asList(instruments), out::writeText);
        out.writeDoubles(values);
        out.writeDoubles(marketCaps);
        out.writeAll(Arrays.asList(sectors), out::writeText);
        out.writeAll(refused, out::writeText);
    }

    static DayReturns readFrom(StoredReader in) {
        return new DayReturns(
                in.readAll(in::readText).toArray(String[]::new),
                in.readDoubles(),
                in.readDoubles(),
                in.readAll(in::readText).toArray(String[]::new),
                in.readAll(in::readText));
    }
}
