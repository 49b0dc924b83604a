package dev.ridgelet.app.kafka;

import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.internal.FailureException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.common.errors.AuthorizationException;

/** Keeps up with one portfolio's published book. Not thread-safe. */
public final class BookReader implements AutoCloseable {
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(2);

    /** The last book of a service that is catching up is not to be traded. */
    public static final class Behind extends FailureException {
        private Behind() {
            super("the service is running, but has not caught up with what was sent. Try again, or raise --timeout");
        }
    }

    private final Cluster cluster;
    private final String portfolio;
    private final EventReader books;
    private Optional<PortfolioBook> latest = Optional.empty();

    public BookReader(Cluster cluster, String portfolio) {
        this.cluster = cluster;
        this.portfolio = portfolio;
        books = new EventReader(cluster, Set.of(Topic.BOOKS), true);
    }

    public Optional<PortfolioBook> latest() {
        return latest;
    }

    /** Takes whatever arrives within a moment. */
    public void poll() {
        books.poll(portfolio).ifPresent(this::take);
    }

    private void take(OutputEvent event) {
        latest = Optional.of((PortfolioBook) event.avro());
    }

    /**
     * Asks the service for a book that has everything which was sent before now, and reads the latest.
     *
     * @return a sentence on why the service has given none; empty if it has
     * @throws Behind if the service is running and does not answer in time
     */
    public Optional<String> refresh(Duration timeout) {
        Optional<String> obstacle;
        try {
            obstacle = ask(Instant.now().plus(timeout));
        } catch (FailureException e) {
            if (FailureException.causes(e).noneMatch(AuthorizationException.class::isInstance)) {
                throw e;
            }
            obstacle = Optional.of("Kafka's access rules do not let this user ask the service for the book.");
        }
        books.drainOpenTransactions(portfolio).ifPresent(this::take);
        return obstacle;
    }

    private Optional<String> ask(Instant deadline) {
        try (EventReader answers = new EventReader(cluster, Set.of(Topic.ANSWERS), false);
                CommandSender sender = new CommandSender(cluster, cluster.requiredPartitions(Topic.RETURNS))) {
            OperatorCommand command = sender.sendAfterSync(OperatorCommand.newBuilder()
                    .setCommandId(UUID.randomUUID().toString())
                    .setAction(Action.BOOK.toString())
                    .setIssuedBy("orders")
                    .setPortfolio(portfolio));
            // The earlier books are read while the service works.
            poll();
            while (true) {
                Optional<CommandAnswer> answer = answers.await(
                        given -> Commands.isAnswerTo(command, given),
                        Instant.now().plus(BETWEEN_LOOKS));
                if (answer.isPresent()) {
                    return answer.filter(given -> !given.getDone()).map(CommandAnswer::getMessage);
                }
                Optional<Boolean> isRunning = cluster.isServiceRunning();
                boolean isLate = Instant.now().isAfter(deadline);
                if (isLate && isRunning.orElse(false)) {
                    throw new Behind();
                } else if (isLate || !isRunning.orElse(true)) {
                    return Optional.of(isRunning.isPresent() ? "The service is down." : "The service does not answer.");
                }
            }
        }
    }

    @Override
    public void close() {
        books.close();
    }
}
