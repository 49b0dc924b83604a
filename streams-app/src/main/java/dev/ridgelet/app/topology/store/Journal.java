package dev.ridgelet.app.topology.store;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * The rows of one market's open dates, in a key-value store.
 *
 * <p>An entry for each row would flood the changelog, and one for each date would be rewritten whole by every single
 * row. So batches are appended to short pages, and the store's cache sends only each page's last state to Kafka.
 */
public final class Journal {
    /** Format 1 has {@link Rows}, with the closes under keys of their own. */
    private static final int FORMAT = 2;

    private static final int PAGE_ROWS = 32;

    private final ValueStore store;
    private final String market;
    private final Map<LocalDate, Pages> dates = new HashMap<>();

    /** A date's pages, and what is on the last of them. */
    private static final class Pages {
        final List<String> keys = new ArrayList<>();
        final StoredWriter out = new StoredWriter(FORMAT);
        int rows;
    }

    public Journal(ValueStore store, String market) {
        this.store = store;
        this.market = market;
    }

    /** Replays every page, in the order of writing. */
    public void restore(BiConsumer<LocalDate, Table> listener) {
        for (StoredKind kind : List.of(StoredKind.PRICES, StoredKind.OPEN)) {
            String prefix = kind.key(market + "/");
            store.scan(prefix, (key, page) -> {
                LocalDate date = LocalDate.parse(key.substring(prefix.length(), key.lastIndexOf('/')));
                dates.computeIfAbsent(date, opened -> new Pages()).keys.add(key);
                read(page, kind == StoredKind.PRICES ? Column.CLOSE : Column.RETURN)
                        .forEach(batch -> listener.accept(date, batch));
            });
        }
    }

    /** @param column what the numbers are, if the page is of format 1 */
    static List<Table> read(byte[] page, String column) {
        StoredReader in = new StoredReader(page, "journal page", FORMAT);
        List<Table> batches = new ArrayList<>();
        while (in.hasMore()) {
            batches.add(
                    in.version() < 2
                            ? Rows.toTable(
                                    column,
                                    List.of(new InstrumentReturn(
                                            in.readText(), in.readDouble(), in.readDouble(), in.readText())))
                            : Table.readFrom(in));
        }
        return batches;
    }

    public void append(LocalDate date, Table batch) {
        Pages pages = dates.computeIfAbsent(date, opened -> new Pages());
        if (pages.rows == 0) {
            // Padded, so that pages sort by number.
            String number = Integer.toString(pages.keys.size() + 1);
            pages.keys.add(StoredKind.OPEN.key(market + "/" + date + "/" + "0".repeat(10 - number.length()) + number));
        }
        batch.writeTo(pages.out);
        store.put(pages.keys.get(pages.keys.size() - 1), pages.out.toBytes());
        pages.rows += Math.max(1, batch.size());
        if (pages.rows >= PAGE_ROWS) {
            pages.rows = 0;
            pages.out.clear();
        }
    }

    public void forget(LocalDate date) {
        Optional.ofNullable(dates.remove(date)).ifPresent(pages -> pages.keys.forEach(store::delete));
    }
}
