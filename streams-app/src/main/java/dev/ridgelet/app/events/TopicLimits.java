package dev.ridgelet.app.events;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.events.BatchedPrice;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.serde.EventSerializer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.internals.ByteBufferOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * What the topics take. A record that Kafka refuses would stop the service, and again after every restart, so whatever it writes
 * is held to these first.
 *
 * @param bytes the largest message of each public topic
 * @param internalBytes the largest that all the internal topics take
 * @param compression the codec with which a message reaches the broker's log
 * @param mostBehindMs how old a timestamp the changelogs take
 * @param mostAheadMs how far ahead a one
 */
public record TopicLimits(
        Map<Topic, Integer> bytes, int internalBytes, String compression, long mostBehindMs, long mostAheadMs) {
    /** For a key, the schema in its header, and Kafka's own framing. */
    private static final int ENVELOPE_BYTES = 4 << 10;
    /** A position in a weights event with every name at its longest, and with a ticker and a sector of usual lengths. */
    private static final int LONGEST_POSITION_BYTES = 245;

    private static final int USUAL_POSITION_BYTES = 64;
    private static final int LONGEST_TEXT = 2000;
    private static final List<Topic> OF_WEIGHTS = List.of(Topic.WEIGHTS, Topic.PROPOSALS, Topic.RISK);
    private static final Serializer<SpecificRecord> AVRO = new EventSerializer<>();

    /** The same size on every topic. */
    public static TopicLimits of(int bytes) {
        return new TopicLimits(
                Stream.of(Topic.values()).collect(Collectors.toMap(topic -> topic, topic -> bytes)),
                bytes,
                "lz4",
                Long.MAX_VALUE,
                Long.MAX_VALUE);
    }

    public int on(Topic topic) {
        return requireNonNull(bytes.get(topic));
    }

    /** The largest stored value or internal message that goes in one record. It leaves room for others in the same batch. */
    public int pieceBytes() {
        return internalBytes / 2;
    }

    /**
     * A store's changelog repeats the input's timestamp, so one that it would refuse is moved to the nearest that it takes. That keeps
     * the order, by which Streams merges commands and returns. A record without a timestamp gets the time of reading.
     */
    public long stamp(long givenMs, long nowMs) {
        return givenMs < 0 ? nowMs : nowMs + Math.max(-mostBehindMs / 2, Math.min(givenMs - nowMs, mostAheadMs));
    }

    /** A sentence on how many instruments fit; empty if all that Ridgelet supports do. */
    public Optional<String> universe(String prefix) {
        Topic least = Collections.min(OF_WEIGHTS, Comparator.comparing(this::on));
        int room = on(least) - ENVELOPE_BYTES;
        int usual = room / USUAL_POSITION_BYTES;
        return room / LONGEST_POSITION_BYTES >= Bounds.INSTRUMENTS_PER_PORTFOLIO
                ? Optional.empty()
                : Optional.of(least.named(prefix) + " takes " + Phrases.count(on(least), "byte")
                        + " a message. That fits a portfolio of "
                        + (usual < Bounds.INSTRUMENTS_PER_PORTFOLIO ? "about " : "")
                        + Phrases.count(Math.min(usual, Bounds.INSTRUMENTS_PER_PORTFOLIO), "instrument")
                        + " with usual names, and "
                        + Phrases.count(room / LONGEST_POSITION_BYTES, "instrument")
                        + " with the longest. A larger one has its rebalances skipped.");
    }

    /** Why these weights cannot be published; empty if they can. They are whole or nothing. */
    public Optional<String> refusal(Mandate mandate, Rebalance rebalance) {
        long atMost = 2L
                        * LONGEST_POSITION_BYTES
                        * (rebalance.positions().size() + rebalance.exclusions().size())
                + 3L * rebalance.settings().toString().length();
        if (OF_WEIGHTS.stream().allMatch(topic -> atMost + 2 * ENVELOPE_BYTES < on(topic))) {
            return Optional.empty();
        }
        for (OutputEvent event : OutputEvents.of(mandate, rebalance)) {
            boolean isProposed = event.topic() == Topic.WEIGHTS
                    && mandate.get(PortfolioSettings.APPROVAL) == PortfolioSettings.Approval.REQUIRED;
            for (Topic topic : isProposed ? List.of(Topic.PROPOSALS, Topic.WEIGHTS) : List.of(event.topic())) {
                if (!fits(topic, event.avro())) {
                    return Optional.of(
                            "its " + event.avro().getSchema().getName() + " event is " + tooLarge(topic, event.avro())
                                    + ". Raise max.message.bytes on that topic, allow the service DescribeConfigs there, and restart");
                }
            }
        }
        return Optional.empty();
    }

    private String tooLarge(Topic topic, SpecificRecord event) {
        return "too large for the " + topic.suffix() + " topic: it needs "
                + Phrases.count(packedSize(encoded(event)), "byte") + ", and may have "
                + Phrases.count(on(topic), "byte");
    }

    /** The event, cut down if it is one whose size its sender chose. It then says what it lacks. */
    public OutputEvent fit(OutputEvent event) {
        if (event.avro() instanceof DeadLetter letter) {
            return new OutputEvent(Topic.DEAD_LETTERS, fit(letter));
        }
        if (event.avro() instanceof Notice notice && !fits(Topic.NOTICES, notice)) {
            return new OutputEvent(
                    Topic.NOTICES,
                    Notice.newBuilder(notice)
                            .setMessage(head(notice.getMessage()))
                            .build());
        }
        if (event.avro() instanceof PortfolioBook book && !fits(Topic.BOOKS, book)) {

            String problem = "The book is " + tooLarge(Topic.BOOKS, book)
                    + ". Raise max.message.bytes on that topic, and restart the service.";
            return new OutputEvent(
                    Topic.BOOKS, BookEvents.withheld(book.getPortfolio(), book.getPublishedAt(), problem));
        }
        if (event.avro() instanceof CommandAnswer whole && !fits(Topic.ANSWERS, whole)) {
            // A command that answers with a table changes nothing, and is not done without it.
            return new OutputEvent(
                    Topic.ANSWERS,
                    CommandAnswer.newBuilder(whole)
                            .setDone(whole.getDone() && whole.getTable().isEmpty())
                            .setTable(List.of())
                            .setMessage(head(whole.getMessage()) + " The whole answer is "
                                    + tooLarge(Topic.ANSWERS, whole) + ".")
                            .build());
        }
        return event;
    }

    public DeadLetter fit(DeadLetter letter) {
        int room = Math.max(0, on(Topic.DEAD_LETTERS) - 3 * LONGEST_TEXT - ENVELOPE_BYTES);
        return fits(Topic.DEAD_LETTERS, letter)
                ? letter
                : new DeadLetter(
                        letter.getReason(),
                        head(letter.getDetail()),
                        letter.getTopic(),
                        letter.getPartition(),
                        letter.getOffset(),
                        letter.getTimestamp(),
                        head(letter.getKey(), room / 8),
                        head(letter.getValue(), room / 4 * 3),
                        true);
    }

    /** The batch, or as many parts of it as the returns topic needs. */
    public List<PriceBatch> split(PriceBatch batch) {
        List<BatchedPrice> rows = batch.getPrices();
        if (rows.size() < 2 || fits(Topic.RETURNS, batch)) {
            return List.of(batch);
        }
        return Stream.of(rows.subList(0, rows.size() / 2), rows.subList(rows.size() / 2, rows.size()))
                .flatMap(half -> split(new PriceBatch(batch.getMarket(), batch.getTradeDate(), half)).stream())
                .toList();
    }

    private static String head(String text) {
        return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "...";
    }

    private static @Nullable ByteBuffer head(@Nullable ByteBuffer bytes, int most) {
        return bytes == null ? null : bytes.slice(bytes.position(), Math.min(bytes.remaining(), most));
    }

    /** The broker counts a message as it is compressed, and the producer as it is before. */
    private boolean fits(Topic topic, SpecificRecord event) {
        byte[] value = encoded(event);
        return value.length + value.length / 100 + ENVELOPE_BYTES <= on(topic)
                || (value.length + ENVELOPE_BYTES <= Topic.MOST_BYTES && packedSize(value) <= on(topic));
    }

    private static byte[] encoded(SpecificRecord event) {
        return AVRO.serialize("", event);
    }

    /** With a hundredth to spare, since the codec's blocks fall elsewhere in a real batch. */
    private int packedSize(byte[] value) {
        ByteBufferOutputStream packed = new ByteBufferOutputStream(value.length / 2);
        try (OutputStream out = Compression.of(compression).build().wrapForOutput(packed, (byte) 2)) {
            out.write(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.position() + packed.position() / 100 + ENVELOPE_BYTES;
    }
}
