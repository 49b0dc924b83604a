package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.broker.EmbeddedBroker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The embedded broker, started on the files of a crash in the middle of a commit. */
class CrashedBrokerIT {
    private static final TopicPartition DATA = new TopicPartition("data", 0);

    @Test
    void transactionThatWasCommittedButNotYetMarkedIsFinished(@TempDir Path folder) throws Exception {
        Path live = folder.resolve("live");
        Path crashed = folder.resolve("crashed");
        try (EmbeddedBroker broker = EmbeddedBroker.start(live, 0, EmbeddedBroker.DURABLE);
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
                KafkaProducer<String, String> producer = new KafkaProducer<>(
                        Map.of("bootstrap.servers", broker.address(), "transactional.id", "t"),
                        new StringSerializer(),
                        new StringSerializer())) {
            admin.createTopics(List.of(new NewTopic(DATA.topic(), 1, (short) 1)))
                    .all()
                    .get();
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(DATA.topic(), "weights")).get();
            producer.commitTransaction();
            Child.waitUntil(
                    "the markers",
                    () -> admin.describeTransactions(List.of("t"))
                                    .description("t")
                                    .get()
                                    .state()
                            == TransactionState.COMPLETE_COMMIT);
            try (Stream<Path> files = Files.walk(live)) {
                // Kafka makes indexes and checkpoints again.
                for (Path file : files.filter(one -> !one.toString().matches(".*(index|offset-checkpoint|\\.tmp)"))
                        .toList()) {
                    Files.copy(file, crashed.resolve(live.relativize(file)));
                }
            }
        }
        dropLastBatch(crashed.resolve(DATA.toString()));
        dropLastBatch(crashed.resolve("__transaction_state-0"));

        try (EmbeddedBroker broker = EmbeddedBroker.start(crashed, 0, EmbeddedBroker.DURABLE);
                KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                        Map.of(
                                "bootstrap.servers",
                                broker.address(),
                                "isolation.level",
                                "read_committed",
                                "auto.offset.reset",
                                "earliest"),
                        new StringDeserializer(),
                        new StringDeserializer())) {
            consumer.assign(List.of(DATA));

            assertThat(consumer.poll(Duration.ofSeconds(30)))
                    .extracting(ConsumerRecord::value)
                    .containsExactly("weights");
        }
    }

    /** A batch starts with its offset, in 8 bytes, and the length of its rest, in 4. */
    private static void dropLastBatch(Path partition) throws IOException {
        Path log = partition.resolve("0".repeat(20) + ".log");
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(log));
        int last = 0;
        for (int next = 0; next < bytes.limit(); next += 12 + bytes.getInt(next + 8)) {
            last = next;
        }
        Files.write(log, Arrays.copyOf(bytes.array(), last));
    }
}
