package dev.ridgelet.app.cli;

import dev.ridgelet.app.BadInputException;
import dev.ridgelet.app.files.InstrumentList;
import dev.ridgelet.app.files.ReadOptions;
import dev.ridgelet.app.files.Source;
import dev.ridgelet.app.kafka.EventReader;
import dev.ridgelet.app.kafka.Topic;
import dev.ridgelet.app.orders.Book;
import dev.ridgelet.app.orders.Order;
import dev.ridgelet.app.orders.OrderFolder;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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

    @Mixin
    private ClusterOptions kafka = new ClusterOptions();

    @Mixin
    private SpellingOptions spelling = new SpellingOptions();

    private Optional<TargetWeights> latest = Optional.empty();

    @Override
    void run() throws IOException {
        Main.checked(() -> Bounds.checkedId("--portfolio", portfolio));
        requireWithin("--max-age-days", maxAgeDays, 0, 1_000_000);
        prepare(out);
        try (OrderFolder folder = new OrderFolder(out, portfolio);
                EventReader reader = new EventReader(kafka.cluster(), Set.of(Topic.WEIGHTS), true)) {
            reader.drain(this::consider);
            if (follow) {
                Signals.stopIsSuccess();
                follow(reader, folder);
            } else {
                TargetWeights weights = latest.orElseThrow(
                        () -> new BadInputException("no weights have been published for the portfolio " + portfolio));
                if (!order(weights, folder)) {
                    throw new BadInputException(tooOld(weights));
                }
            }
        }
    }

    private void follow(EventReader reader, OrderFolder folder) throws IOException {
        Optional<TargetWeights> handled = Optional.empty();
        while (true) {
            if (!latest.map(TargetWeights::getAsOf).equals(handled.map(TargetWeights::getAsOf))) {
                // Newer weights may be just behind these.
                reader.drain(this::consider);
                handled = latest;
                if (!order(handled.orElseThrow(), folder)) {
                    remark("Passed over: " + tooOld(handled.orElseThrow()) + ".");
                }
            }
            reader.poll(this::consider);
        }
    }

    private void consider(SpecificRecord event) {
        if (event instanceof TargetWeights weights
                && weights.getPortfolio().equals(portfolio)
                && latest.filter(known -> !known.getAsOf().isBefore(weights.getAsOf()))
                        .isEmpty()) {
            latest = Optional.of(weights);
        }
    }

    /** False if the weights are too old to trade. */
    private boolean order(TargetWeights weights, OrderFolder folder) throws IOException {
        Optional<LocalDate> ordered = folder.lastOrdered().filter(last -> !last.isBefore(weights.getAsOf()));
        if (ordered.isPresent()) {
            remark("Nothing new: the orders as of " + ordered.get() + " have been written already.");
            return true;
        }
        if (weights.getAsOf().plusDays(maxAgeDays).isBefore(LocalDate.now(ZoneOffset.UTC))) {
            return false;
        }
        List<Order> orders = book().ordersFor(weights);
        Path file = folder.write(weights.getAsOf(), orders);
        remark("Wrote " + Phrases.count(orders.size(), "order") + " for " + weights.getRebalanceId() + ".");
        out().println(file);
        out().flush();
        return true;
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
