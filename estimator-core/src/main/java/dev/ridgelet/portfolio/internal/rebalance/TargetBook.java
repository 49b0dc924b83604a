package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Position;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.internal.book.Holdings;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Published or proposed weights, as a desk needs them.
 *
 * @param exclusions why some of the positions are no longer eligible
 * @param forecastVolatility annualised; NaN if it is not known
 */
public record TargetBook(
        String id,
        LocalDate asOf,
        List<Position> positions,
        Map<Instrument, String> exclusions,
        Optional<String> reportId,
        double forecastVolatility) {
    public static TargetBook of(Rebalance rebalance) {
        Map<Instrument, String> exclusions = new LinkedHashMap<>();
        rebalance
                .positions()
                .forEach(position -> Optional.ofNullable(rebalance.exclusions().get(position.instrument()))
                        .ifPresent(reason -> exclusions.put(position.instrument(), reason.name())));
        return new TargetBook(
                rebalance.id(),
                rebalance.asOf(),
                rebalance.positions(),
                exclusions,
                rebalance.reportId(),
                rebalance.forecastVolatility());
    }

    /** For a proposal of release 0.3.0, which kept only the weights. The previous ones are NaN. */
    static TargetBook of(String id, LocalDate asOf, Holdings target) {
        List<Position> positions = new ArrayList<>();
        target.weights()
                .forEach((instrument, weight) -> positions.add(new Position(instrument, "", weight, Double.NaN, 0)));
        return new TargetBook(id, asOf, positions, Map.of(), Optional.empty(), Double.NaN);
    }

    void writeTo(StoredWriter out) {
        out.writeAll(positions, position -> {
            Universe.write(out, position.instrument());
            out.writeDouble(position.weight());
            out.writeDouble(position.previousWeight());
        });
        out.writeMap(exclusions, instrument -> Universe.write(out, instrument), out::writeText);
        out.writeOptional(reportId, out::writeText);
        out.writeDouble(forecastVolatility);
    }

    static TargetBook readFrom(StoredReader in, String id, LocalDate asOf) {
        return new TargetBook(
                id,
                asOf,
                in.readAll(() -> new Position(Universe.readInstrument(in), "", in.readDouble(), in.readDouble(), 0)),
                in.readMap(() -> Universe.readInstrument(in), in::readText),
                in.readOptional(in::readText),
                in.readDouble());
    }
}
