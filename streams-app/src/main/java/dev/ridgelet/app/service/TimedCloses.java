package dev.ridgelet.app.service;

import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.FeedPublisher;
import dev.ridgelet.app.kafka.SourceWatch;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.settings.SettingValues;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes the days of the sources that have {@code close-at}, for the markets that this instance runs. The wall clock decides only
 * when a close is written. It is an ordinary event on the market's log, behind every bar that it covers, so a replay agrees.
 */
final class TimedCloses implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TimedCloses.class);
    private static final Duration EVERY = Duration.ofSeconds(2);

    /** A day whose time has come, and how far its topic had been written at some moment after that. */
    private record Due(LocalDate date, Map<TopicPartition, Long> ends, Instant since, boolean isSent) {}

    private final Cluster cluster;
    private final StatusBoard board;
    private final Map<String, Due> due = new HashMap<>();
    private final Thread thread = new Thread(this::run, "timed-closes");

    TimedCloses(Cluster cluster, StatusBoard board) {
        this.cluster = cluster;
        this.board = board;
        thread.setDaemon(true);
    }

    void start() {
        if (!timedSources().isEmpty()) {
            thread.start();
        }
    }

    private List<SettingValues> timedSources() {
        return cluster.configuration().sources().stream()
                .filter(source -> source.isSet(SourceSettings.CLOSE_AT))
                .toList();
    }

    private void run() {
        try {
            while (true) {
                watchUntilFailure();
                Thread.sleep(5 * EVERY.toMillis());
            }
        } catch (InterruptedException | InterruptException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void watchUntilFailure() throws InterruptedException {
        try (SourceWatch watch = new SourceWatch(cluster)) {
            while (true) {
                timedSources().forEach(source -> check(source, watch, Instant.now()));
                Thread.sleep(EVERY.toMillis());
            }
        } catch (InterruptException e) {
            throw e;
        } catch (RuntimeException e) {
            LOG.warn("close-at could not close a day, and will try again: {}", FailureException.rootMessage(e));
        }
    }

    private void check(SettingValues source, SourceWatch watch, Instant now) {
        String market = source.get(SourceSettings.MARKET);
        LocalDate latest = lastDueDate(source, now);
        Optional<LocalDate> date = board.market(market).stream()
                .flatMap(status -> status.unclosedDates().stream())
                .filter(open -> !open.isAfter(latest))
                .max(Comparator.naturalOrder());
        if (date.isEmpty()) {
            due.remove(market);
            return;
        }
        int quiet = source.get(SourceSettings.QUIET_SECONDS);
        Map<TopicPartition, Long> ends = watch.ends(source.get(SourceSettings.TOPIC));
        Due known = due.get(market);
        // A day that is in doubt stays open after its close, and gets another when more bars have come.
        if (known == null
                || !known.date.equals(date.get())
                || (!known.ends.equals(ends) && (quiet > 0 || known.isSent))) {
            known = new Due(date.get(), ends, now, false);
        }
        if (!known.isSent && !now.isBefore(known.since.plusSeconds(quiet)) && watch.isCopied(known.ends)) {
            try (FeedPublisher publisher = new FeedPublisher(cluster)) {
                publisher.sendClose(market, known.date, Optional.empty(), null);
                publisher.flush();
            }
            known = new Due(known.date, known.ends, known.since, true);
        }
        due.put(market, known);
    }

    /** The last date whose {@code close-at} has passed. */
    static LocalDate lastDueDate(SettingValues source, Instant now) {
        LocalDateTime local = LocalDateTime.ofInstant(now, ZoneId.of(source.get(SourceSettings.TIME_ZONE)));
        return local.toLocalDate()
                .minusDays(local.toLocalTime().isBefore(LocalTime.parse(source.get(SourceSettings.CLOSE_AT))) ? 1 : 0);
    }

    @Override
    public void close() {
        thread.interrupt();
    }
}
