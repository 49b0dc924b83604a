package dev.ridgelet.app.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What a topic is like on the cluster, or would be like if it were created now.
 *
 * @param replicas -1 if the cluster does not say
 * @param settings empty if the cluster does not let this user read them
 */
record TopicFacts(TopicPlan plan, int partitions, int replicas, Map<String, String> settings) {
    private static final int KAFKAS_DEFAULT_BYTES = 1_048_588;

    static Map<String, String> settingsOf(Config config) {
        return config.entries().stream()
                .filter(entry -> entry.value() != null)
                .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value));
    }

    long number(String setting, long otherwise) {
        String value = settings.get(setting);
        return value == null ? otherwise : Long.parseLong(value);
    }

    /** A broker also refuses a batch that is larger than a segment. */
    int mostBytes() {
        return (int) Math.min(
                number(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, KAFKAS_DEFAULT_BYTES),
                number(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.MAX_VALUE));
    }

    /** With fewer than three replicas, asking for two would stop all writes whenever one broker is down. */
    boolean acknowledgesOnOneOfThree() {
        return replicas >= 3 && number(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, 1) < 2;
    }

    /** How the topic can lose records, and what to set. Each follows its name in a sentence. */
    List<String> risks(int brokers) {
        if (settings.isEmpty()) {
            return List.of(
                    "cannot be checked for settings that lose data, and will get messages of at most 1 MB. Allow DescribeConfigs on it");
        }
        List<String> risks = new ArrayList<>();
        String policy = settings.getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, plan.cleanupPolicy());
        String content = plan.purpose().content;

        if (!plan.isCompacted() && policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
            risks.add("will lose " + content
                    + ", since compaction keeps only the last record of each key. Set cleanup.policy=delete");
        }
        for (String retention : List.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)) {
            if (policy.contains(TopicConfig.CLEANUP_POLICY_DELETE)
                    && number(retention, -1) >= 0
                    && number(retention, -1) < Long.MAX_VALUE) {
                risks.add("can lose " + content + ", since " + retention + " is " + settings.get(retention) + ". Set "
                        + (plan.isCompacted() ? "cleanup.policy=compact" : retention + "=-1"));
            }
        }
        // A cluster that acknowledges by majority has no such setting.
        if (acknowledgesOnOneOfThree() && settings.containsKey(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG)) {
            risks.add("can acknowledge a write that only one of " + replicas
                    + " replicas has, and lose it with that broker. Set min.insync.replicas=2");
        }
        if (replicas == 1 && brokers > 1) {
            risks.add(
                    "would be lost with one of the " + brokers
                            + " brokers, since it has no second replica. Add replicas, and set replication-factor for new topics");
        }
        if (replicas > 1 && Boolean.parseBoolean(settings.get(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG))) {
            risks.add(
                    "can lose acknowledged writes to a leader that lacks them. Set unclean.leader.election.enable=false");
        }
        return risks;
    }
}
