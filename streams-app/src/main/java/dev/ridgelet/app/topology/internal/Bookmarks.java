package dev.ridgelet.app.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.app.topology.store.StoredKind;
import dev.ridgelet.app.topology.store.ValueStore;
import dev.ridgelet.app.topology.store.internal.Bookmark;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How far a task has read each of its inputs. The group's offsets say the same, but they can expire or be reset, and a record that is read
 * again would undo whatever has corrected or retracted it since.
 */
public final class Bookmarks {
    private static final Logger LOG = LoggerFactory.getLogger(Bookmarks.class);

    /** On the copy of a vendor's bars: the id of their topic, their partition and their place in it. */
    private static final String ORIGIN = "ridgelet.origin";

    private static final Pattern ORIGIN_FORM = Pattern.compile("([\\w-]{0,40})/(\\d{1,9})/(\\d{1,18})");

    /** One of a vendor's records can make many copies, though never as many as it may have bytes over eight. */
    private static final long COPIES = 1 << 20;

    private final ValueStore store;
    private final InputTopics topics;
    private final Map<TopicPartition, Mark> marks = new HashMap<>();

    /** That of the record before, which is nearly always that of the next one too. */
    private @Nullable Mark recent;

    private static final class Mark {
        final TopicPartition partition;
        final String key;
        Bookmark stored;

        /** The place of the record before, if that was a repeat too. */
        long repeated = Long.MAX_VALUE;

        Mark(TopicPartition partition, ValueStore store) {
            this.partition = partition;
            key = StoredKind.READ.key(partition.topic() + "/" + partition.partition());
            byte[] bytes = store.get(key);
            stored = bytes == null ? new Bookmark("", -1) : Bookmark.fromBytes(bytes);
        }
    }

    public Bookmarks(ValueStore store, InputTopics topics) {
        this.store = store;
        this.topics = topics;
    }

    /** State from release 0.3.0 has no bookmarks, so it gets the group's offsets while those still exist. */
    public void adoptGroupOffsets(List<String> inputs, int partition) {
        List<Mark> own = inputs.stream().map(topic -> mark(topic, partition)).toList();
        if (own.stream().allMatch(mark -> mark.stored.place() < 0)) {
            Map<TopicPartition, Long> offsets = topics.groupOffsets().get();
            for (Mark mark : own) {
                long next = offsets.getOrDefault(mark.partition, 0L);
                if (next > 0) {
                    move(mark, new Bookmark(topics.idOf(mark.partition.topic()), next - 1));
                }
            }
        }
    }

    /** Marks a record as read, and tells whether that is the first time. */
    public boolean isNew(RecordMetadata record) {
        return isNew(record.topic(), record.partition(), new Bookmark(topics.idOf(record.topic()), record.offset()));
    }

    /** The headers for one of the copies of a vendor's record. They are new records themselves, however often that is read. */
    public static Headers ofCopy(RecordMetadata original, int copy, InputTopics topics) {
        String origin =
                topics.idOf(original.topic()) + "/" + original.partition() + "/" + (original.offset() * COPIES + copy);
        return new RecordHeaders().add(ORIGIN, origin.getBytes(UTF_8));
    }

    /** As {@link #isNew}, for what a record is a copy of. One without those headers is always new. */
    public boolean isNewCopy(String sourceTopic, Headers headers) {
        Header header = headers.lastHeader(ORIGIN);
        Matcher origin =
                ORIGIN_FORM.matcher(header == null || header.value() == null ? "" : new String(header.value(), UTF_8));
        return !origin.matches()
                || isNew(
                        sourceTopic,
                        Integer.parseInt(origin.group(2)),
                        new Bookmark(origin.group(1), Long.parseLong(origin.group(3))));
    }

    private boolean isNew(String topic, int partition, Bookmark read) {
        Mark mark = mark(topic, partition);
        if (read.place() <= mark.stored.place() && read.topicId().equals(mark.stored.topicId())) {
            // Each time that the input goes back, the cluster is asked whether the topic has been made anew meanwhile.
            boolean goesOn = read.place() > mark.repeated;
            if (goesOn || topics.idNow().apply(topic).equals(read.topicId())) {
                if (!goesOn) {
                    LOG.warn(
                            "Partition {} of {} is being read again, as it is when the group's offsets have expired or were reset. The records that were used already are passed over.",
                            partition,
                            topic);
                }
                mark.repeated = read.place();
                return false;
            }
        }
        move(mark, read);
        return true;
    }

    private void move(Mark mark, Bookmark read) {
        mark.repeated = Long.MAX_VALUE;
        mark.stored = read;
        store.put(mark.key, read.toBytes());
    }

    /** The offset of the last record that was read; −1 if none has been since the topic was made. */
    public long last(String topic, int partition) {
        Bookmark stored = mark(topic, partition).stored;
        return stored.topicId().equals(topics.idOf(topic)) ? stored.place() : -1;
    }

    private Mark mark(String topic, int partition) {
        if (recent == null
                || recent.partition.partition() != partition
                || !recent.partition.topic().equals(topic)) {
            recent = marks.computeIfAbsent(new TopicPartition(topic, partition), first -> new Mark(first, store));
        }
        return recent;
    }
}
