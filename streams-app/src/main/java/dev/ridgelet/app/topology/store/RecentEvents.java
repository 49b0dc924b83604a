package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.topology.message.StoredEvent;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.Severity;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/** A portfolio's latest days and notices, stored so that metrics and pages are right straight after a restart. */
public final class RecentEvents {
    /** Format 2 adds the open errors. */
    private static final int FORMAT = 2;

    private static final int DAYS = 63;
    private static final int NOTICES = 10;

    /** Whether the portfolio has left the configuration. */
    public boolean stopped;
    /** Whether the last rebalance that fell due gave no weights. */
    public boolean skipped;

    private final Deque<StoredEvent<DailyRisk>> days = new ArrayDeque<>();
    private final Deque<StoredEvent<Notice>> notices = new ArrayDeque<>();

    /** The last error notice of each code since the published weights were made, and since the last proposal was. */
    private Map<String, StoredEvent<Notice>> errors = new TreeMap<>();

    private Map<String, StoredEvent<Notice>> errorsOfProposal = new TreeMap<>();

    /** New weights end the errors so far. Approved ones keep those that they got as a proposal. */
    public void issued(boolean isProposal, boolean wasProposed) {
        errors = isProposal ? errors : wasProposed ? errorsOfProposal : new TreeMap<>();
        errorsOfProposal = new TreeMap<>();
    }

    /** Those that speak against weights as of a date. A rebalance that gave no weights does only if it was a later one. */
    public List<Notice> errors(boolean ofProposal, LocalDate asOf) {
        Set<String> skips = Set.of(Advisory.Code.REBALANCE_SKIPPED.name(), Advisory.Code.EMPTY_PERIOD.name());
        return (ofProposal ? errorsOfProposal : errors)
                .values().stream()
                        .map(StoredEvent::event)
                        .filter(notice ->
                                !notice.getDate().isBefore(asOf.plusDays(skips.contains(notice.getCode()) ? 1 : 0)))
                        .toList();
    }

    private void noteIfError(StoredEvent<Notice> notice) {
        if (notice.event().getSeverity() == Severity.ERROR) {
            errors.put(notice.event().getCode(), notice);
            errorsOfProposal.put(notice.event().getCode(), notice);
        }
    }

    public void add(SpecificRecord event) {
        if (event instanceof DailyRisk day) {
            // After a retraction, days come round again.
            while (lastDate().filter(last -> !last.isBefore(day.getDate())).isPresent()) {
                days.removeLast();
            }
            keep(days, day, DAYS);
        } else if (event instanceof Notice notice) {
            keep(notices, notice, NOTICES);
            noteIfError(notices.getLast());
        }
    }

    private static <T extends SpecificRecord> void keep(Deque<StoredEvent<T>> events, T event, int most) {
        events.addLast(StoredEvent.of(event));
        if (events.size() > most) {
            events.removeFirst();
        }
    }

    public List<DailyRisk> days() {
        return days.stream().map(StoredEvent::event).toList();
    }

    public List<Notice> notices() {
        return notices.stream().map(StoredEvent::event).toList();
    }

    public Optional<LocalDate> lastDate() {
        return Optional.ofNullable(days.peekLast()).map(day -> day.event().getDate());
    }

    byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeBoolean(stopped);
        out.writeBoolean(skipped);
        out.writeAll(days, day -> out.writeBytes(day.bytes()));
        out.writeAll(notices, notice -> out.writeBytes(notice.bytes()));
        List.of(errors, errorsOfProposal).forEach(open -> out.writeMap(open, notice -> out.writeBytes(notice.bytes())));
        return out.toBytes();
    }

    public static RecentEvents fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "list of recent events", FORMAT);
        RecentEvents recent = new RecentEvents();
        recent.stopped = in.readBoolean();
        recent.skipped = in.readBoolean();
        recent.days.addAll(in.readAll(() -> StoredEvent.of(in.readBytes(), DailyRisk.class)));
        recent.notices.addAll(in.readAll(() -> StoredEvent.of(in.readBytes(), Notice.class)));
        if (in.version() < 2) {
            recent.notices.forEach(recent::noteIfError);
        } else {
            List.of(recent.errors, recent.errorsOfProposal)
                    .forEach(open -> open.putAll(in.readMap(() -> StoredEvent.of(in.readBytes(), Notice.class))));
        }
        return recent;
    }
}
