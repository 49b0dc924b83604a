package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.util.List;
import java.util.stream.Stream;

/** The returns of one market on one date. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class DayReturns {
    public static final DayReturns EMPTY = new DayReturns(dev.ridgelet.market.internal.table.DayReturns.EMPTY);

    final dev.ridgelet.market.internal.table.DayReturns own;

    DayReturns(dev.ridgelet.market.internal.table.DayReturns own) {
        this.own = own;
    }

    public int size() {
        return own.size();
    }

    public List<InstrumentReturn> rows() {
        return own.rows();
    }

    public double[] valuesOf(List<String> sortedInstruments) {
        return own.valuesOf(sortedInstruments);
    }

    public static double[][] valuesOf(List<DayReturns> days, List<String> sortedInstruments) {
        return days.stream().map(day -> day.valuesOf(sortedInstruments)).toArray(double[][]::new);
    }

    public static List<String> instrumentsOf(List<DayReturns> days) {
        return days.stream()
                .flatMap(day -> Stream.of(day.own.instruments()))
                .distinct()
                .sorted()
                .toList();
    }

    public boolean hasReturnsOf(DayReturns other) {
        return own.hasReturnsOf(other.own);
    }
}
