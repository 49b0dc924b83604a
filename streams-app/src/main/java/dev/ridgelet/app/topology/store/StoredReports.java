package dev.ridgelet.app.topology.store;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.portfolio.ReportArchive;
import java.time.LocalDate;
import java.util.Collections;
import java.util.NavigableSet;
import java.util.TreeSet;

/** One portfolio's recent reports of positions. */
final class StoredReports implements ReportArchive {
    private final ValueStore store;
    private final String prefix;
    private final NavigableSet<LocalDate> dates = new TreeSet<>();

    StoredReports(ValueStore store, String portfolio) {
        this.store = store;
        prefix = StoredKind.REPORT.key(portfolio + "/");
        store.names(prefix).forEach(date -> dates.add(LocalDate.parse(date)));
    }

    @Override
    public NavigableSet<LocalDate> dates() {
        return Collections.unmodifiableNavigableSet(dates);
    }

    @Override
    public byte[] read(LocalDate date) {
        return requireNonNull(store.get(prefix + date));
    }

    @Override
    public void write(LocalDate date, byte[] value) {
        dates.add(date);
        store.put(prefix + date, value);
    }

    @Override
    public void delete(LocalDate date) {
        dates.remove(date);
        store.delete(prefix + date);
    }
}
