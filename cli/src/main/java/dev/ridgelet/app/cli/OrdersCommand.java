package dev.ridgelet.app.cli;

import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.kafka.Cluster;
import dev.ridgelet.app.kafka.EventReader;
import dev.ridgelet.app.orders.Book;
import dev.ridgelet.app.orders.BookFiles;
import dev.ridgelet.app.orders.Order;
import dev.ridgelet.app.orders.OrderFolder;
import dev.ridgelet.app.orders.PortfolioNews;
import dev.ridgelet.app.orders.TradingPolicy;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Turn a portfolio's latest committed weights into whole-lot orders, once.")
final class OrdersCommand extends Subcommand {

    @Option(names = "--portfolio", required = true, paramLabel = "NAME", description = "The portfolio to trade.")
    private String portfolio = "";

    @Option(
            names = "--holdings",
            required = true,
            paramLabel = "FILE",
            description = "Columns instrument and quantity; shorts are negative.")
    private Path holdings = Path.of("");

    @Option(
            names = "--prices",
            required = true,
            paramLabel = "FILE",
            description = "Columns instrument and price, in the book's currency, and optionally lot_size.")
    private Path prices = Path.of("");

    @Option(
            names = "--lot-sizes",
            paramLabel = "FILE",
            description = "Columns instrument and lot_size. Default: those in --prices, or else 1.")
    private Optional<Path> lotSizes = Optional.empty();

    @Option(
            names = "--book-value",
            required = true,
            paramLabel = "VALUE",
            description = "The book's net value: a number, or a file with the columns portfolio and book_value.")
    private String bookValue = "";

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
        Main.checked(() -> Bounds.checkedId("--portfolio", portfolio));
        requireWithin("--max-age-days", maxAgeDays, 0, 1_000_000);
        if (dryRun && follow) {
            throw new BadInputException("--dry-run cannot be used with --follow");
        }
        Cluster cluster = kafka.cluster();
        // A service of the first release has no answers, and no restrictions either.
        Set<Topic> topics = cluster.partitions(cluster.name(Topic.ANSWERS)).isPresent() || follow
                ? Set.of(Topic.WEIGHTS, Topic.ANSWERS)
                : Set.of(Topic.WEIGHTS);
        PortfolioNews news = new PortfolioNews(portfolio);
        try (EventReader reader = new EventReader(cluster, topics, true)) {
            reader.drain(event -> news.accept(event.avro()));
            if (follow) {
                follow(reader, news);
            } else if (dryRun) {
                preview(news);
            } else {
                once(news);
            }
        }
    }

    private OrderFolder folder() {
        prepare(out);
        return new OrderFolder(out, portfolio);
    }

    private void preview(PortfolioNews news) throws IOException {
        TargetWeights weights = news.requiredWeights();
        List<Order> orders = orders(news);
        CsvOutput csv = new CsvOutput(out());
        Order.write(portfolio, weights.getAsOf(), orders, csv);
        csv.flush();
        remark("Would write " + summary(weights, orders));
    }

    private void once(PortfolioNews news) throws IOException {
        TargetWeights weights = news.requiredWeights();
        try (OrderFolder folder = folder()) {
            TradingPolicy.Verdict verdict = policy(news, folder).once(weights);
            verdict.remark().ifPresent(this::remark);
            if (verdict.action() == TradingPolicy.Action.ORDER) {
                order(news, folder);
            }
        }
    }

    private void follow(EventReader reader, PortfolioNews news) throws IOException {
        try (OrderFolder folder = folder()) {
            Signals.stopIsSuccess();
            TradingPolicy policy = policy(news, folder);
            Optional<TargetWeights> handled = Optional.empty();
            String lastRemark = "";
            for (; ; reader.poll(event -> news.accept(event.avro()))) {
                if (news.latest().equals(handled)) {
                    continue;
                }
                // Newer weights may be just behind these.
                reader.drain(event -> news.accept(event.avro()));
                TradingPolicy.Verdict verdict = policy.following(news.requiredWeights());
                if (verdict.remark().isPresent() && !verdict.remark().get().equals(lastRemark)) {
                    lastRemark = verdict.remark().get();
                    remark(lastRemark);
                }
                if (verdict.action() == TradingPolicy.Action.ORDER) {
                    order(news, folder);
                }
                if (verdict.action() != TradingPolicy.Action.WAIT) {
                    handled = news.latest();
                }
            }
        }
    }

    private TradingPolicy policy(PortfolioNews news, OrderFolder folder) {
        return new TradingPolicy(news, folder, holdings, maxAgeDays, Clock.systemUTC());
    }

    private void order(PortfolioNews news, OrderFolder folder) throws IOException {
        TargetWeights weights = news.requiredWeights();
        List<Order> orders = orders(news);
        Path file = folder.write(weights, orders);
        remark("Wrote " + summary(weights, orders));
        out().println(file);
        out().flush();
    }

    private List<Order> orders(PortfolioNews news) {
        List<String> newer = news.restrictionsSince(news.requiredWeights());
        if (!newer.isEmpty()) {
            remark(
                    "Warning: the weights were made without these restrictions: " + Phrases.list(newer)
                            + ". The orders obey them, so purchases and sales may not balance. To mend that, run 'ridgelet rebalance' first.");
        }
        return book().ordersFor(news.requiredWeights(), news.restrictions());
    }

    private static String summary(TargetWeights weights, List<Order> orders) {
        double worth = orders.stream()
                .mapToDouble(order -> order.value().doubleValue())
                .sum();
        return Phrases.count(orders.size(), "order") + " for " + weights.getRebalanceId() + ", worth "
                + Figures.format("%,.0f", worth) + " in all.";
    }

    private Book book() {
        return new BookFiles(
                        holdings,
                        prices,
                        lotSizes,
                        bookValue,
                        smallestOrder,
                        spelling.with(Optional.empty(), Optional.empty()))
                .read(portfolio, warning -> remark("Warning: " + warning + "."));
    }
}
