package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.orders.BookFiles;
import dev.ridgelet.app.orders.Check;
import dev.ridgelet.app.orders.OrderDesk;
import dev.ridgelet.app.orders.OrderFolder;
import dev.ridgelet.app.orders.OrderFormat;
import dev.ridgelet.app.orders.Terms;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.InstrumentFacts;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random month ends, from the feed to the fills. Everything that can happen around one does, often on the same day. */
class MonthEndPropertiesTest {
    private static final int MONTH_ENDS = Integer.getInteger("ridgelet.books", 150);
    private static final double MAX_WEIGHT = 0.2;
    private static final double MAX_GROSS = 1.4;
    private static final LocalDate END = date("2024-02-29");
    private static final List<LocalDate> DAYS = date("2024-02-07")
            .datesUntil(date("2024-03-09"))
            .filter(day -> day.getDayOfWeek().getValue() <= 5)
            .toList();

    @Test
    void ordersReachTheTargetWithinCashAndLimitsAndTheValueIsTheLedgers(@TempDir Path folder) throws IOException {
        int orders = 0;
        for (int seed = 0; seed < MONTH_ENDS; seed++) {
            MonthEnd month = new MonthEnd(seed, folder.resolve("orders" + seed));
            try {
                month.run();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed + ", after " + String.join("\n", month.story), e);
            }
            orders += month.ordered.size();
        }
        assertThat(orders).isGreaterThan(10 * MONTH_ENDS);
    }

    private static final class MonthEnd {
        final List<String> story = new ArrayList<>();
        final Set<String> ordered = new HashSet<>();
        private final Random random;
        private final Path out;
        private final Exchange exchange;
        private final boolean asPrices;
        private final boolean hasCurrencies;
        private final boolean isLongOnly;
        private final boolean needsApproval;
        private final double buffer;
        private final double minOrder;
        private final OrderFormat format;
        private final Rig rig;
        private final Map<Integer, String> restrictions = new HashMap<>();

        /** The ledger's value and flow at each close. */
        private final NavigableMap<LocalDate, double[]> closes = new TreeMap<>();

        /** The two sides of the day's spin-off, which have no price until its close. */
        private final Set<Integer> unpriced = new HashSet<>();

        /** The instruments whose last orders had any fill. */
        private final Set<Integer> filled = new HashSet<>();

        private double reserve;
        private boolean hasOrdered;

        MonthEnd(int seed, Path out) {
            this.out = out;
            random = new Random(new Random(seed).nextLong());
            hasCurrencies = random.nextBoolean();
            exchange = new Exchange(14, hasCurrencies, random);
            asPrices = random.nextInt(3) > 0;
            isLongOnly = random.nextBoolean();
            needsApproval = random.nextInt(4) == 0;
            buffer = random.nextInt(3) == 0 ? 0.003 : 0;
            minOrder = random.nextInt(3) == 0 ? 5000 : 0;
            format = !hasCurrencies && random.nextInt(3) == 0 ? OrderFormat.ALPACA : OrderFormat.RIDGELET;
            String yaml = "portfolios: {us: {markets: [US], window: 12, book: reported, max-weight: " + MAX_WEIGHT
                    + (isLongOnly ? ", long-only: true" : ", max-gross: " + MAX_GROSS)
                    + List.of("", ", estimator: equal-weight", ", estimator: adaptive-factor, trade-hurdle: 0.5")
                            .get(random.nextInt(3))
                    + ", cash-buffer: " + buffer + ", min-order: " + minOrder
                    + (needsApproval ? ", approval: required" : "") + (hasCurrencies ? ", currency: USD" : "") + "}}";
            story.add(yaml + (asPrices ? " on prices" : " on returns") + " for " + format);
            rig = new Rig(yaml);
            Map<String, Object> lots = new HashMap<>();
            exchange.listed().forEach(i -> lots.put(exchange.names[i], exchange.lots[i]));
            rig.send(List.of(new InstrumentFacts("US", DAYS.get(0), "lot-size", lots, false)));
            if (hasCurrencies) {
                rig.send(List.of(exchange.currencies(DAYS.get(0))));
            }
        }

        private boolean sometimes(String what, double chance) {
            boolean happens = random.nextDouble() < chance;
            if (happens) {
                story.add(what);
            }
            return happens;
        }

        void run() throws IOException {
            for (int t = 0; t + 1 < DAYS.size(); t++) {
                LocalDate day = DAYS.get(t);
                boolean isEventful = day.isAfter(date("2024-02-22"));
                story.add("-- " + day);
                if (isEventful) {
                    operate();
                }
                List<CorporateAction> actions = exchange.open(day.toString(), isEventful ? 0.04 : 0, asPrices);
                unpriced.clear();
                actions.stream()
                        .filter(action -> action.getKind().equals("SPINOFF"))
                        .flatMap(action -> Stream.of(action.getInstrument(), action.getNewName()))
                        .forEach(name -> unpriced.add(exchange.numberOf(name)));
                actions.forEach(action -> story.add(action.toString()));
                // Nobody can trade on an action that has not been sent, but it may come after a close.
                boolean areLate = !day.isAfter(END) && sometimes("the actions are late", 0.25);
                rig.send(areLate ? List.of() : actions);
                if (hasCurrencies && !unpriced.isEmpty()) {
                    rig.send(List.of(exchange.currencies(day)));
                }
                boolean hasTraded = day.isAfter(END) && trade(t + 2 == DAYS.size());
                exchange.close();
                close(
                        day,
                        DAYS.get(t + 1),
                        isEventful,
                        hasTraded,
                        areLate ? actions : List.of(),
                        isEventful && actions.isEmpty());
            }
            checkPerformance();
        }

        private void operate() {
            if (sometimes("a restriction", 0.2)) {
                int i = exchange.listed()
                        .toArray()[random.nextInt((int) exchange.listed().count())];
                restrictions.put(
                        i, List.of("no-trade", "no-buy", "exit").get(random.nextInt(restrictions.size() < 2 ? 3 : 1)));
                story.add(rig.obey("restrict", "instrument", exchange.names[i], "rule", restrictions.get(i))
                        .getMessage());
            }
            if (sometimes("a reserve", 0.1)) {
                reserve = Math.rint(random.nextDouble(0.1) * exchange.value());
                rig.sendCommand(("{'commandId':'r" + story.size()
                                        + "','action':'reserve','issuedBy':'desk','portfolio':'us','amount':" + reserve
                                        + "}")
                                .replace('\'', '"')
                                .getBytes(UTF_8))
                        .output();
            }
            if (sometimes("a restart", 0.1)) {
                rig.restart();
            }
        }

        private void close(
                LocalDate day,
                LocalDate next,
                boolean isEventful,
                boolean hasTraded,
                List<CorporateAction> late,
                boolean isQuiet) {
            double flow = 0;
            if (reserve > 0 && exchange.cash() >= reserve && sometimes("the reserve is paid", 0.5)) {
                flow = -reserve;
                reserve = 0;
            } else if (isEventful && sometimes("a deposit", 0.1)) {
                flow = Math.rint(random.nextDouble(0.1) * exchange.value());
            }
            exchange.cash[0] += flow;
            boolean reports = hasTraded
                    || flow != 0
                    || day.equals(date("2024-02-22"))
                    || (isEventful && sometimes("a report", 0.3));
            boolean isEarly = reports && late.isEmpty() && sometimes("the report is before the close", 0.5);
            if (isEarly) {
                report(day, flow);
            }
            boolean isWrong = isEventful && sometimes("a wrong number", 0.2);
            List<SpecificRecord> rates = hasCurrencies
                    ? List.of(exchange.rates(day, isWrong ? 1.05 : 1), new MarketClose("FX", day, next))
                    : List.of();
            rig.send(sometimes("any rates come first", 0.5) ? rates : List.of())
                    .send(List.of(
                            exchange.day(day, asPrices, random.nextInt(exchange.size), isWrong ? 0.8 : 1),
                            new MarketClose("US", day, next)))
                    .output();
            rig.send(rates).output();
            rig.send(hasCurrencies ? List.of(exchange.rates(day, 1)) : List.of());
            rig.send(late).send(List.of(exchange.day(day, asPrices, -1, 1)));
            if (asPrices && isQuiet && sometimes("a split that the price contradicts", 0.2)) {
                rig.send(List.of(Quotes.action(
                        "US",
                        day.toString(),
                        exchange.names[exchange.listed().findFirst().orElseThrow()],
                        "SPLIT",
                        1.5)));
            }
            rig.obey("book");
            if (reports && !isEarly) {
                report(day, flow);
            }
            if (!closes.isEmpty() || reports) {
                closes.put(day, new double[] {exchange.value(), flow});
            }
            if (day.equals(END)) {
                // Weights that were made from what has since been corrected are made again.
                if (isWrong || !late.isEmpty() || (reports && !isEarly)) {
                    report(day, flow);
                    rig.obey("rebalance");
                }
                takeWeights();
            }
        }

        private void report(LocalDate day, double flow) {
            CommandAnswer answer = rig.report(exchange.report(day, flow));
            assertThat(answer.getDone()).as(answer.getMessage()).isTrue();
            assertThat(answer.getMessage())
                    .doesNotContain(
                            "are not the feed's",
                            "are far from",
                            "declared flow",
                            "may have been paid",
                            "no recent returns");
        }

        private void takeWeights() {
            if (needsApproval) {
                rig.obey(
                        "approve",
                        "rebalanceId",
                        rig.output().lastBook().getProposal().getRebalanceId());
            }
            TargetWeights weights = rig.output().lastWeights();
            Arrays.fill(exchange.target, 0);
            for (TargetPosition position : weights.getPositions()) {
                int i = exchange.numberOf(position.getInstrument());
                exchange.target[i] = position.getWeight() / exchange.growth[i];
                assertThat(position.getPreviousWeight())
                        .as("the weight of %s before", position.getInstrument())
                        .isCloseTo(
                                exchange.held[i] * exchange.inDollars(i) / (exchange.value() - reserve), within(1e-9));
            }
        }

        /** Tells whether anything was filled. */
        private boolean trade(boolean fillsAll) throws IOException {
            rig.obey("book");
            PortfolioBook book = rig.output().lastBook();
            assertThat(book.getValue()).isCloseTo(exchange.value(), within(1e-3));
            assertThat(book.getReserve()).isEqualTo(reserve);
            Optional<Path> none = Optional.empty();
            OrderDesk desk = new OrderDesk(
                    "us",
                    new BookFiles(
                            none,
                            none,
                            none,
                            Optional.empty(),
                            Optional.empty(),
                            Optional.empty(),
                            Optional.empty(),
                            ReadOptions.DETECT,
                            id -> null),
                    new Terms(
                            Optional.empty(),
                            Optional.empty(),
                            format,
                            filled.stream().allMatch(i -> exchange.isGone[i]) ? Set.of(Check.UNCHANGED) : Set.of(),
                            99_999),
                    out,
                    Clock.systemUTC(),
                    story::add);
            List<Map.Entry<String, Double>> orders;
            try (OrderFolder folder = new OrderFolder(out, "us")) {
                Optional<Path> file = hasOrdered ? desk.remainder(book, folder) : desk.once(book, folder);
                orders = file.isEmpty() ? List.of() : read(file.get());
                assertThat(desk.once(book, folder)).isEmpty();
            }
            hasOrdered = true;
            story.add(orders.toString());
            check(orders);
            if (!orders.isEmpty()) {
                filled.clear();
            }
            double[] before = exchange.cash.clone();
            for (int k = 0; k < orders.size(); k++) {
                double quantity = orders.get(k).getValue();
                boolean isWhole = fillsAll || k == 0 || random.nextInt(3) > 0;
                double fill = isWhole ? quantity : (double) (long) (quantity * random.nextDouble());
                exchange.trade(orders.get(k).getKey(), fill, buffer / 10);
                if (fill != 0) {
                    filled.add(exchange.numberOf(orders.get(k).getKey()));
                }
            }
            if (orders.isEmpty()) {
                return false;
            }
            settle(orders, before);
            return true;
        }

        /** What the orders say of currencies would leave none of them, if all were filled. The desk may or may not act on it. */
        private void settle(List<Map.Entry<String, Double>> orders, double[] cash) {
            orders.forEach(order -> cash[exchange.units[exchange.numberOf(order.getKey())]] -=
                    order.getValue() * exchange.prices[exchange.numberOf(order.getKey())]);
            String said = story.stream()
                    .filter(line -> line.startsWith("Wrote "))
                    .reduce((earlier, later) -> later)
                    .orElseThrow();
            for (String currency : List.of("JPY", "GBP")) {
                Matcher trade =
                        Pattern.compile("(Buy|Sell) ([\\d,.]+) " + currency).matcher(said);
                double amount = trade.find()
                        ? Double.parseDouble(trade.group(2).replace(",", ""))
                                * (trade.group(1).equals("Buy") ? 1 : -1)
                        : 0;
                assertThat(amount)
                        .as(currency)
                        .isCloseTo(currency.equals("JPY") ? -cash[1] : -cash[2] / 100, within(0.02));
                exchange.change(currency, random.nextBoolean() ? amount : 0);
            }
        }

        private List<Map.Entry<String, Double>> read(Path file) throws IOException {
            List<Map.Entry<String, Double>> orders = new ArrayList<>();
            for (String line : Files.readAllLines(file)) {
                String[] cells = line.split(format == OrderFormat.ALPACA ? "\"" : ",", -1);
                // Where each format has the id, the name, the side and the quantity.
                int[] at = format == OrderFormat.ALPACA ? new int[] {23, 3, 11, 7} : new int[] {0, 4, 5, 6};
                if (!line.startsWith("order_id")) {
                    assertThat(ordered.add(cells[at[0]])).as("a new id").isTrue();
                    orders.add(Map.entry(
                            cells[at[1]],
                            Double.parseDouble(cells[at[3]]) * (cells[at[2]].matches("buy|cover") ? 1 : -1)));
                }
            }
            return orders;
        }

        /** The book, if all the orders were filled at the opening. */
        private void check(List<Map.Entry<String, Double>> orders) {
            double invested = exchange.value() - reserve;
            double[] before = IntStream.range(0, exchange.size)
                    .mapToDouble(i -> exchange.held[i] * exchange.inDollars(i) / invested)
                    .toArray();
            double[] after = before.clone();
            for (Map.Entry<String, Double> order : orders) {
                int i = exchange.numberOf(order.getKey());
                double next = after[i] + order.getValue() * exchange.inDollars(i) / invested;
                if (format == OrderFormat.ALPACA) {
                    assertThat(next * after[i])
                            .as("no order of %s passes through 0", order.getKey())
                            .isGreaterThan(-1e-13);
                } else {
                    assertThat(order.getValue() % exchange.lots[i])
                            .as("whole lots")
                            .isZero();
                }
                after[i] = next;
            }
            double[] goals = goals(before);
            exchange.listed()
                    .forEach(i -> story.add("%s %s: held %.4f, goal %.4f, after %.4f"
                            .formatted(
                                    exchange.names[i],
                                    restrictions.getOrDefault(i, ""),
                                    before[i],
                                    goals[i],
                                    after[i])));
            double lot = exchange.listed()
                            .mapToDouble(i -> exchange.lots[i] * exchange.inDollars(i))
                            .max()
                            .orElseThrow()
                    / invested;
            double tooSmall = minOrder / invested;
            exchange.listed().forEach(i -> {
                String name = exchange.names[i];
                double most = Math.max(MAX_WEIGHT, Math.min(Math.abs(before[i]), Math.abs(goals[i])));
                assertThat(after[i])
                        .as("the weight of %s", name)
                        .isCloseTo(
                                goals[i],
                                within(lot + 2 * tooSmall + buffer + 1e-9 + Math.max(0, gross(goals) - MAX_GROSS)));
                assertThat(Math.abs(after[i]))
                        .as("the limit on %s", name)
                        .isLessThan(Math.max(most, Math.min(Math.abs(before[i]), most + tooSmall + lot)) + 1e-9);
                assertThat(!isLongOnly || after[i] > -1e-12)
                        .as("%s is not short", name)
                        .isTrue();
                String rule = ruleOn(i);
                assertThat(!rule.equals("no-trade") || after[i] == before[i])
                        .as("%s is not traded", name)
                        .isTrue();
                assertThat(!rule.equals("no-buy") || after[i] <= Math.max(0, before[i]) + 1e-12)
                        .as("%s is not bought", name)
                        .isTrue();
            });
            double unsold = exchange.listed()
                    .filter(i -> after[i] == before[i])
                    .mapToDouble(i -> Math.min(tooSmall, Math.max(0, before[i] - goals[i])))
                    .sum();
            assertThat(Arrays.stream(after).sum())
                    .as("within the cash")
                    .isLessThan(
                            reserve > 0
                                    ? 1 + 1e-9
                                    : Math.max(1, Arrays.stream(before).sum()) + 1e-9);
            assertThat(gross(after))
                    .as("the gross")
                    .isLessThan(Math.max(MAX_GROSS, Math.min(gross(before), gross(goals)))
                            + unsold
                            + tooSmall
                            + Math.max(0, Arrays.stream(before).sum() - 1)
                            + 1e-9);
        }

        private String ruleOn(int i) {
            return unpriced.contains(i) ? "no-trade" : restrictions.getOrDefault(i, "");
        }

        private static double gross(double[] weights) {
            return Arrays.stream(weights).map(Math::abs).sum();
        }

        /** The published weights as the market has moved them, under the restrictions. */
        private double[] goals(double[] held) {
            double total = IntStream.range(0, exchange.size)
                    .mapToDouble(i -> exchange.target[i] * exchange.growth[i])
                    .sum();
            double[] goals = new double[exchange.size];
            double listed = 0;
            double room = 0;
            double wanted = 0;
            for (int i : exchange.listed().toArray()) {
                double drifted = exchange.target[i] * exchange.growth[i] / total;
                String rule = ruleOn(i);
                // A weight that has drifted past its limit is not added to.
                double limited =
                        Math.max(Math.min(-MAX_WEIGHT, held[i]), Math.min(Math.max(MAX_WEIGHT, held[i]), drifted));
                goals[i] = rule.equals("exit")
                        ? 0
                        : rule.equals("no-buy") ? Math.min(limited, Math.max(0, held[i])) : limited;
                listed += drifted;
                room += rule.equals("no-trade") ? drifted - held[i] : drifted;
                wanted += rule.equals("no-trade") ? 0 : goals[i];
            }
            // A short that has been delisted has taken cash with it.
            double scale = Math.min(1, (room - Math.max(0, listed - 1)) / wanted);
            return IntStream.range(0, goals.length)
                    .mapToDouble(i -> ruleOn(i).equals("no-trade") ? held[i] : scale * goals[i])
                    .toArray();
        }

        private void checkPerformance() {
            List<List<Object>> rows = rig.obey("performance").getTable();
            assertThat(rows.stream().skip(1).map(row -> date(row.get(0).toString())))
                    .containsExactlyElementsOf(closes.keySet());
            for (List<Object> row : rows.subList(2, rows.size())) {
                LocalDate day = date(row.get(0).toString());
                double[] close = closes.get(day);
                assertThat((double) row.get(1)).as("the value on %s", day).isCloseTo(close[0], within(1e-3));
                assertThat((double) row.get(2))
                        .as("the return on %s", day)
                        .isCloseTo(
                                (close[0] - close[1]) / closes.lowerEntry(day).getValue()[0] - 1, within(1e-9));
            }
        }
    }
}
