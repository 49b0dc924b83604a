package dev.ridgelet.app.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;

/** Sends logs to standard error, with Kafka's own kept quiet. Logback finds this as a service, when something first logs. */
public final class Logging extends ContextAwareBase implements Configurator {
    static final String LEVEL_PROPERTY = "ridgelet.kafka.log";

    @Override
    public ExecutionStatus configure(LoggerContext logs) {
        if (System.getProperty("logback.configurationFile") != null) {
            return ExecutionStatus.INVOKE_NEXT_IF_ANY;
        }
        PatternLayoutEncoder encoder = new PatternLayoutEncoder();
        encoder.setContext(logs);
        encoder.setPattern("%d{yyyy-MM-dd'T'HH:mm:ss.SSSX,UTC} %-5level %logger{0}: %msg%n");
        encoder.start();
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(logs);
        console.setTarget("System.err");
        console.setEncoder(encoder);
        console.start();
        logs.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(console);
        logs.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.toLevel(System.getProperty(LEVEL_PROPERTY), Level.OFF));
        logs.getLogger("dev.ridgelet").setLevel(Level.INFO);
        if (Level.ERROR.toString().equals(System.getProperty(LEVEL_PROPERTY))) {
            // It logs the routine rebuilding of state after a crash as an error. Whatever is fatal reaches the user
            // anyway.
            logs.getLogger("org.apache.kafka.streams.processor.internals.TaskManager")
                    .setLevel(Level.OFF);
            // So does the embedded broker, when it drops a first reading of its offsets to start another.
            logs.getLogger("org.apache.kafka.coordinator.common.runtime.CoordinatorRuntime")
                    .setLevel(Level.OFF);
        }
        // These print every setting at start-up, and mask only those that Kafka knows to be secret.
        Stream.of(
                        AdminClientConfig.class,
                        ProducerConfig.class,
                        ConsumerConfig.class,
                        StreamsConfig.class,
                        AbstractConfig.class)
                .forEach(settings -> logs.getLogger(settings).setLevel(Level.OFF));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
