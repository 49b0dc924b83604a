package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.broker.EmbeddedBroker;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.service.Service;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.ReturnBatch;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clusters whose topics are not as Ridgelet would make them. */
class RentedClusterIT {
    private static final String US = "shards: 1\nportfolios: {us: {markets: [US], window: 10}}";
    private static final Tape TAPE = Tape.weekdays("US", 12, "2024-01-15", "2024-02-02");

    private static EmbeddedBroker broker;
    private static Admin admin;

    @TempDir
    Path folder;

    /** The rules that the vendors document, by the start of a topic's name. "Fixed" takes no setting that it could do without. */
    public static final class Policy implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata request) {
            String vendor = request.topic().replaceFirst("[.-].*", "");
            request.configs().forEach((name, value) -> {
                boolean isCommon = name.matches("cleanup.policy|retention.(ms|bytes)")
                        || (name.equals("max.message.bytes") && Long.parseLong(value) <= 8_388_608);
                boolean isAllowed = switch (vendor) {
                    case "msk" -> isCommon;
                    case "confluent" ->
                        isCommon
                                || (name.equals("segment.bytes") && Long.parseLong(value) >= 52_428_800)
                                || (name.equals("segment.ms") && Long.parseLong(value) >= 14_400_000);
                    case "fixed" -> name.matches("cleanup.policy|retention.(ms|bytes)");
                    case "uncompacted" -> !value.equals("compact");
                    default -> true;
                };
                if (!isAllowed) {
                    throw new PolicyViolationException(name + " may not be " + value);
                }
            });
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    @BeforeAll
    static void start(@TempDir Path data) {
        broker = EmbeddedBroker.start(data, 0, Map.of("create.topic.policy.class.name", Policy.class.getName()));
        admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
    }

    @AfterAll
    static void stop() {
        admin.close();
        broker.close();
    }

    private Deployment under(String prefix, String yaml) throws IOException {
        return new Deployment(folder, broker.address(), "topic-prefix: " + prefix + "\n" + yaml);
    }

    private static String setting(String topic, String name) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return admin.describeConfigs(List.of(resource))
                .all()
                .get()
                .get(resource)
                .get(name)
                .value();
    }

    private static void set(String topic, String name, String value) throws Exception {
        admin.incrementalAlterConfigs(Map.of(
                        new ConfigResource(ConfigResource.Type.TOPIC, topic),
                        List.of(new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET))))
                .all()
                .get();
        Child.waitUntil(name, () -> setting(topic, name).equals(value));
    }

    @ParameterizedTest
    @CsvSource({"msk, 1073741824", "confluent, 67108864"})
    void asksForAllThatTheClusterAllowsAndRuns(String vendor, String segmentBytes) throws Exception {
        try (Deployment d = under(vendor, US)) {
            assertThat(d.succeed("serve", "--check"))
                    .contains("would be created", vendor + ".weights takes 8,388,608 bytes a message")
                    .doesNotContain("Warning");
            try (Service service = d.serveHere("data")) {
                d.send(TAPE.events());
                d.assertEqualsBacktest(TAPE);
            }
            assertThat(setting(vendor + ".returns", "max.message.bytes")).isEqualTo("8388608");
            assertThat(setting(vendor + ".weights", "retention.ms")).isEqualTo("-1");
            assertThat(setting(vendor + "-shard-days-changelog", "cleanup.policy"))
                    .isEqualTo("compact");
            assertThat(setting(vendor + "-shard-days-changelog", "segment.bytes"))
                    .isEqualTo(segmentBytes);
        }
    }

    @Test
    void clusterThatCannotKeepStateIsRefusedInItsOwnWords() throws IOException {
        try (Deployment d = under("uncompacted", US)) {
            assertThat(d.command("serve", "--check").err())
                    .contains("refused to create the topic uncompacted.books: cleanup.policy may not be compact");
        }
    }

    /** Every topic has Kafka's default of 1 MB, and each day, each dead letter and the weights of "all" are larger. */
    @Test
    void marketTooLargeForItsTopicsStopsNothingAndIsRestoredWhole() throws Exception {
        Random random = new Random(1);
        List<String> names = Stream.generate(() -> new BigInteger(330, random).toString(36))
                .limit(20_000)
                .toList();
        List<LocalDate> dates = List.copyOf(
                Tape.weekdays("US", 1, "2024-01-18", "2024-02-01").days.keySet());
        try (Deployment d = under(
                "fixed",
                "shards: 1\nportfolios: {all: {markets: [US], window: 10, estimator: equal-weight}, two: {markets: [US], window: 10, include: ['"
                        + names.get(0) + "', '" + names.get(1) + "']}}")) {
            try (Service service = d.serveHere("data")) {
                // Gzip packs it into the topic, and lz4 cannot pack its dead letter so well.
                String padding =
                        random.ints(2_400_000, 0, 4).mapToObj(Integer::toString).collect(Collectors.joining());
                try (Producer<String, String> feed = new KafkaProducer<>(
                        Map.of(
                                "bootstrap.servers",
                                broker.address(),
                                "compression.type",
                                "gzip",
                                "max.request.size",
                                1 << 24),
                        new StringSerializer(),
                        new StringSerializer())) {
                    feed.send(new ProducerRecord<>(
                                    "fixed.returns",
                                    "US",
                                    "{\"type\":\"ReturnBatch\",\"market\":\"US\",\"tradeDate\":\"2024-01-25\",\"note\":\""
                                            + padding + "\",\"returns\":[{\"instrument\":\"\",\"value\":0}]}"))
                            .get();
                }
                for (LocalDate date : dates) {
                    for (int from = 0; from < names.size(); from += 10_000) {
                        d.send(List.of(new ReturnBatch(
                                "US",
                                date,
                                names.subList(from, from + 10_000).stream()
                                        .map(name -> new BatchedReturn(name, random.nextGaussian() / 100, null, null))
                                        .toList())));
                    }
                    d.send(List.of(new MarketClose("US", date, null)));
                }
                Output output = d.readUntil(read -> !read.all(DeadLetter.class).isEmpty()
                        && read.notices("REBALANCE_SKIPPED").size() == 2);
                assertThat(output.all(DeadLetter.class))
                        .singleElement()
                        .extracting(DeadLetter::getReason, DeadLetter::getOffset, DeadLetter::getTruncated)
                        .containsExactly("BAD_NAME", 0L, true);
                assertThat(output.notices("REBALANCE_SKIPPED"))
                        .extracting(Notice::getMessage)
                        .anyMatch(text -> text.contains("too large for the weights topic"))
                        .anyMatch(text -> text.contains("too large for the risk topic"));
            }
            assertThat(d.succeed("serve", "--check"))
                    .contains("fixed.weights takes 1,048,588 bytes a message", "about 16,320 instruments");

            for (String topic : List.of("fixed.weights", "fixed.risk")) {
                set(topic, "max.message.bytes", "8388608");
            }
            try (Service service = d.serveHere("empty")) {
                d.succeed("rebalance", "--portfolio", "all");
                d.succeed("explain", "all/2024-02-01");
                assertThat(d.drain().lastWeights().getPositions()).hasSize(names.size());
            }
        }
    }

    @Test
    void limitLoweredUnderARunningServiceIsNamedAndObeyedFromTheNextStart() throws Exception {
        byte[] junk = new byte[200_000];
        new Random(1).nextBytes(junk);
        try (Deployment d = under("lowered", US)) {
            try (Service service = d.serveHere("data")) {
                set("lowered.dead-letters", "max.message.bytes", "100000");
                d.sendRaw(List.of(new ProducerRecord<>("lowered.returns", "US", junk)));
                assertThatThrownBy(() -> service.run(() -> {}))
                        .hasMessageContaining(
                                "writing to lowered.dead-letters, at lowered.returns, partition 0, offset 0");
            }
            try (Service service = d.serveHere("data")) {
                assertThat(d.readUntil(read -> !read.all(DeadLetter.class).isEmpty())
                                .all(DeadLetter.class)
                                .get(0)
                                .getTruncated())
                        .isTrue();
            }
        }
    }

    @Test
    void brokerTurnsAwayARecordThatWouldUnpackBeyondTheHeap() throws IOException {
        try (Deployment d = under("packed", US);
                Producer<String, byte[]> feed = new KafkaProducer<>(
                        Map.of(
                                "bootstrap.servers",
                                broker.address(),
                                "compression.type",
                                "zstd",
                                "max.request.size",
                                1 << 27,
                                "buffer.memory",
                                1 << 27),
                        new StringSerializer(),
                        new ByteArraySerializer())) {
            d.cluster.createTopics(Set.of(Topic.RETURNS));
            assertThatThrownBy(() -> feed.send(new ProducerRecord<>("packed.returns", "US", new byte[40 << 20]))
                            .get())
                    .isInstanceOf(ExecutionException.class);
            assertThat(feed.send(new ProducerRecord<>("packed.returns", "US", new byte[20 << 20])))
                    .succeedsWithin(Child.PATIENCE);
        }
    }

    @Remedy("RidgeletTopicsAtRisk")
    @Test
    void settingsThatLoseDataAreNamedUntilTheyAreMended() throws Exception {
        admin.createTopics(List.of(
                        new NewTopic("made.returns", 2, (short) 1).configs(Map.of("cleanup.policy", "compact")),
                        new NewTopic("made.weights", 1, (short) 1),
                        new NewTopic("made-shard-days-changelog", 1, (short) 1)
                                .configs(Map.of("retention.ms", "-1", "retention.bytes", "1000000"))))
                .all()
                .get();
        try (Deployment d = under("made", "input-partitions: 3\n" + US)) {
            String[] risks = {
                "made.returns will lose records that the service has not read yet",
                "made.weights can lose published events, since retention.ms is 604800000. Set retention.ms=-1.",
                "made-shard-days-changelog can lose the service's state, since retention.bytes is 1000000. Set cleanup.policy=compact."
            };
            assertThat(d.succeed("serve", "--check"))
                    .contains(risks)
                    .contains("input-partitions is 3, but made.returns has 2", "set max.decompressed.message.bytes");
            try (Service service = d.serveHere("data")) {
                assertThat(Child.get(service.url() + "/api/attention").body()).contains(risks);
                assertThat(Child.get(service.url() + "/metrics").body()).contains("ridgelet_topic_risks 3");
            }

            set("made.returns", "cleanup.policy", "delete");
            set("made.returns", "retention.ms", "-1");
            set("made.weights", "retention.ms", "-1");
            set("made-shard-days-changelog", "cleanup.policy", "compact");
            try (Service service = d.serveHere("data")) {
                assertThat(Child.get(service.url() + "/metrics").body()).contains("ridgelet_topic_risks 0");
            }

            admin.createPartitions(Map.of("made.returns", NewPartitions.increaseTo(4)))
                    .all()
                    .get();
            Child.waitUntil("the partitions", () -> d.cluster.requiredPartitions(Topic.RETURNS) == 4);
            assertThat(d.command("serve", "--check").err())
                    .contains("made-market-state-changelog has 2", "Start afresh");
        }
    }
}
