package dev.ridgelet.app.orders;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        Map<String, String> orderIds) {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();

    /** The trade is signed, and the price is null if there was none. */
    record Row(
            String market,
            String instrument,
            BigDecimal held,
            BigDecimal trade,
            @Nullable BigDecimal price) {}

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
                                .filter(row -> row.price != null)
                                .map(row -> line.held()
                                        .subtract(row.held)
                                        .multiply(row.price)
                                        .doubleValue())
                                .orElseGet(() -> line.worth(line.held())));
    }

    String toJson() throws IOException {
        return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n";
    }

    /** Empty if there is no such file, as for the orders of a release that kept no records. */
    static Optional<BatchRecord> read(Path file) throws IOException {
        try {
            return Files.exists(file)
                    ? Optional.of(JSON.readValue(file.toFile(), BatchRecord.class))
                    : Optional.empty();
        } catch (JsonProcessingException e) {
            throw new BadInputException(
                    file + " is damaged. Move it away to go on without comparing with those orders");
        }
    }
}
