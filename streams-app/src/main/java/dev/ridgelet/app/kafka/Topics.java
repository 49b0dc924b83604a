package dev.ridgelet.app.kafka;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.events.InternalTopic;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** Looks at a configuration's topics, and makes those that are missing. */
final class Topics {
    private static final int MOST_LOOKS = 200;
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(100);

    private final Admin admin;
    private final Configuration configuration;
    private final String prefix;
    private final TopicMaker maker;

    Topics(Admin admin, Configuration configuration) {
        this.admin = admin;
        this.configuration = configuration;
        prefix = configuration.topicPrefix();
        maker = new TopicMaker(admin, configuration);
    }

    /** Waits for the cluster's answer, and throws a refusal as the exception that it is. */
    static <T> T await(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException refusal ? refusal : new KafkaException(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** Empty if the topic does not exist. */
    Optional<TopicDescription> describe(String topic) {
        try {
            return Optional.ofNullable(
                    await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic));
        } catch (UnknownTopicOrPartitionException e) {
            return Optional.empty();
        } catch (AuthorizationException e) {
            throw new FailureException("Kafka's access rules do not let this user use the topic " + topic, e);
        }
    }

    private int partitionsOr(String topic, int otherwise) {
        return describe(topic).map(found -> found.partitions().size()).orElse(otherwise);
    }

    /** Each has the partitions that it must have at least. */
    List<TopicPlan> plans(Set<Topic> topics) {
        int inputs = partitionsOr(Topic.RETURNS.named(prefix), configuration.get(ServiceSettings.INPUT_PARTITIONS));
        return topics.stream()
                .sorted()
                .map(topic -> TopicPlan.of(topic, prefix, topic.role() == Topic.Role.OUTPUT ? 1 : inputs))
                .toList();
    }

    /** Of the service's internal topics too. Kafka Streams would create those with settings that some clusters refuse. */
    private List<TopicPlan> allPlans() {
        List<TopicPlan> plans = new ArrayList<>(plans(EnumSet.allOf(Topic.class)));
        int tasks = plans.stream()
                .filter(plan -> plan.purpose() == TopicPlan.Purpose.INPUT)
                .mapToInt(plan -> partitionsOr(plan.name(), plan.partitions()))
                .max()
                .orElseThrow();
        for (InternalTopic topic : InternalTopic.values()) {
            int needed = topic.isOfShards() ? configuration.get(ServiceSettings.SHARDS) : tasks;
            int found = partitionsOr(topic.named(prefix), needed);
            if (found != needed) {
                throw new BadInputException(
                        topic.isOfShards()
                                ? "shards is " + needed + ", but the state under the prefix " + prefix
                                        + " was made with " + found + ", as the topic " + topic.named(prefix)
                                        + " shows. Set shards: " + found
                                        + ", or start afresh under another topic-prefix"
                                : "the input topics have up to " + Phrases.count(needed, "partition") + ", but "
                                        + topic.named(prefix) + " has " + found
                                        + ". More partitions move markets away from their state. Start afresh under another topic-prefix");
            }
            plans.add(TopicPlan.of(topic, prefix, needed));
        }
        return plans;
    }

    /** Gives those that it has created, once the cluster knows them all. */
    List<TopicDescription> createMissing(List<TopicPlan> plans) {
        List<TopicPlan> missing =
                plans.stream().filter(plan -> describe(plan.name()).isEmpty()).toList();
        maker.create(missing);
        return missing.stream()
                .map(plan -> awaitNews(plan.name(), () -> describe(plan.name())))
                .toList();
    }

    /** Makes the cluster ready for the service, and tells what its topics are then like. */
    TopicSurvey prepare() {
        // A feed may be creating it too, and all other counts of partitions follow from its real one.
        createMissing(plans(Set.of(Topic.RETURNS)));
        List<TopicPlan> plans = allPlans();
        createMissing(plans);
        List<TopicFacts> facts = new ArrayList<>();
        for (TopicPlan plan : plans) {
            TopicFacts found = awaitNews(plan.name(), () -> facts(plan));
            if (found.partitions() < plan.partitions()) {
                grow(plan);
            }
            facts.add(found);
        }
        return survey(facts, List.of());
    }

    /** The same, but it changes nothing. */
    TopicSurvey foresee() {
        List<TopicFacts> facts = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        for (TopicPlan plan : allPlans()) {
            Optional<TopicMaker.Offer> offer = describe(plan.name()).isPresent() ? Optional.empty() : maker.offer(plan);
            offer.ifPresent(any -> missing.add(plan.name()));
            facts.add(offer.isPresent() ? offer.get().facts() : awaitNews(plan.name(), () -> facts(plan)));
        }
        return survey(facts, missing);
    }

    private TopicSurvey survey(List<TopicFacts> facts, List<String> missing) {
        return new TopicSurvey(
                configuration,
                facts,
                missing,
                await(admin.describeCluster().nodes()).size());
    }

    /** Another instance may be doing the same. */
    private void grow(TopicPlan plan) {
        try {
            await(admin.createPartitions(Map.of(plan.name(), NewPartitions.increaseTo(plan.partitions())))
                    .all());
        } catch (InvalidPartitionsException e) {
            // It has them by now.
        }
    }

    private Optional<TopicFacts> facts(TopicPlan plan) {
        Map<String, String> settings = new HashMap<>();
        try {
            ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, plan.name());
            await(admin.describeConfigs(List.of(topic)).all())
                    .values()
                    .forEach(config -> settings.putAll(TopicFacts.settingsOf(config)));
        } catch (UnknownTopicOrPartitionException e) {
            return Optional.empty();
        } catch (AuthorizationException | UnsupportedVersionException e) {
            // Its settings stay unknown, which is reported as a risk.
        }
        return describe(plan.name())
                .map(found -> new TopicFacts(
                        plan,
                        found.partitions().size(),
                        found.partitions().stream()
                                .mapToInt(partition -> partition.replicas().size())
                                .min()
                                .orElse(-1),
                        settings));
    }

    /** Each broker hears of a new topic in its own time. */
    private static <T> T awaitNews(String topic, Supplier<Optional<T>> look) {
        for (int looks = 0; looks < MOST_LOOKS; looks++) {
            Optional<T> found = look.get();
            if (found.isPresent()) {
                return found.get();
            }
            try {
                Thread.sleep(BETWEEN_LOOKS.toMillis());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
        throw new FailureException("the topic " + topic + " was created, but Kafka's brokers do not know it");
    }
}
