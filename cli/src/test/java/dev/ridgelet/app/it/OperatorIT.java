package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.service.StreamsRunner;
import dev.ridgelet.app.topology.Monitor;
import dev.ridgelet.events.CommandAnswer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The operator's commands, from the command line to real instances. */
class OperatorIT {
    private static final String YAML = """
  shards: 2
  input-partitions: 2
  portfolios:
    main: {markets: [US], window: 10}
    desk: {markets: [US], window: 10, approval: required}
  """;

    private final Tape tape = Tape.weekdays("US", 30, "2024-01-15", "2024-02-29");

    @Test
    void everyCommandTakesEffectOnceWithTwoInstancesAndAcrossKills(@TempDir Path folder) throws Exception {
        assertThat(Topic.partitionOf("main", 2)).isNotEqualTo(Topic.partitionOf("desk", 2));
        try (Deployment d = Deployment.of(folder, YAML)) {
            Child one = d.serve("one");
            Child two = d.serve("two");
            String url = one.awaitReady();
            two.awaitReady();
            Child.waitUntil(
                    "the shards to be shared",
                    () -> Stream.of("true", "false")
                            .map("\"local\":"::concat)
                            .allMatch(Child.get(url + "/api/portfolios").body()::contains));
            d.send(tape.events("2024-01-15", "2024-01-31"));
            d.readUntil(
                    output -> output.proposals.size() == 1 && output.weights().size() == 1);

            List<List<String>> commands = Stream.of(
                            "approve desk/2024-01-31",
                            "restrict --portfolio main --instrument US01 --rule exit",
                            "restrict --portfolio main --instrument US02 --rule no-buy",
                            "restrict --portfolio main --instrument US02 --lift",
                            "pause --portfolio desk",
                            "resume --portfolio desk",
                            "rebalance --portfolio main",
                            "rebalance --portfolio desk",
                            "reject desk/2024-01-31/2",
                            "retract --market US --date 2024-01-16",
                            "pause --portfolio main")
                    .map(line -> List.of((line + " --by tester --id " + line.replace(' ', '_')).split(" ")))
                    .toList();
            commands.forEach(command -> d.succeed(command.toArray()));
            assertThat(d.succeed("rebalance", "--portfolio", "main", "--preview"))
                    .startsWith("market,instrument,weight,previous_weight,trade\n");

            one.close();
            assertThat(commands)
                    .allSatisfy(
                            command -> assertThat(d.succeed(command.toArray())).startsWith("Already dealt with"));

            two.close();
            var sentToNobody = CompletableFuture.supplyAsync(() -> d.succeed("rebalance", "--portfolio", "desk"));
            d.serve("empty");
            assertThat(sentToNobody.get()).contains("Proposed desk/2024-01-31/3");
            assertThat(d.command("rebalance", "--portfolio", "main"))
                    .matches(paused -> paused.status() == 1 && paused.err().contains("paused"));
            assertThat(d.succeed("explain", "main/2024-01-31/2", "--instrument", "US01"))
                    .contains("restricted (exit)");
            d.succeed("resume", "--portfolio", "main");
            d.send(tape.events("2024-02-01", "2024-02-29"));
            assertThat(d.command("approve", "desk/2024-01-31/3").status()).isOne();
            d.succeed("approve", "desk/2024-02-29");

            Output output = d.readUntil(read -> read.ids().containsAll(List.of("main/2024-02-29", "desk/2024-02-29")));
            assertThat(output.ids())
                    .containsExactlyInAnyOrder(
                            "main/2024-01-31",
                            "main/2024-01-31/2",
                            "main/2024-02-29",
                            "desk/2024-01-31",
                            "desk/2024-02-29");
            assertThat(output.weights())
                    .filteredOn(weights -> weights.getRebalanceId().equals("main/2024-02-29"))
                    .allMatch(weights -> !Output.held(weights).containsKey("US01"));
            restrictionBindsOrdersAtOnce(d);
        }
    }

    private void restrictionBindsOrdersAtOnce(Deployment d) throws IOException {
        Object[] orders = {
            "orders",
            "--portfolio",
            "desk",
            "--dry-run",
            "--book-value",
            "1e8",
            "--holdings",
            Files.writeString(d.folder.resolve("holdings.csv"), "instrument,quantity\n"),
            "--prices",
            Files.writeString(
                    d.folder.resolve("prices.csv"),
                    tape.on("2024-02-29").keySet().stream()
                            .map(name -> name + ",50\n")
                            .collect(Collectors.joining("", "instrument,price\n", "")))
        };
        assertThat(d.succeed(orders)).contains("US03");

        d.succeed("restrict", "--portfolio", "desk", "--instrument", "US03", "--rule", "no-trade");

        assertThat(d.succeed(orders)).contains("US04").doesNotContain("US03");
        Object[] written = Stream.of(orders)
                .flatMap(word -> word.equals("--dry-run")
                        ? Stream.of("--max-age-days", 99_999, "--out", d.folder.resolve("orders"))
                        : Stream.of(word))
                .toArray();
        d.succeed(written);
        d.succeed("restrict", "--portfolio", "desk", "--instrument", "US04", "--rule", "exit");
        assertThat(d.command(written).err()).contains("Nothing new", "US04 exit", "ridgelet rebalance");
    }

    @Remedy("RidgeletPortfolioNotRunning")
    @Test
    void portfolioBehindAHangingTransactionRunsOnceThatIsAborted(@TempDir Path folder) throws Exception {
        try (Deployment d = Deployment.of(folder, "shards: 1\nportfolios: {us: {markets: [US], window: 10}}")) {
            Map<String, Object> client = Map.of(
                    "bootstrap.servers",
                    d.cluster.bootstrapServers(),
                    "transactional.id",
                    "stuck-" + UUID.randomUUID(),
                    "transaction.timeout.ms",
                    600_000);
            TopicPartition between =
                    new TopicPartition(d.cluster.configuration().topicPrefix() + "-market-updates-repartition", 0);
            try (Admin admin = Admin.create(client);
                    Producer<String, String> stuck =
                            new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())) {
                admin.createTopics(List.of(new NewTopic(between.topic(), 1, (short) 1)))
                        .all()
                        .get();
                stuck.initTransactions();
                stuck.beginTransaction();
                stuck.send(new ProducerRecord<>(between.topic(), "never committed"))
                        .get();
                ProducerState hanging = admin.describeProducers(List.of(between))
                        .partitionResult(between)
                        .get()
                        .activeProducers()
                        .get(0);
                d.send(tape.events());
                try (StreamsRunner runner =
                        new StreamsRunner(d.cluster, folder.resolve("state"), Map.of(), new Monitor() {})) {
                    runner.start();
                    Child.waitUntil("the service", runner::isReady);
                    assertThat(d.command("pause", "--portfolio", "us", "--timeout", 2)
                                    .err())
                            .contains("did not answer");

                    admin.abortTransaction(new AbortTransactionSpec(
                                    between,
                                    hanging.producerId(),
                                    (short) hanging.producerEpoch(),
                                    Math.max(0, hanging.coordinatorEpoch().orElse(0))))
                            .all()
                            .get();

                    d.assertEqualsBacktest(tape);
                    assertThat(d.readUntil(output ->
                                            !output.all(CommandAnswer.class).isEmpty())
                                    .all(CommandAnswer.class)
                                    .get(0)
                                    .getMessage())
                            .contains("expired");
                }
            }
        }
    }
}
