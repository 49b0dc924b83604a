package dev.ridgelet.app.cli;

import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.CommandSender;
import dev.ridgelet.app.kafka.EventReader;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import java.io.IOException;
import java.time.Instant;
import java.util.Set;
import java.util.UUID;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that the running service carries out. It waits for the answer, prints it, and fails unless the thing was done. */
abstract class OperatorSubcommand extends Subcommand {
    @Option(names = "--reason", order = 50, paramLabel = "TEXT", description = "Why, for the log of commands.")
    private String reason = "";

    @Option(
            names = "--by",
            order = 51,
            paramLabel = "NAME",
            description = "Who sends it, for the log of commands. Default: your user name.")
    private String by = System.getProperty("user.name");

    @Option(
            names = "--id",
            order = 52,
            paramLabel = "ID",
            description =
                    "A command whose id has been dealt with does nothing, and gets the first answer again. Default: a new id.")
    private String id = UUID.randomUUID().toString();

    @Option(
            names = "--timeout",
            order = 53,
            paramLabel = "SECONDS",
            description =
                    "How long to wait for the answer. The service refuses a command that it first reads later than that. Default: 120.")
    private int timeout = 120;

    @Mixin
    private ClusterOptions kafka = new ClusterOptions();

    /** Checks the flags, and fills in the action with its arguments. */
    abstract OperatorCommand.Builder command();

    static OperatorCommand.Builder of(Action action) {
        return OperatorCommand.newBuilder().setAction(action.toString());
    }

    /** The action on the rebalance with this id, which starts with its portfolio. */
    static OperatorCommand.Builder on(Action action, String rebalanceId) {
        if (!rebalanceId.matches("[^/]+/\\d{4}-\\d\\d-\\d\\d(/\\d+)?")) {
            throw new BadInputException("ID must be a rebalance's id, such as us/2024-03-28; found "
                    + BadInputException.quote(rebalanceId));
        }
        return of(action).setRebalanceId(rebalanceId).setPortfolio(rebalanceId.substring(0, rebalanceId.indexOf('/')));
    }

    @Override
    final void run() throws IOException {
        requireWithin("--timeout", timeout, 1, 86_400);
        OperatorCommand.Builder draft =
                command().setCommandId(id).setIssuedBy(by).setReason(reason);
        Commands.problem(draft.build()).ifPresent(problem -> {
            throw new BadInputException(problem);
        });
        CommandAnswer answer = send(draft, kafka.cluster());
        String message = (answer.getRepeated() ? "Already dealt with at " + answer.getAnsweredAt() + ": " : "")
                + answer.getMessage();
        if (!answer.getDone()) {
            throw new FailureException(message);
        }
        if (answer.getTable().isEmpty()) {
            out().println(BadInputException.printable(message));
        } else {
            CsvOutput csv = new CsvOutput(out());
            answer.getTable().forEach(row -> csv.row(row.toArray()));
            csv.flush();
            remark(BadInputException.printable(message));
        }
    }

    private CommandAnswer send(OperatorCommand.Builder draft, Cluster cluster) {
        try (EventReader reader = new EventReader(cluster, Set.of(Topic.ANSWERS), false);
                CommandSender sender = new CommandSender(cluster, cluster.requiredPartitions(Topic.RETURNS))) {
            Instant now = Instant.now();
            OperatorCommand command = draft.setExpiresAt(now.plusSeconds(timeout))
                    .setSyncTime(now)
                    .build();
            sender.sync(now);
            sender.send(command);
            return reader.await(answer -> Commands.isAnswerTo(command, answer), command.getExpiresAt())
                    .orElseThrow(() ->
                            new FailureException("the service did not answer within " + Phrases.count(timeout, "second")
                                    + ". If it has read the command, it will still carry it out. To find out, run this again with --id "
                                    + id));
        }
    }
}
