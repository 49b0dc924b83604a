package dev.ridgelet.market;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;

/** Where a {@link MarketHistory} keeps its days. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public interface DayArchive {

    void write(ClosedDay day);

    /** A day that was written and not deleted. */
    ClosedDay read(LocalDate date, long sequence);

    void delete(LocalDate date, long sequence);

    /** An archive on the heap. Safe for many readers once writing has ended. */
    static DayArchive inMemory() {
        Map<Long, ClosedDay> days = new HashMap<>();
        return new DayArchive() {
            @Override
            public void write(ClosedDay day) {
                days.put(day.sequence(), day);
            }

            @Override
            public ClosedDay read(LocalDate date, long sequence) {
                return requireNonNull(days.get(sequence));
            }

            @Override
            public void delete(LocalDate date, long sequence) {
                days.remove(sequence);
            }
        };
    }
}
