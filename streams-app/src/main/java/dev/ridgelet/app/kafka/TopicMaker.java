package dev.ridgelet.app.kafka;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.internal.FailureException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;

/**
 * Creates topics with as much of their plans as the cluster allows. No cluster publishes its policy, and each words its refusals
 * differently, so this finds out by dry runs.
 */
record TopicMaker(Admin admin, Configuration configuration) {
    /** A request that the cluster would grant, and what would come of it. */
    record Offer(NewTopic request, TopicFacts facts) {}

    /** Another instance may be creating the same ones. */
    void create(List<TopicPlan> plans) {
        List<NewTopic> requests = plans.stream()
                .flatMap(plan -> offer(plan).stream())
                .map(Offer::request)
                .toList();
        for (KafkaFuture<Void> creation : admin.createTopics(requests).values().values()) {
            try {
                Topics.await(creation);
            } catch (TopicExistsException e) {
                // The other was quicker.
            }
        }
    }

    /** The best that the cluster allows; empty if the topic exists. It changes nothing. */
    Optional<Offer> offer(TopicPlan plan) {
        try {
            return Optional.of(best(plan));
        } catch (TopicExistsException e) {
            return Optional.empty();
        } catch (KafkaException e) {
            if (isRefusedSetting(e) || e instanceof TopicAuthorizationException) {
                throw new FailureException(
                        "Kafka refused to create the topic " + plan.name() + ": " + FailureException.rootMessage(e), e);
            }
            throw e;
        }
    }

    private Offer best(TopicPlan plan) {
        Map<String, String> needed = needed(plan);
        Map<String, String> all = new HashMap<>(needed);
        plan.wishes()
                .forEach((setting, values) ->
                        all.putIfAbsent(setting, values.get(0).toString()));
        Offer offer;
        try {
            offer = dryRun(plan, all);
        } catch (KafkaException e) {
            if (!isRefusedSetting(e)) {
                throw e;
            }
            offer = dryRun(plan, needed);
            for (Map.Entry<String, List<Object>> wish : plan.wishes().entrySet()) {
                offer = improved(offer, wish.getKey(), wish.getValue());
            }
        }
        return offer.facts.acknowledgesOnOneOfThree()
                ? improved(offer, TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, List.of(2))
                : offer;
    }

    /** As in Kafka Streams, the user's {@code topic.} settings go to the internal topics. They may not make those lose records. */
    private Map<String, String> needed(TopicPlan plan) {
        Map<String, String> needed = new HashMap<>();
        configuration.kafka().forEach((name, value) -> {
            if (plan.isInternal() && name.startsWith("topic.") && !name.startsWith("topic.retention.")) {
                needed.put(name.substring("topic.".length()), value);
            }
        });
        needed.put(TopicConfig.CLEANUP_POLICY_CONFIG, plan.cleanupPolicy());
        return needed;
    }

    /** With the first of these values that the cluster takes, unless the setting is given already. */
    private Offer improved(Offer offer, String setting, List<Object> values) {
        Map<String, String> settings = new HashMap<>(offer.request.configs());
        for (Object value : settings.containsKey(setting) ? List.of() : values) {
            settings.put(setting, value.toString());
            try {
                return dryRun(offer.facts.plan(), settings);
            } catch (KafkaException e) {
                if (!isRefusedSetting(e)) {
                    throw e;
                }
            }
        }
        return offer;
    }

    private static boolean isRefusedSetting(KafkaException e) {
        return e instanceof PolicyViolationException
                || e instanceof InvalidRequestException
                || e.getClass() == InvalidConfigurationException.class;
    }

    private Offer dryRun(TopicPlan plan, Map<String, String> settings) {
        short replicas = configuration.get(ServiceSettings.REPLICATION_FACTOR).shortValue();
        NewTopic request = new NewTopic(plan.name(), plan.partitions(), replicas).configs(Map.copyOf(settings));
        CreateTopicsResult result = admin.createTopics(List.of(request), new CreateTopicsOptions().validateOnly(true));
        Topics.await(result.all());
        try {
            int granted = Topics.await(result.replicationFactor(plan.name()));
            Map<String, String> all = TopicFacts.settingsOf(Topics.await(result.config(plan.name())));
            return new Offer(request, new TopicFacts(plan, plan.partitions(), granted, all));
        } catch (ApiException e) {
            // The cluster would create it, but does not tell this user its defaults.
            return new Offer(request, new TopicFacts(plan, plan.partitions(), replicas, settings));
        }
    }
}
