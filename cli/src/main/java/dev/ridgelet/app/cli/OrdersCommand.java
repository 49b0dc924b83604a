package dev.ridgelet.app.cli;

import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.EventReader;
import dev.ridgelet.app.kafka.ReportReader;
import dev.ridgelet.app.orders.BookFiles;
import dev.ridgelet.app.orders.Check;
import dev.ridgelet.app.orders.OrderDesk;
import dev.ridgelet.app.orders.OrderFolder;
import dev.ridgelet.app.orders.OrderFormat;
import dev.ridgelet.app.orders.PortfolioNews;
import dev.ridgelet.app.orders.Terms;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Turn a portfolio's latest committed weights into checked orders in whole lots, once.")
final class OrdersCommand extends Subcommand {
    private static final int POLLS_BETWEEN_TRIES = 10;

    @Option(names = "--portfolio", required = true, paramLabel = "NAME", description = "The portfolio to trade.")
    private String portfolio = "";

    @Option(
            names = "--holdings",
            paramLabel = "FILE",
            description =
                    "Columns instrument and quantity, or a broker's export. Default: with book: reported, the latest report.")
    private Optional<Path> holdings = Optional.empty();

    @Option(
            names = "--prices",
            paramLabel = "FILE",
            description =
                    "Columns instrument and price, in the book's currency, and optionally lot_size and date. They go before any in the holdings.")
    private Optional<Path> prices = Optional.empty();

    @Option(
            names = "--lot-sizes",
            paramLabel = "FILE",
            description = "Columns instrument and lot_size. Default: those in --prices, or else 1.")
    private Optional<Path> lotSizes = Optional.empty();

    @Option(
            names = "--book-value",
            paramLabel = "VALUE",
            description =
                    "The book's net value: a number, or a file with the columns portfolio and book_value. Default: the holdings plus the cash.")
    private Optional<String> bookValue = Optional.empty();

    @Option(
            names = "--cash",
            paramLabel = "N",
            description =
                    "With the proceeds of shorts; negative if borrowed. Default: what the holdings say, or else what they leave of --book-value.")
    private Optional<BigDecimal> cash = Optional.empty();

    @Option(
            names = "--cash-buffer",
            paramLabel = "SHARE",
            description = "Keep this share of the book in cash, for costs and moves in price: 0.01 is 1%%. Default: 0.")
    private double cashBuffer;

    @Option(names = "--min-order", paramLabel = "VALUE", description = "Skip orders worth less than this. Default: 0.")
    private BigDecimal smallestOrder = BigDecimal.ZERO;

    @Option(
            names = "--max-age-days",
            paramLabel = "N",
            description = "Weights older than this are taken for a backfill, and not traded. Default: 7.")
    private int maxAgeDays = 7;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Gets a file for each rebalance, and the record of what was ordered. Default: orders.")
    private Path out = Path.of("orders");

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "ridgelet, ibkr (a BasketTrader file) or alpaca (JSON lines). Default: ridgelet.")
    private OrderFormat format = OrderFormat.RIDGELET;

    @Option(
            names = "--currency",
            paramLabel = "CODE",
            description = "The book's currency, for the ibkr format. Default: USD.")
    private String currency = "USD";

    @Option(
            names = "--accept",
            paramLabel = "CHECK",
            split = ",",
            description = "Go on although this check fails, and record that. A failed check gives its name.")
    private List<String> accepted = new ArrayList<>();

    @Option(
            names = "--remainder",
            description =
                    "Order what is left after partial fills or new cash, under new ids. Cancel any open orders first.")
    private boolean remainder;

    @Option(names = "--follow", description = "Keep running, and read the files afresh at each new rebalance.")
    private boolean follow;

    @Option(names = "--dry-run", description = "Print the orders, and neither write nor record them.")
    private boolean dryRun;

    @Mixin
    private ClusterOptions kafka = new ClusterOptions();

    @Mixin
    private SpellingOptions spelling = new SpellingOptions();

    @Override
    void run() throws IOException {
        Terms terms = terms();
        Cluster cluster = kafka.cluster();
        // A service of the first release has no answers, and no restrictions either.
        Set<Topic> topics = cluster.partitions(cluster.name(Topic.ANSWERS)).isPresent() || follow
                ? Set.of(Topic.WEIGHTS, Topic.NOTICES, Topic.ANSWERS)
                : Set.of(Topic.WEIGHTS, Topic.NOTICES);
        PortfolioNews news = new PortfolioNews(portfolio);
        BookFiles files = new BookFiles(
                holdings,
                prices,
                lotSizes,
                bookValue,
                cash,
                spelling.with(Optional.empty(), Optional.empty()),
                new ReportReader(cluster));
        OrderDesk desk = new OrderDesk(news, files, terms, out, Clock.systemUTC(), this::remark);
        try (EventReader reader = new EventReader(cluster, topics, true)) {
            catchUp(reader, news);
            if (dryRun) {
                out().print(desk.preview(remainder));
                out().flush();
            } else if (follow) {
                follow(reader, news, desk);
            } else {
                news.requiredWeights();
                try (OrderFolder folder = folder()) {
                    (remainder ? desk.remainder(folder) : desk.once(folder)).ifPresent(this::print);
                }
            }
        }
    }

    private Terms terms() {
        Main.checked(() -> Bounds.checkedId("--portfolio", portfolio));
        requireWithin("--max-age-days", maxAgeDays, 0, 1_000_000);
        if (follow && (dryRun || remainder || cash.isPresent())) {
            throw new BadInputException(
                    (dryRun ? "--dry-run" : remainder ? "--remainder" : "--cash") + " cannot be used with --follow");
        }
        if (!(cashBuffer >= 0 && cashBuffer < 1)) {
            throw new BadInputException(
                    "--cash-buffer must be a share of the book, from 0 to below 1; found " + cashBuffer);
        }
        if (!currency.matches("[A-Z]{3}")) {
            throw new BadInputException(
                    "--currency must be a code such as EUR; found " + BadInputException.quote(currency));
        }
        return new Terms(
                smallestOrder,
                cashBuffer,
                format,
                currency,
                accepted.stream().map(Check::named).collect(Collectors.toSet()),
                maxAgeDays);
    }

    /** Reads until the latest weights stay the same, so that it has every notice that came with them. */
    private static void catchUp(EventReader reader, PortfolioNews news) {
        Optional<TargetWeights> known;
        do {
            known = news.latest();
            reader.drainStamped(news);
        } while (!news.latest().equals(known));
    }

    private void follow(EventReader reader, PortfolioNews news, OrderDesk desk) throws IOException {
        try (OrderFolder folder = folder()) {
            Signals.stopIsSuccess();
            while (true) {
                desk.follow(folder).ifPresent(this::print);
                Optional<TargetWeights> known = news.latest();
                for (int k = 0; k < POLLS_BETWEEN_TRIES && news.latest().equals(known); k++) {
                    reader.pollStamped(news);
                }
                if (!news.latest().equals(known)) {
                    catchUp(reader, news);
                }
            }
        }
    }

    private OrderFolder folder() {
        prepare(out);
        return new OrderFolder(out, portfolio);
    }

    private void print(Path file) {
        out().println(file);
        out().flush();
    }
}
