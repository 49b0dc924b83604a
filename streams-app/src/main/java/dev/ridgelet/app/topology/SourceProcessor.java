package dev.ridgelet.app.topology;

import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.events.VendorBars;
import dev.ridgelet.app.topology.internal.Bookmarks;
import dev.ridgelet.app.topology.internal.InputTopics;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.market.Advisory;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Copies a vendor's bars onto a market's log, in the transaction that marks them as read. It keeps no state. */
final class SourceProcessor extends ContextualProcessor<byte[], byte[], String, SpecificRecord> {
    private final VendorBars bars;
    private final TopicLimits limits;
    private final Monitor monitor;
    private final InputTopics ids;
    private boolean hasWarned;

    SourceProcessor(VendorBars bars, TopicLimits limits, InputTopics ids, Monitor monitor) {
        this.ids = ids;
        this.limits = limits;
        this.bars = bars;
        this.monitor = monitor;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata source = context().recordMetadata().orElseThrow();
        VendorBars.Reading reading = bars.read(record.value(), record.headers());
        List<PriceBatch> copies = reading.batches().stream()
                .flatMap(batch -> limits.split(batch).stream())
                .toList();
        for (int k = 0; k < copies.size(); k++) {
            context()
                    .forward(stamped(copies.get(k).getMarket(), copies.get(k))
                            .withHeaders(Bookmarks.ofCopy(source, k, ids)));
        }
        if (reading.saysAdjusted() && !hasWarned && !reading.batches().isEmpty()) {
            hasWarned = true;
            PriceBatch first = reading.batches().get(0);
            SpecificRecord notice = OutputEvents.marketNotice(
                            first.getMarket(),
                            new Advisory(
                                    Advisory.Code.ADJUSTED_BARS,
                                    first.getTradeDate(),
                                    "The bars on " + source.topic()
                                            + " say that they are adjusted, and are taken as they were quoted. A split that is sent as an action may then count twice. Ask the vendor for unadjusted bars."))
                    .avro();
            monitor.published(notice);
            context().forward(stamped(first.getMarket(), notice));
        }
        reading.fault()
                .map(fault -> limits.fit(fault.toDeadLetter(record, source)))
                .ifPresent(letter -> {
                    monitor.published(letter);
                    context().forward(stamped(letter.getReason(), letter));
                });
    }

    /** Stamped now: the vendor's stamp may be the trade date, which would let retention delete the copy. */
    private Record<String, SpecificRecord> stamped(String key, SpecificRecord event) {
        return new Record<>(key, event, context().currentSystemTimeMs());
    }
}
