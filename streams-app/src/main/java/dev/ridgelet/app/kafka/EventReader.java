package dev.ridgelet.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.internal.FailureException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/** Reads the committed events of output topics. It joins no group, so it leaves nothing on the cluster. */
public final class EventReader implements AutoCloseable {
    private final Map<String, Topic> topicsByName;
    private final Deserializer<SpecificRecord> deserializer;
    private final RecordReader records;

    public EventReader(Cluster cluster, Set<Topic> topics, boolean fromBeginning) {
        topicsByName = topics.stream().collect(Collectors.toMap(cluster::name, topic -> topic));
        deserializer = cluster.serde().deserializer();
        records = new RecordReader(
                cluster,
                topics.stream().sorted().collect(Collectors.toMap(cluster::name, cluster::requiredPartitions)),
                fromBeginning);
    }

    /** Passes on whatever arrives within a moment. */
    public void poll(Consumer<OutputEvent> listener) {
        records.poll(record -> decode(record).ifPresent(listener));
    }

    /** Passes on everything that is committed now. */
    public void drain(Consumer<OutputEvent> listener) {
        records.drain(record -> decode(record).ifPresent(listener));
    }

    /** Waits for the first answer that is wanted; empty if none has come by the deadline. */
    public Optional<CommandAnswer> await(Predicate<CommandAnswer> isWanted, Instant deadline) {
        List<CommandAnswer> answers = new ArrayList<>();
        while (answers.isEmpty() && !Instant.now().isAfter(deadline)) {
            poll(event -> {
                if (event.avro() instanceof CommandAnswer answer && isWanted.test(answer)) {
                    answers.add(answer);
                }
            });
        }
        return answers.stream().findFirst();
    }

    /** The last unread event under one key of those that are published now, once their transactions have ended. */
    Optional<OutputEvent> drainOpenTransactions(String key) {
        return lastUnder(key, records::drainOpenTransactions);
    }

    /** The last under one key of those that arrive within a moment. */
    Optional<OutputEvent> poll(String key) {
        return lastUnder(key, records::poll);
    }

    /** A topic can hold many that compaction has yet to remove, so no other is decoded. */
    private Optional<OutputEvent> lastUnder(String key, Consumer<Consumer<ConsumerRecord<byte[], byte[]>>> read) {
        byte[] wanted = key.getBytes(UTF_8);
        AtomicReference<ConsumerRecord<byte[], byte[]>> last = new AtomicReference<>();
        read.accept(record -> {
            if (record.value() != null && Arrays.equals(record.key(), wanted)) {
                last.set(record);
            }
        });
        return Optional.ofNullable(last.get()).flatMap(this::decode);
    }

    private Optional<OutputEvent> decode(ConsumerRecord<byte[], byte[]> record) {
        try {
            return Optional.ofNullable(deserializer.deserialize(record.topic(), record.headers(), record.value()))
                    .map(event -> OutputEvent.of(requireNonNull(topicsByName.get(record.topic())), event));
        } catch (SerializationException | IllegalArgumentException e) {
            throw new FailureException(
                    record.topic() + ", partition " + record.partition() + ", offset " + record.offset() + ": "
                            + e.getMessage(),
                    e);
        }
    }

    @Override
    public void close() {
        records.close();
    }
}
