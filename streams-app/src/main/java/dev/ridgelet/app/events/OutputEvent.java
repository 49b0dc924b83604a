package dev.ridgelet.app.events;

import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetWeights;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** An event that the service publishes, with its topic. */
public record OutputEvent(Topic topic, SpecificRecord avro) implements Forwarded {
    /** One event of each kind, with nothing in it, to show which schemas go to which topics. */
    public static List<OutputEvent> blanks() {
        return List.of(
                new OutputEvent(Topic.WEIGHTS, new TargetWeights()),
                new OutputEvent(Topic.RISK, new RebalanceRisk()),
                new OutputEvent(Topic.RISK, new DailyRisk()),
                new OutputEvent(Topic.NOTICES, new Notice()),
                new OutputEvent(Topic.DEAD_LETTERS, new DeadLetter()),
                new OutputEvent(Topic.PROPOSALS, new TargetWeights()),
                new OutputEvent(Topic.ANSWERS, new CommandAnswer()),
                new OutputEvent(Topic.BOOKS, new PortfolioBook()));
    }

    /** Checks an event that was read from an output topic. */
    public static OutputEvent of(Topic topic, SpecificRecord avro) {
        if (blanks().stream().noneMatch(blank -> blank.avro.getClass() == avro.getClass())) {
            throw new IllegalArgumentException(avro.getSchema().getName() + " is not an output event");
        }
        return new OutputEvent(topic, avro);
    }
}
