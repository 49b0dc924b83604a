package dev.ridgelet.app.orders;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.book.Actions;
import dev.ridgelet.portfolio.internal.book.Fate;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a batch of orders was made from, kept for the next one's checks and for an audit.
 *
 * @param batch its label
 * @param previous the label of the batch before it, if that has a record
 * @param accepted each check that was overridden, with what it had found
 * @param orderIds by the short id that a broker gets
 * @param closedThrough the feed's last trading day at the time; null if release 0.3.0 wrote it
 * @param allowedFor the actions after that day which the rows are in the names and shares of; null likewise
 * @param currencyTrades how much of each other currency is to be bought, or sold if negative; null likewise
 */
record BatchRecord(
        String batch,
        @Nullable String previous,
        String writtenAt,
        String writtenBy,
        @Nullable String reportId,
        double bookValue,
        @Nullable BigDecimal givenBookValue,
        double cash,
        Map<String, String> accepted,
        List<Row> instruments,
        Map<String, String> orderIds,
        @Nullable String closedThrough,
        @Nullable List<String> allowedFor,
        @Nullable Map<String, Double> currencyTrades) {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();

    /** The trade is signed, and the price is null if there was none. The target is a weight. Release 0.3.0 recorded neither that nor the rate. */
    record Row(
            String market,
            String instrument,
            BigDecimal held,
            BigDecimal trade,
            @Nullable BigDecimal price,
            @Nullable Double target,
            @Nullable Double rate) {
        /** Of one share, in the book's currency. */
        Optional<Double> worth() {
            return Optional.ofNullable(price).map(known -> known.doubleValue() * requireNonNullElse(rate, 1.0));
        }

        private Row plus(Row other) {
            return new Row(market, instrument, held.add(other.held), trade.add(other.trade), price, target, rate);
        }
    }

    /** The actions that a record of this book allows for. Others of the same dates may be sent only after the orders. */
    static List<String> allowedFor(Book book) {
        List<String> keys = new ArrayList<>();
        book.actions()
                .byMarket()
                .forEach((market, all) -> all.stream()
                        .filter(action -> action.exDate().isAfter(book.event().getDate())
                                && !action.exDate().isAfter(book.tradeDate()))
                        .forEach(action -> keys.add(key(market, action))));
        return keys;
    }

    private static String key(String market, Adjustment action) {
        return action.exDate() + " " + action.kind() + " " + new Instrument(market, action.instrument()).qualifiedName()
                + (action.kind().hasSuccessor() ? " " + action.newName() : "");
    }

    /** In the names and shares of a book's trade date, and without what has been delisted. */
    BatchRecord carriedTo(Book book) {
        Set<String> known = Set.copyOf(requireNonNullElse(allowedFor, List.of()));
        Map<String, List<Adjustment>> rest = new HashMap<>(book.actions().byMarket());
        rest.replaceAll((market, all) -> all.stream()
                .filter(action -> !known.contains(key(market, action)))
                .toList());
        Actions actions = new Actions(rest);
        LocalDate date = LocalDate.parse(requireNonNullElse(closedThrough, batch.substring(0, 10)));
        Map<Instrument, Row> rows = new LinkedHashMap<>();
        List<Row> passed = new ArrayList<>();
        for (Row row : instruments) {
            Fate fate = actions.fateOf(new Instrument(row.market, row.instrument), date, book.tradeDate());

            if (!fate.isDelisted()) {
                rows.merge(
                        fate.instrument(),
                        new Row(
                                row.market,
                                fate.instrument().name(),
                                Quote.changed(row.held, fate::quantity),
                                Quote.changed(row.trade, fate::quantity),
                                row.price == null || fate.voidsPrice() ? null : Quote.changed(row.price, fate::price),
                                row.target,
                                row.rate),
                        Row::plus);
            }
            fate.others()
                    .forEach((other, count) -> passed.add(new Row(
                            other.market(),
                            other.name(),
                            Quote.changed(row.held, held -> count * held),
                            Quote.changed(row.trade, trade -> count * trade),
                            null,
                            null,
                            null)));
        }
        passed.forEach(row -> rows.merge(new Instrument(row.market, row.instrument), row, Row::plus));
        return new BatchRecord(
                batch,
                previous,
                writtenAt,
                writtenBy,
                reportId,
                bookValue,
                givenBookValue,
                cash,
                accepted,
                List.copyOf(rows.values()),
                orderIds,
                closedThrough,
                allowedFor,
                currencyTrades);
    }

    /** Finds a line's row. A holding that the weights do not name may lack its market on either side. */
    Function<Line, Optional<Row>> rows() {
        Map<String, List<Row>> byName = instruments.stream().collect(Collectors.groupingBy(Row::instrument));
        return line -> byName.getOrDefault(line.name(), List.of()).stream()
                .filter(row -> row.market.isEmpty()
                        || line.instrument().market().isEmpty()
                        || row.market.equals(line.instrument().market()))
                .findFirst();
    }

    /** What is left of the cash if the holdings have become these, by fills at the prices of this batch. */
    double cashAfterFills(List<Line> lines) {
        Function<Line, Optional<Row>> rows = rows();
        return cash
                - Line.sum(
                        lines,
                        line -> rows.apply(line)
                                .flatMap(row -> row.worth()
                                        .map(each ->
                                                line.held().subtract(row.held).doubleValue() * each))
                                .orElseGet(() -> line.worth(line.held())));
    }

    String toJson() throws IOException {
        return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n";
    }

    /** Empty if there is no such file, as for the orders of a release that kept no records. */
    static Optional<BatchRecord> read(Path file) throws IOException {
        try {
            return Files.exists(file)
                    ? Optional.of(JSON.treeToValue(withLaterFields(JSON.readTree(file.toFile())), BatchRecord.class))
                    : Optional.empty();
        } catch (JsonProcessingException e) {
            throw new BadInputException(
                    file + " is damaged. Move it away to go on without comparing with those orders");
        }
    }

    private static JsonNode withLaterFields(JsonNode json) {
        BiConsumer<JsonNode, String> add = (node, field) -> {
            if (node instanceof ObjectNode fields) {
                fields.putIfAbsent(field, fields.nullNode());
            }
        };
        List.of("closedThrough", "allowedFor", "currencyTrades").forEach(field -> add.accept(json, field));
        json.path("instruments").forEach(row -> List.of("target", "rate").forEach(field -> add.accept(row, field)));
        return json;
    }
}
