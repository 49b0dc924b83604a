package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.portfolio.internal.book.Report;
import java.time.LocalDate;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;

/** Where a portfolio keeps its recent reports of positions: one stored value for each date. */
@Internal
public interface ReportArchive {
    /** A view that follows every change. */
    NavigableSet<LocalDate> dates();

    byte[] read(LocalDate date);

    void write(LocalDate date, byte[] value);

    void delete(LocalDate date);

    /** Throws unless this release can read the stored value. */
    static void check(byte[] value) {
        Report.fromBytes(value);
    }

    static ReportArchive inMemory() {
        NavigableMap<LocalDate, byte[]> values = new TreeMap<>();
        return new ReportArchive() {
            @Override
            public NavigableSet<LocalDate> dates() {
                return values.navigableKeySet();
            }

            @Override
            public byte[] read(LocalDate date) {
                return requireNonNull(values.get(date));
            }

            @Override
            public void write(LocalDate date, byte[] value) {
                values.put(date, value);
            }

            @Override
            public void delete(LocalDate date) {
                values.remove(date);
            }
        };
    }
}
