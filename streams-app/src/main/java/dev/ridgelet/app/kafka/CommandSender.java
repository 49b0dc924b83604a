package dev.ridgelet.app.kafka;

import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Reports;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.internal.FailureException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.InterruptException;

/** Sends operators' commands and reports, and the syncs that order commands after the returns. */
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

    /** Sends a command that is to see everything which was sent before now, and gives it as it was sent. */
    public OperatorCommand sendAfterSync(OperatorCommand.Builder draft) {
        OperatorCommand command = draft.setSyncTime(Instant.now()).build();
        sync(command.getSyncTime());
        send(command);
        return command;
    }

    public void send(OperatorCommand command) {
        send(topic, Commands.target(command), command);
    }

    /** Sends a report of positions, and gives the id that the service will answer it by. */
    public Reports.Id send(Positions report) {
        RecordMetadata place = send(cluster.name(Topic.POSITIONS), report.getPortfolio(), report);
        return new Reports.Id(report.getDate(), place.partition(), place.offset());
    }

    private RecordMetadata send(String to, String key, SpecificRecord event) {
        byte[] value = cluster.serde().serializer().serialize(to, event);
        return send(List.of(new ProducerRecord<>(to, Topic.partitionOf(key, partitions), key, value)))
                .get(0);
    }

    private List<RecordMetadata> send(List<ProducerRecord<String, byte[]>> records) {
        try {
            List<RecordMetadata> places = new ArrayList<>();
            for (Future<RecordMetadata> sent :
                    records.stream().map(producer::send).toList()) {
                places.add(sent.get());
            }
            return places;
        } catch (ExecutionException e) {
            throw new FailureException(
                    "could not write to " + records.get(0).topic() + ": " + FailureException.rootMessage(e), e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }
}
