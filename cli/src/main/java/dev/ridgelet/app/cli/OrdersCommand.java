package dev.ridgelet.app.cli;

import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.app.kafka.EventReader;
import dev.ridgelet.app.orders.Book;
import dev.ridgelet.app.orders.Order;
import dev.ridgelet.app.orders.OrderFolder;
import dev.ridgelet.app.report.Figures;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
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

    private final Set<String> published = new TreeSet<>();
    private Optional<TargetWeights> latest = Optional.empty();

    @Override
    void run() throws IOException {
        Main.checked(() -> Bounds.checkedId("--portfolio", portfolio));
        requireWithin("--max-age-days", maxAgeDays, 0, 1_000_000);
        if (dryRun && follow) {
            throw new BadInputException("--dry-run cannot be used with --follow");
        }
        try (EventReader reader = new EventReader(kafka.cluster(), Set.of(Topic.WEIGHTS), true)) {
            reader.drain(this::consider);
            if (follow) {
                follow(reader);
            } else if (dryRun) {
                preview(required());
            } else {
                once(required());
            }
        }
    }

    private TargetWeights required() {
        return latest.orElseThrow(() -> new BadInputException("no weights have been published for the portfolio "
                + portfolio + (published.isEmpty() ? "" : ". There are weights for " + Phrases.list(published))));
    }

    private OrderFolder folder() {
        prepare(out);
        return new OrderFolder(out, portfolio);
    }

    private void preview(TargetWeights weights) throws IOException {
        List<Order> orders = book().ordersFor(weights);
        CsvOutput csv = new CsvOutput(out());
        Order.write(portfolio, weights.getAsOf(), orders, csv);
        csv.flush();
        remark("Would write " + summary(weights, orders));
    }

    private void once(TargetWeights weights) throws IOException {
        try (OrderFolder folder = folder()) {
            if (folder.isOrdered(weights.getAsOf())) {
                remark(nothingNew(weights));
                return;
            }
            if (isTooOld(weights)) {
                throw new BadInputException(tooOld(weights));
            }
            if (folder.hasOrderedSince(holdings)) {
                remark("Warning: " + unchanged() + ". If those were filled, these repeat them.");
            }
            order(weights, folder);
        }
    }

    /** Rebalances can come seconds apart in a catch-up. From the same holdings, each would order the whole trade again. */
    private void follow(EventReader reader) throws IOException {
        try (OrderFolder folder = folder()) {
            Signals.stopIsSuccess();
            LocalDate handled = LocalDate.MIN;
            LocalDate announced = LocalDate.MIN;
            for (; ; reader.poll(this::consider)) {
                if (latest.isEmpty() || latest.get().getAsOf().equals(handled)) {
                    continue;
                }
                // Newer weights may be just behind these.
                reader.drain(this::consider);
                TargetWeights weights = required();
                boolean ordered = folder.isOrdered(weights.getAsOf());
                if (ordered || isTooOld(weights)) {
                    remark(ordered ? nothingNew(weights) : "Passed over: " + tooOld(weights) + ".");
                    handled = weights.getAsOf();
                } else if (folder.hasOrderedSince(holdings)) {
                    if (!announced.equals(weights.getAsOf())) {
                        remark("Waiting with " + weights.getRebalanceId() + ": " + unchanged()
                                + ". Update it, or touch it if it is right.");
                        announced = weights.getAsOf();
                    }
                } else if (hasSettled(holdings)) {
                    order(weights, folder);
                    handled = weights.getAsOf();
                }
            }
        }
    }

    /** A file that changed within the last second may be half written. */
    private static boolean hasSettled(Path file) throws IOException {
        return !Files.isRegularFile(file)
                || Duration.between(Files.getLastModifiedTime(file).toInstant(), Instant.now())
                                .abs()
                                .toSeconds()
                        >= 1;
    }

    private void consider(SpecificRecord event) {
        if (event instanceof TargetWeights weights) {
            published.add(weights.getPortfolio());
            if (weights.getPortfolio().equals(portfolio)
                    && latest.filter(known -> !known.getAsOf().isBefore(weights.getAsOf()))
                            .isEmpty()) {
                latest = Optional.of(weights);
            }
        }
    }

    private boolean isTooOld(TargetWeights weights) {
        return weights.getAsOf().plusDays(maxAgeDays).isBefore(LocalDate.now(ZoneOffset.UTC));
    }

    private static String nothingNew(TargetWeights weights) {
        return "Nothing new: the orders as of " + weights.getAsOf() + " have been written already.";
    }

    private void order(TargetWeights weights, OrderFolder folder) throws IOException {
        List<Order> orders = book().ordersFor(weights);
        Path file = folder.write(weights.getAsOf(), orders);
        remark("Wrote " + summary(weights, orders));
        out().println(file);
        out().flush();
    }

    private static String summary(TargetWeights weights, List<Order> orders) {
        double worth = orders.stream()
                .mapToDouble(order -> order.value().doubleValue())
                .sum();
        return Phrases.count(orders.size(), "order") + " for " + weights.getRebalanceId() + ", worth "
                + Figures.format("%,.0f", worth) + " in all.";
    }

    private String unchanged() {
        return holdings + " has not changed since the last orders";
    }

    private String tooOld(TargetWeights weights) {
        return "the latest weights of " + portfolio + " are as of " + weights.getAsOf() + ", over "
                + Phrases.count(maxAgeDays, "day")
                + " ago, so a backfill may still be running. To trade them anyway, raise --max-age-days";
    }

    private Book book() {
        ReadOptions options = spelling.with(Optional.empty(), Optional.empty());
        Consumer<String> warnings = warning -> remark("Warning: " + warning + ".");
        BiFunction<Path, InstrumentList.Column, InstrumentList> read = (path, column) -> {
            try (Source source = Source.of(path)) {
                return InstrumentList.read(source, options, column, warnings);
            }
        };
        if (bookValue.matches("[\\d,._' ]*\\d[,_' ]\\d[\\d,._' ]*") && !Files.exists(Path.of(bookValue))) {
            throw new BadInputException(
                    "--book-value takes a number without separators, such as 25000000; found " + bookValue);
        }
        BigDecimal value = bookValue.matches("[+-]?[\\d.]+([eE]\\d{1,2})?")
                ? Main.checked(() -> new BigDecimal(bookValue))
                : read.apply(Path.of(bookValue), InstrumentList.Column.BOOK_VALUE)
                        .number("", portfolio)
                        .orElseThrow(() -> new BadInputException(
                                bookValue + ": there is no book_value for the portfolio " + portfolio));
        if (value.signum() <= 0) {
            throw new BadInputException("--book-value must be positive; found " + value.toPlainString());
        }
        try (Source priced = Source.of(prices)) {
            return new Book(
                    read.apply(holdings, InstrumentList.Column.QUANTITY),
                    InstrumentList.read(priced, options, InstrumentList.Column.PRICE, warnings),
                    lotSizes.map(path -> read.apply(path, InstrumentList.Column.LOT_SIZE))
                            .or(() -> InstrumentList.readIfPresent(
                                    priced, options, InstrumentList.Column.LOT_SIZE, ignored -> {})),
                    value,
                    smallestOrder);
        }
    }
}
