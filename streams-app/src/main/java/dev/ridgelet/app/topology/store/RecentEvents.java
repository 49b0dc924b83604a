package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.topology.message.StoredEvent;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.Notice;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/** A portfolio's latest days and notices, stored so that metrics and pages are right straight after a restart. */
public final class RecentEvents {
    private static final int FORMAT = 1;
    private static final int DAYS = 63;
    private static final int NOTICES = 10;

    /** Whether the portfolio has left the configuration. */
    public boolean stopped;
    /** Whether the last rebalance that fell due gave no weights. */
    public boolean skipped;

    private final Deque<StoredEvent<DailyRisk>> days = new ArrayDeque<>();
    private final Deque<StoredEvent<Notice>> notices = new ArrayDeque<>();

    public void add(SpecificRecord event) {
        if (event instanceof DailyRisk day) {
            // After a retraction, days come round again.
            while (lastDate().filter(last -> !last.isBefore(day.getDate())).isPresent()) {
                days.removeLast();
            }
            keep(days, day, DAYS);
        } else if (event instanceof Notice notice) {
            keep(notices, notice, NOTICES);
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
        return out.toBytes();
    }

    public static RecentEvents fromBytes(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "list of recent events", FORMAT);
        RecentEvents recent = new RecentEvents();
        recent.stopped = in.readBoolean();
        recent.skipped = in.readBoolean();
        recent.days.addAll(in.readAll(() -> StoredEvent.of(in.readBytes(), DailyRisk.class)));
        recent.notices.addAll(in.readAll(() -> StoredEvent.of(in.readBytes(), Notice.class)));
        return recent;
    }
}
