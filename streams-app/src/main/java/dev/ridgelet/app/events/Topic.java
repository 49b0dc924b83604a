package dev.ridgelet.app.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.market.Bounds;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The public topics. */
public enum Topic {
    RETURNS(Role.FEED),
    WEIGHTS(Role.OUTPUT),
    RISK(Role.OUTPUT),
    NOTICES(Role.OUTPUT),
    DEAD_LETTERS(Role.OUTPUT),
    COMMANDS(Role.OPERATOR),
    PROPOSALS(Role.OUTPUT),
    ANSWERS(Role.OUTPUT),
    POSITIONS(Role.OPERATOR),
    BOOKS(Role.OUTPUT);

    /** Who writes to a topic. */
    public enum Role {
        /** Market-data feeds, keyed by market. */
        FEED,
        /** Operators, and whoever reports the books. Each partition is read beside the same partition of the returns. */
        OPERATOR,
        /** The service, and nobody else. */
        OUTPUT
    }

    /** Above the largest event or stored value that the {@link Bounds} allow. */
    public static final int MOST_BYTES = 32 << 20;

    private final Role role;

    Topic(Role role) {
        this.role = role;
    }

    public Role role() {
        return role;
    }

    /** The topics that the service publishes to, in the order of declaration. */
    public static Set<Topic> outputs() {
        return Arrays.stream(values())
                .filter(topic -> topic.role == Role.OUTPUT)
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Topic.class)));
    }

    /** The part after the prefix, such as {@code dead-letters}. */
    public String suffix() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String named(String prefix) {
        return prefix + "." + suffix();
    }

    /** The partition that Java's producer gives this key. */
    public static int partitionOf(String key, int partitions) {
        return org.apache.kafka.common.utils.Utils.toPositive(
                        org.apache.kafka.common.utils.Utils.murmur2(key.getBytes(UTF_8)))
                % partitions;
    }
}
