package dev.ridgelet.app.topology.store;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.results.RebalanceSummary;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceArchive;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** One portfolio's published rebalances, each kept for as long as the days that it read. */
public final class StoredRebalances implements RebalanceArchive {
    private static final int FORMAT = 1;
    private static final String PAST = StoredKind.PAST.key("");
    private static final String RECORD = StoredKind.RECORD.key("");
    private static final int SHOWN = 60;

    private final ValueStore store;
    private final Function<String, MarketHistory> markets;

    /** Oldest first. */
    private final List<PastRebalance> past;

    StoredRebalances(ValueStore store, String portfolio, Function<String, MarketHistory> markets) {
        this.store = store;
        this.markets = markets;
        past = scan(store, PAST + portfolio + "/");
        past.sort(Comparator.comparingLong(PastRebalance::number));
    }

    private static List<PastRebalance> scan(ValueStore store, String prefix) {
        List<PastRebalance> found = new ArrayList<>();
        store.scan(prefix, (key, value) -> found.add(PastRebalance.fromBytes(value)));
        return found;
    }

    /** What the rebalances of all portfolios, stopped ones too, have read of a market. */
    static Set<RebalanceRecord.Reading> readings(ValueStore store, String market) {
        return scan(store, PAST).stream()
                .flatMap(rebalance -> Stream.ofNullable(rebalance.readings().get(market)))
                .collect(Collectors.toSet());
    }

    @Override
    public void write(Rebalance rebalance, Supplier<RebalanceRecord> supplier) {
        RebalanceRecord record = supplier.get();
        var summary = new RebalanceSummary(
                rebalance.id(),
                rebalance.asOf(),
                rebalance.turnover(),
                rebalance.gross(),
                rebalance.forecastVolatility());
        long number = past.isEmpty() ? 1 : past.get(past.size() - 1).number() + 1;
        PastRebalance brief = new PastRebalance(summary, number, record.readings());
        past.add(brief);
        store.put(PAST + rebalance.id(), brief.toBytes());
        store.put(RECORD + rebalance.id(), packed(record.toBytes()));
    }

    /** Deletes the rebalances whose days are no longer stored, except the last. */
    public void trim() {
        while (past.size() > 1 && !isStored(past.get(0))) {
            String id = past.remove(0).summary().id();
            store.delete(PAST + id);
            store.delete(RECORD + id);
        }
    }

    private boolean isStored(PastRebalance rebalance) {
        return rebalance.readings().entrySet().stream()
                .allMatch(market -> market.getValue().isStoredIn(markets.apply(market.getKey())));
    }

    @Override
    public Optional<RebalanceRecord> read(String id) {
        return past.stream()
                .filter(known -> known.summary().id().equals(id))
                .findFirst()
                .map(known -> unpacked(requireNonNull(store.get(RECORD + id))));
    }

    /** The latest, oldest first. */
    public List<RebalanceSummary> latest() {
        return past.stream()
                .skip(Math.max(0, past.size() - SHOWN))
                .map(PastRebalance::summary)
                .toList();
    }

    /** A record names every instrument three times over. */
    private static byte[] packed(byte[] record) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Deflater quick = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream packing = new DeflaterOutputStream(bytes, quick)) {
            packing.write(record);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            quick.end();
        }
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeBytes(bytes.toByteArray());
        return out.toBytes();
    }

    static RebalanceRecord unpacked(byte[] stored) {
        try (InputStream in = new InflaterInputStream(
                new ByteArrayInputStream(new StoredReader(stored, "packed record", FORMAT).readBytes()))) {
            return RebalanceRecord.fromBytes(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * A published rebalance in brief.
     *
     * @param number its place among the portfolio's recorded rebalances, which a retraction cannot upset
     * @param readings what it read of each market
     */
    record PastRebalance(RebalanceSummary summary, long number, Map<String, RebalanceRecord.Reading> readings) {

        byte[] toBytes() {
            StoredWriter out = new StoredWriter(FORMAT);
            out.writeText(summary.id());
            out.writeLong(number);
            out.writeDate(summary.asOf());
            out.writeDouble(summary.turnover());
            out.writeDouble(summary.gross());
            out.writeDouble(summary.forecastVolatility());
            out.writeMap(readings, reading -> reading.writeTo(out));
            return out.toBytes();
        }

        static PastRebalance fromBytes(byte[] bytes) {
            StoredReader in = new StoredReader(bytes, "past rebalance", FORMAT);
            String id = in.readText();
            long number = in.readLong();
            var summary = new RebalanceSummary(id, in.readDate(), in.readDouble(), in.readDouble(), in.readDouble());
            return new PastRebalance(summary, number, in.readMap(() -> RebalanceRecord.Reading.readFrom(in)));
        }
    }
}
