package dev.ridgelet.app.cli;

import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.PlainJson;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.kafka.EventReader;
import dev.ridgelet.internal.BadInputException;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Print committed events, one JSON object a line.")
final class TailCommand extends Subcommand {

    @Parameters(
            paramLabel = "TOPIC",
            completionCandidates = OutputTopics.class,
            description = "One of: ${COMPLETION-CANDIDATES}.")
    private String name = "";

    @Option(names = "--from-beginning", description = "Start at the oldest event, instead of waiting for new ones.")
    private boolean fromBeginning;

    @Option(names = "--exit-at-end", description = "Stop after the last event that is committed now.")
    private boolean exitAtEnd;

    @Mixin
    private ClusterOptions kafka = new ClusterOptions();

    @Override
    void run() {
        Topic topic = Topic.outputs().stream()
                .filter(known -> known.suffix().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("TOPIC must be one of " + String.join(", ", new OutputTopics())
                        + "; found " + BadInputException.quote(name)));
        Consumer<OutputEvent> print = event -> out().println(PlainJson.of(event.avro()));
        try (EventReader reader = new EventReader(kafka.cluster(), Set.of(topic), fromBeginning)) {
            if (exitAtEnd) {
                reader.drain(print);
                return;
            }
            Signals.stopIsSuccess();
            // The check also flushes, and fails once the reader of a pipe has gone.
            while (!out().checkError()) {
                reader.poll(print);
            }
        }
    }

    static final class OutputTopics implements Iterable<String> {

        @Override
        public Iterator<String> iterator() {
            return Topic.outputs().stream().map(Topic::suffix).iterator();
        }
    }
}
