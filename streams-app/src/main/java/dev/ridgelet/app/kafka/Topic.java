package dev.ridgelet.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.market.Bounds;
import java.util.Locale;
import org.apache.avro.specific.SpecificRecord;

/** The public topics. */
public enum Topic {
    RETURNS,
    WEIGHTS,
    RISK,
    NOTICES,
    DEAD_LETTERS;

    /** Above the largest event or stored value that the {@link Bounds} allow. */
    public static final int MOST_BYTES = 32 << 20;

    /** The part after the prefix, such as {@code dead-letters}. */
    public String suffix() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String named(String prefix) {
        return prefix + "." + suffix();
    }

    /** The topic that carries an output event. */
    public static Topic of(SpecificRecord event) {
        return event instanceof TargetWeights
                ? WEIGHTS
                : event instanceof Notice ? NOTICES : event instanceof DeadLetter ? DEAD_LETTERS : RISK;
    }

    /** The partition that Java's producer gives this key. */
    public static int partitionOf(String key, int partitions) {
        return org.apache.kafka.common.utils.Utils.toPositive(
                        org.apache.kafka.common.utils.Utils.murmur2(key.getBytes(UTF_8)))
                % partitions;
    }
}
