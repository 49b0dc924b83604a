package dev.ridgelet.app.kafka;

import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.internal.FailureException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;

/** Sends operators' commands, and the syncs that order them after the returns. */
public final class CommandSender implements AutoCloseable {
    private final Cluster cluster;
    private final String topic;
    private final int partitions;
    private final Producer<String, byte[]> producer;

    /** Takes the number of partitions of the returns topic. */
    public CommandSender(Cluster cluster, int partitions) {
        this.cluster = cluster;
        this.partitions = partitions;
        topic = cluster.name(Topic.COMMANDS);
        producer = cluster.producer();
    }

    /** Marks every partition, so that work which waits for this time sees all the returns that were sent before now. */
    public void sync(Instant time) {
        send(IntStream.range(0, partitions)
                .mapToObj(partition -> new ProducerRecord<>(topic, partition, "", Commands.sync(time)))
                .toList());
    }

    public void send(OperatorCommand command) {
        String target = Commands.target(command);
        send(List.of(new ProducerRecord<>(
                topic,
                Topic.partitionOf(target, partitions),
                target,
                cluster.serde().serializer().serialize(topic, command))));
    }

    private void send(List<ProducerRecord<String, byte[]>> records) {
        try {
            for (Future<?> sent : records.stream().map(producer::send).toList()) {
                sent.get();
            }
        } catch (ExecutionException e) {
            throw new FailureException("could not write to " + topic + ": " + FailureException.rootMessage(e), e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }
}
