package dev.ridgelet.app.cli;

import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.FeedPublisher;
import dev.ridgelet.app.run.Feed;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Publish a file to the returns topic, in date order and with closes.")
final class FeedCommand extends Subcommand {
    private static final LocalDate SIMULATION_START = LocalDate.of(2024, 1, 1);
    private static final int SIMULATED_INSTRUMENTS = 500;

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "Daily returns or prices: a CSV or .xlsx file, a folder of them, or - for standard input.")
    private Optional<Path> file = Optional.empty();

    @Option(
            names = "--market",
            required = true,
            paramLabel = "NAME",
            description = "The market that the returns belong to.")
    private String market = "";

    @Option(
            names = "--simulate",
            description = "Instead of a file, send a simulated market of 500 instruments, from 2024 to yesterday.")
    private boolean simulate;

    @Option(names = "--follow", description = "With --simulate, keep running and send each new day when it has ended.")
    private boolean follow;

    @Option(
            names = "--pause-ms",
            paramLabel = "MS",
            description = "Wait this long after each day, to watch the service at work.")
    private int pauseMs;

    @Mixin
    private ClusterOptions kafka = new ClusterOptions();

    @Mixin
    private ReferenceDataOptions referenceData = new ReferenceDataOptions();

    @Mixin
    private FileOptions files = new FileOptions();

    @Override
    void run() throws InterruptedException {
        if (file.isPresent() == simulate || (follow && !simulate)) {
            throw new BadInputException(
                    "feed needs either a FILE or --simulate, and --follow goes only with --simulate");
        }
        requireWithin("--pause-ms", pauseMs, 0, 86_400_000);
        Cluster cluster = kafka.cluster();
        ClusterOptions.checkMarket(cluster, market);
        PanelReader reader = files.reader(this::remark);
        Feed feed = file.map(path ->
                        new Feed(market, referenceData.addTo(reader.read(path), market, reader), files.from, files.to))
                .orElseGet(() -> simulated(files.from));
        feed.checkNotInFuture();
        feed.checkGaps(this::remark);
        try (FeedPublisher publisher = new FeedPublisher(cluster)) {
            send(feed, publisher, cluster);
            if (follow) {
                Signals.stopIsSuccess();
            }
            while (follow) {
                Thread.sleep(Duration.ofMinutes(1).toMillis());
                LocalDate sent = feed.lastClose();
                if (simulated(sent).lastClose().isAfter(sent)) {
                    feed = simulated(sent.plusDays(1));
                    send(feed, publisher, cluster);
                }
            }
        }
    }

    /** The start and the seed are fixed, so that sending it again sends duplicates and not corrections. */
    private Feed simulated(LocalDate from) {
        LocalDate yesterday = LocalDate.now(ZoneOffset.UTC).minusDays(1);
        Panel panel =
                Panel.simulated(SIMULATED_INSTRUMENTS, SIMULATION_START, yesterday.plusWeeks(1), market.hashCode());
        return new Feed(market, panel, from, files.to.isBefore(yesterday) ? files.to : yesterday);
    }

    private void send(Feed feed, FeedPublisher publisher, Cluster cluster) throws InterruptedException {
        List<LocalDate> dates = feed.dates();
        try (ProgressDisplay progress = progress("Sending")) {
            for (int day = 0; day < dates.size(); day++) {
                feed.events().send(day, feed.to(publisher));
                progress.report(day + 1L, dates.size());
                Thread.sleep(pauseMs);
            }
            publisher.flush();
        }
        remark("Sent " + Phrases.count(dates.size(), simulate ? "simulated day" : "day") + " of " + market + ", "
                + dates.get(0) + " to " + dates.get(dates.size() - 1) + ", to " + cluster.name(Topic.RETURNS) + ".");
    }
}
