package dev.ridgelet.app.events;

import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.RebalanceRisk;
import dev.ridgelet.events.TargetWeights;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * An event that the service publishes. Avro's generated classes cannot be sealed, so each is wrapped here. A new kind
 * does not compile until it names its topic and every {@link Handler} deals with it.
 */
public sealed interface OutputEvent {
    SpecificRecord avro();

    Topic topic();

    void passTo(Handler handler);

    /** Takes every kind of event. */
    interface Handler {
        void weights(TargetWeights event);

        void rebalanceRisk(RebalanceRisk event);

        void dailyRisk(DailyRisk event);

        void notice(Notice event);

        void deadLetter(DeadLetter event);

        void proposal(TargetWeights event);

        void answer(CommandAnswer event);
    }

    record Weights(TargetWeights avro) implements OutputEvent {
        @Override
        public Topic topic() {
            return Topic.WEIGHTS;
        }

        @Override
        public void passTo(Handler handler) {
            handler.weights(avro);
        }
    }

    record RiskOfRebalance(RebalanceRisk avro) implements OutputEvent {
        @Override
        public Topic topic() {
            return Topic.RISK;
        }

        @Override
        public void passTo(Handler handler) {
            handler.rebalanceRisk(avro);
        }
    }

    record RiskOfDay(DailyRisk avro) implements OutputEvent {
        @Override
        public Topic topic() {
            return Topic.RISK;
        }

        @Override
        public void passTo(Handler handler) {
            handler.dailyRisk(avro);
        }
    }

    record Advice(Notice avro) implements OutputEvent {
        @Override
        public Topic topic() {
            return Topic.NOTICES;
        }

        @Override
        public void passTo(Handler handler) {
            handler.notice(avro);
        }
    }

    record Refusal(DeadLetter avro) implements OutputEvent {
        @Override
        public Topic topic() {
            return Topic.DEAD_LETTERS;
        }

        @Override
        public void passTo(Handler handler) {
            handler.deadLetter(avro);
        }
    }

    record Proposal(TargetWeights avro) implements OutputEvent {
        @Override
        public Topic topic() {
            return Topic.PROPOSALS;
        }

        @Override
        public void passTo(Handler handler) {
            handler.proposal(avro);
        }
    }

    record Answer(CommandAnswer avro) implements OutputEvent {
        @Override
        public Topic topic() {
            return Topic.ANSWERS;
        }

        @Override
        public void passTo(Handler handler) {
            handler.answer(avro);
        }
    }

    /** One event of each kind, with nothing in it, to show which schemas go to which topics. */
    static List<OutputEvent> blanks() {
        return List.of(
                new Weights(new TargetWeights()),
                new RiskOfRebalance(new RebalanceRisk()),
                new RiskOfDay(new DailyRisk()),
                new Advice(new Notice()),
                new Refusal(new DeadLetter()),
                new Proposal(new TargetWeights()),
                new Answer(new CommandAnswer()));
    }

    /** Wraps an event that was read from an output topic. */
    static OutputEvent of(Topic topic, SpecificRecord avro) {
        if (avro instanceof TargetWeights event) {
            return topic == Topic.PROPOSALS ? new Proposal(event) : new Weights(event);
        } else if (avro instanceof RebalanceRisk event) {
            return new RiskOfRebalance(event);
        } else if (avro instanceof DailyRisk event) {
            return new RiskOfDay(event);
        } else if (avro instanceof Notice event) {
            return new Advice(event);
        } else if (avro instanceof DeadLetter event) {
            return new Refusal(event);
        } else if (avro instanceof CommandAnswer event) {
            return new Answer(event);
        }
        throw new IllegalArgumentException(avro.getSchema().getName() + " is not an output event");
    }
}
