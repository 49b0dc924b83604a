package dev.ridgelet.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.app.events.Action;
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
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** Sends operators' commands and reports, and the syncs that order commands after the returns. */
public final class CommandSender implements AutoCloseable {
    private final Cluster cluster;
    private final String topic;
    private final int partitions;
    private final Producer<String, byte[]> producer;
    private @Nullable RecordReader returns;

    /** Takes the number of partitions of the returns topic. */
    public CommandSender(Cluster cluster, int partitions) {
        this.cluster = cluster;
        this.partitions = partitions;
        topic = cluster.name(Topic.COMMANDS);
        producer = cluster.producer();
    }

    /** Marks every partition, so that work which waits for this time sees all the returns that were sent before now. */
    public void sync(Instant time) {
        List<Integer> all = IntStream.range(0, partitions).boxed().toList();
        IntFunction<List<Header>> after = afterReturns(all);
        send(all.stream()
                .map(partition ->
                        new ProducerRecord<>(topic, partition, "", Commands.sync(time), after.apply(partition)))
                .toList());
    }

    /** The headers for each of these partitions. A sender that may not read the returns leaves the order to their timestamps. */
    private IntFunction<List<Header>> afterReturns(List<Integer> wanted) {
        if (returns == null) {
            returns = new RecordReader(cluster, List.of());
        }
        IntFunction<TopicPartition> named = partition -> new TopicPartition(cluster.name(Topic.RETURNS), partition);
        try {
            Map<TopicPartition, Long> last =
                    returns.lastOffsets(wanted.stream().map(named::apply).toList());
            return partition -> Stream.ofNullable(last.get(named.apply(partition)))
                    .<Header>map(offset ->
                            new RecordHeader(Commands.AFTER, offset.toString().getBytes(UTF_8)))
                    .toList();
        } catch (AuthorizationException e) {
            return partition -> List.of();
        }
    }

    /** Sends a command that is to see everything which was sent before now, and gives it as it was sent. */
    public OperatorCommand sendAfterSync(OperatorCommand.Builder draft) {
        OperatorCommand command = draft.setSyncTime(Instant.now()).build();
        if (!Action.of(command).isForMarket()) {
            sync(command.getSyncTime());
        }
        send(command);
        return command;
    }

    /** A command for a market comes after that market's returns so far. */
    public void send(OperatorCommand command) {
        String target = Commands.target(command);
        int partition = Topic.partitionOf(target, partitions);
        send(
                topic,
                target,
                command,
                Action.of(command).isForMarket()
                        ? afterReturns(List.of(partition)).apply(partition)
                        : List.of());
    }

    /** Sends a report of positions, and gives the id that the service will answer it by. */
    public Reports.Id send(Positions report) {
        RecordMetadata place = send(cluster.name(Topic.POSITIONS), report.getPortfolio(), report, List.of());
        return new Reports.Id(report.getDate(), place.partition(), place.offset());
    }

    private RecordMetadata send(String to, String key, SpecificRecord event, List<Header> headers) {
        byte[] value = cluster.serde().serializer().serialize(to, event);
        return send(List.of(new ProducerRecord<>(to, Topic.partitionOf(key, partitions), key, value, headers)))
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
        if (returns != null) {
            returns.close();
        }
    }
}
