package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.broker.EmbeddedBroker;
import dev.ridgelet.app.service.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/**
 * A broker turns a transaction's first batch away while the transaction before it is still ending. It retries for a moment, which
 * under load is not enough. This one does not retry at all.
 */
class SequenceIT {
    private static long batchesOutOfSequence(Path folder, String kafka) throws IOException {
        Logger log = (Logger) LoggerFactory.getLogger("kafka.server.ReplicaManager");
        ListAppender<ILoggingEvent> errors = new ListAppender<>();
        errors.start();
        log.setLevel(Level.ERROR);
        log.setAdditive(false);
        log.addAppender(errors);
        Tape tape = Tape.weekdays("US", 100, "2019-01-01", "2023-12-29");
        try (EmbeddedBroker broker = EmbeddedBroker.start(
                        folder.resolve("broker"),
                        0,
                        Map.of("add.partitions.to.txn.retry.backoff.max.ms", "0", "log.flush.interval.messages", "1"));
                Deployment d = new Deployment(
                        folder,
                        broker.address(),
                        "kafka: {batch.size: 16384, " + kafka + "}\nshards: 1\nportfolios: {us: {markets: [US]}}")) {
            d.send(tape.events());
            try (Service service = d.serveHere("data")) {
                d.assertEqualsBacktest(tape);
            }
        } finally {
            log.detachAppender(errors);
        }
        return errors.list.stream()
                .filter(error -> error.getThrowableProxy() != null
                        && error.getThrowableProxy().getClassName().endsWith("OutOfOrderSequenceException"))
                .count();
    }

    @Test
    void noBatchOvertakesOneThatWasTurnedAway(@TempDir Path own) throws IOException {
        assertThat(batchesOutOfSequence(own, "")).isZero();
    }

    /** Shows that the test above can fail. */
    @Test
    @EnabledIfSystemProperty(named = "ridgelet.races", matches = "true")
    void oneDoesWithKafkasDefault(@TempDir Path kafkas) throws IOException {

        // It takes a race, which one run can miss.
        long withDefault = 0;
        for (int run = 0; run < 10 && withDefault == 0; run++) {
            withDefault = batchesOutOfSequence(
                    Files.createDirectory(kafkas.resolve("run" + run)), "max.in.flight.requests.per.connection: 5");
        }
        assertThat(withDefault).as("with Kafka's default").isPositive();
    }
}
