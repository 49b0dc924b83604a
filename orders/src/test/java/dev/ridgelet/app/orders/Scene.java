package dev.ridgelet.app.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.events.BookAction;
import dev.ridgelet.events.BookLimit;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.events.BookPrice;
import dev.ridgelet.events.BookProblem;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.events.BookWeight;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReportedPosition;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.limits.Limit;
import dev.ridgelet.portfolio.internal.limits.Rule;
import dev.ridgelet.serde.EventSerializer;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A portfolio p with its published book and its files, as a test sets them up. In a file's text, ~ stands for a line break. */
final class Scene {
    static final LocalDate DAY = LocalDate.of(2024, 3, 28);
    static final Instant NOW = Instant.parse("2024-04-01T12:00:00Z");

    static {
        // As in any program that has read an event, Avro then trusts their classes.
        new EventSerializer<>().serialize("", new MarketClose("US", DAY, null));
    }

    final Path folder;
    final List<String> remarks = new ArrayList<>();
    final Map<String, String> settings = new HashMap<>();
    final Set<Check> accepted = EnumSet.noneOf(Check.class);
    final Map<String, String> restrictions = new HashMap<>();

    /** The feed's. */
    final Map<String, Double> closes = new HashMap<>();

    /** By market. */
    final Map<String, String> currencies = new HashMap<>();

    final List<BookProblem> errors = new ArrayList<>();
    final List<BookAction> actions = new ArrayList<>();

    /** For the fields that follow from nothing else here. */
    final PortfolioBook.Builder book = PortfolioBook.newBuilder()
            .setPortfolio("p")
            .setPublishedAt(NOW)
            .setReserve(0)
            .setCashBuffer(0)
            .setMinOrder(0)
            .setVolatility(0)
            .setPaused(false)
            .setProblems(List.of());

    String holdings = "instrument,quantity";
    String prices;
    String lotSizes;
    String bookValue = "100000";
    String cash;
    String currency;
    LocalDate tradeDate;
    double smallestOrder;
    double cashBuffer;
    OrderFormat format = OrderFormat.RIDGELET;
    private String label;
    private String startedFrom;
    private List<TargetPosition> positions = List.of();
    private Map<String, ReportedPosition> reported = Map.of();

    Scene(Path folder) {
        this.folder = folder;
    }

    static TargetPosition position(String instrument, double weight, double previous) {
        return new TargetPosition(instrument, "US", weight, previous, weight - previous);
    }

    static BookTarget target(String label) {
        return new BookTarget(
                "p/" + label,
                LocalDate.parse(label.substring(0, 10)),
                label.length() > 10 ? List.of("p/" + label.substring(0, 10)) : List.of(),
                null,
                null,
                List.of());
    }

    Scene weights(String label, TargetPosition... positions) {
        this.label = label;
        this.positions = List.of(positions);
        startedFrom = book.getReportId();
        errors.clear();
        return this;
    }

    Scene weights(TargetPosition... positions) {
        return weights(DAY.toString(), positions);
    }

    Scene restrict(String instrument, String rule) {
        restrictions.put(instrument, rule);
        return this;
    }

    Scene report(String date, double held, ReportedPosition... stakes) {
        book.setReportId(date + "@0:0").setReportDate(LocalDate.parse(date)).setCash(held);
        reported = Stream.of(stakes).collect(Collectors.toMap(ReportedPosition::getInstrument, stake -> stake));
        return this;
    }

    /** As the service would publish it. The weights of 28 March trade on 1 April, and any others on the next day. */
    PortfolioBook event() {
        BookTarget target = BookTarget.newBuilder(target(label))
                .setReportId(startedFrom)
                .setProblems(errors)
                .build();
        LocalDate date = target.getAsOf();
        Map<Instrument, TargetPosition> named = new LinkedHashMap<>();
        positions.forEach(
                position -> named.put(new Instrument(position.getMarket(), position.getInstrument()), position));
        Stream.concat(reported.keySet().stream(), restrictions.keySet().stream())
                .forEach(name -> named.putIfAbsent(new Instrument("US", name), null));
        List<Instrument> instruments = List.copyOf(named.keySet());
        List<Rule> rules = Limit.published(
                settings,
                instruments,
                i -> Optional.ofNullable(named.get(instruments.get(i)))
                        .map(TargetPosition::getSector)
                        .orElse(null));
        List<BookLine> lines = new ArrayList<>();
        named.forEach((instrument, position) -> {
            Range range = rules.stream()
                    .filter(rule ->
                            rule.kind() == Rule.Kind.WEIGHT && rule.members().contains(lines.size()))
                    .map(Rule::range)
                    .reduce(Range.OPEN, Range::within);
            BookLine.Builder line = BookLine.newBuilder()
                    .setInstrument(instrument.name())
                    .setMarket(instrument.market())
                    .setQuantity(0)
                    .setCurrency(currencies.get(instrument.market()))
                    .setSuspect(false)
                    .setRestriction(restrictions.get(instrument.name()))
                    .setMinWeight(finite(range.min()))
                    .setMaxWeight(finite(range.max()));
            Optional.ofNullable(reported.get(instrument.name()))
                    .ifPresent(stake -> line.setQuantity(stake.getQuantity())
                            .setPrice(new BookPrice(stake.getPrice(), book.getReportDate(), "REPORT")));
            Optional.ofNullable(closes.get(instrument.name()))
                    .ifPresent(close -> line.setPrice(new BookPrice(close, date, "CLOSE")));
            BookWeight weight = position == null
                    ? null
                    : new BookWeight(
                            position.getWeight(),
                            position.getWeight(),
                            position.getTrade(),
                            position.getPreviousWeight(),
                            position.getExclusion());
            lines.add(line.setTarget(weight).build());
        });
        List<BookLimit> limits = rules.stream()
                .filter(rule -> rule.kind() != Rule.Kind.WEIGHT)
                .map(rule -> new BookLimit(
                        rule.name(),
                        rule.kind().name(),
                        finite(rule.range().min()),
                        finite(rule.range().max()),
                        rule.kind() == Rule.Kind.NET ? rule.members() : null,
                        rule.values()))
                .toList();
        return book.setDate(date)
                .setTradeDate(date.plusDays(date.equals(DAY) ? 4 : 1))
                .setTarget(target)
                .setLines(lines)
                .setLimits(limits)
                .setActions(actions)
                .build();
    }

    private static Double finite(double bound) {
        return Double.isFinite(bound) ? bound : null;
    }

    /** A file is written only if its text has changed, and then counts as newer than any orders. */
    private Optional<Path> file(String name, String text) throws IOException {
        Path file = folder.resolve(name + ".csv");
        if (text != null && !(Files.exists(file) && Files.readString(file).equals(text.replace('~', '\n') + "\n"))) {
            Files.setLastModifiedTime(
                    Files.writeString(file, text.replace('~', '\n') + "\n"),
                    FileTime.from(Instant.now().plusMillis(20)));
        }
        return Optional.ofNullable(text).map(any -> file);
    }

    BookFiles files() throws IOException {
        return new BookFiles(
                file("holdings", holdings),
                file("prices", prices),
                file("lots", lotSizes),
                Optional.ofNullable(bookValue),
                Optional.ofNullable(cash).map(Double::valueOf).map(Cash::of),
                Optional.ofNullable(currency),
                Optional.ofNullable(tradeDate),
                ReadOptions.DETECT,
                id -> new Positions("p", DAY, 50_000.0, List.of(), ""));
    }

    Terms terms() {
        return new Terms(
                Optional.of(BigDecimal.valueOf(smallestOrder)).filter(any -> smallestOrder > 0),
                Optional.of(cashBuffer).filter(any -> cashBuffer > 0),
                format,
                accepted,
                400);
    }

    OrderDesk desk() throws IOException {
        remarks.clear();
        return new OrderDesk("p", files(), terms(), out(), Clock.fixed(NOW, ZoneOffset.UTC), remarks::add);
    }

    Path out() {
        return folder.resolve("orders");
    }

    /** Without any checks. */
    Plan plan() throws IOException {
        return new Plan(files().read(event(), false, remarks::add), terms(), Optional.empty());
    }

    List<Order> orders() throws IOException {
        return plan().orders(Batch.firstOf(target(label)));
    }

    Optional<Path> once() throws IOException {
        try (OrderFolder orders = new OrderFolder(out(), "p")) {
            return desk().once(event(), orders);
        }
    }

    Optional<Path> remainder() throws IOException {
        try (OrderFolder orders = new OrderFolder(out(), "p")) {
            return desk().remainder(event(), orders);
        }
    }

    String preview(boolean remainder) throws IOException {
        return desk().preview(event(), remainder);
    }

    String said() {
        return String.join("\n", remarks);
    }

    /** The names of the checks that a preview fails. */
    List<String> failed(boolean remainder) throws IOException {
        try {
            preview(remainder);
        } catch (BadInputException e) {
            assertThat(e).hasMessageContaining("a check has failed");
        }
        return remarks.stream()
                .filter(line -> line.startsWith("Failed "))
                .map(line -> line.split("[ :]", -1)[1])
                .toList();
    }

    /** Such as "sell 100 A, buy 5 B", from Ridgelet's own format. */
    static String brief(String csv) {
        return csv.lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .map(cells -> cells[5] + " " + cells[6] + " " + cells[4])
                .collect(Collectors.joining(", "));
    }
}
