package dev.ridgelet.app.service;

import dev.ridgelet.internal.FailureException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.DefaultProductionExceptionHandler;
import org.apache.kafka.streams.errors.DeserializationExceptionHandler;
import org.apache.kafka.streams.errors.ErrorHandlerContext;
import org.apache.kafka.streams.errors.ProcessingExceptionHandler;
import org.apache.kafka.streams.errors.ProductionExceptionHandler;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Finds the record at which the topology failed. Streams tells that only to its handlers, so this serves as all three, and attaches it
 * to the exception. It is public for Streams.
 */
public final class FailurePlace extends DefaultProductionExceptionHandler
        implements DeserializationExceptionHandler, ProcessingExceptionHandler {
    static final Map<String, Class<?>> HANDLERS = Map.of(
            StreamsConfig.DESERIALIZATION_EXCEPTION_HANDLER_CLASS_CONFIG, FailurePlace.class,
            StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG, FailurePlace.class,
            StreamsConfig.PRODUCTION_EXCEPTION_HANDLER_CLASS_CONFIG, FailurePlace.class);

    private static final class Place extends RuntimeException {
        Place(String words) {
            super(words, null, false, false);
        }
    }

    /** Words to follow the failure's own, such as " (at ridgelet.returns, partition 0, offset 7)"; none if no record was in hand. */
    static String of(Throwable failure) {
        return FailureException.causes(failure)
                .flatMap(cause -> Stream.of(cause.getSuppressed()))
                .filter(Place.class::isInstance)
                .findFirst()
                .map(place -> " (" + place.getMessage() + ")")
                .orElse("");
    }

    private static void note(Exception failure, ErrorHandlerContext context, Optional<String> destination) {
        List<String> words = new ArrayList<>();
        destination.ifPresent(topic -> words.add("writing to " + topic));
        if (context.topic() != null && context.offset() >= 0) {
            words.add("at " + context.topic() + ", partition " + context.partition() + ", offset " + context.offset());
        }
        if (!words.isEmpty()) {
            failure.addSuppressed(new Place(String.join(", ", words)));
        }
    }

    @Override
    public DeserializationExceptionHandler.Response handleError(
            ErrorHandlerContext context, ConsumerRecord<byte[], byte[]> record, Exception failure) {
        note(failure, context, Optional.empty());
        return DeserializationExceptionHandler.Response.fail();
    }

    @Override
    public ProcessingExceptionHandler.Response handleError(
            ErrorHandlerContext context, Record<?, ?> record, Exception failure) {
        note(failure, context, Optional.empty());
        return ProcessingExceptionHandler.Response.fail();
    }

    /** It retries what the default does. */
    @Override
    public ProductionExceptionHandler.Response handleError(
            ErrorHandlerContext context, ProducerRecord<byte[], byte[]> record, Exception failure) {
        note(failure, context, Optional.of(record.topic()));
        return super.handleError(context, record, failure);
    }
}
