package dev.ridgelet.app.events;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.events.Fault.Reason;
import dev.ridgelet.events.BatchedPrice;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.ClosingPrice;
import dev.ridgelet.market.InstrumentReturn;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks the rows of a batch. A batch means the same as its rows sent singly, so a bad row costs only itself. */
final class Batches {
    private Batches() {}

    /** A row's description, with whatever of it is usable. */
    private record Description(double marketCap, String sector, Optional<Fault> fault) {
        static Description of(String name, String noun, @Nullable Double cap, @Nullable String given) {
            String sector = requireNonNullElse(given, "");
            boolean badCap = cap != null && !(cap > 0 && Double.isFinite(cap));
            Optional<String> badSector = sector.isEmpty() ? Optional.empty() : Bounds.nameProblem(sector);
            return new Description(
                    cap == null || badCap ? Double.NaN : cap,
                    badSector.isPresent() ? "" : sector,
                    badCap
                            ? found(
                                    Reason.BAD_MARKET_CAP,
                                    "the marketCap of " + name + " is " + cap + ", so its " + noun
                                            + " was used without it")
                            : badSector.map(problem -> new Fault(
                                    Reason.BAD_NAME,
                                    "the sector of " + name + " " + problem + ", so its " + noun
                                            + " was used without it")));
        }
    }

    /** @param faults those that decoding has found already */
    static Input returns(String market, LocalDate date, List<BatchedReturn> batch, List<Fault> faults) {
        List<InstrumentReturn> rows = new ArrayList<>(batch.size());
        return tooMany(batch, "return")
                .orElseGet(() -> new Input.Returns(
                        market, date, rows, check(batch, "return", faults, row -> takeReturn(row, rows))));
    }

    static Input prices(String market, LocalDate date, List<BatchedPrice> batch, List<Fault> faults) {
        List<ClosingPrice> rows = new ArrayList<>(batch.size());
        return tooMany(batch, "price")
                .orElseGet(() -> new Input.Prices(
                        market, date, rows, check(batch, "price", faults, row -> takePrice(row, rows))));
    }

    private static Optional<Input> tooMany(List<?> batch, String noun) {
        return batch.size() <= Bounds.INSTRUMENTS_PER_DAY
                ? Optional.empty()
                : found(
                                Reason.TOO_MANY_INSTRUMENTS,
                                "the batch has " + batch.size() + " " + noun + "s, and the limit is "
                                        + Bounds.INSTRUMENTS_PER_DAY)
                        .map(Input.Rejected::new);
    }

    private static <T> Optional<Fault> check(
            List<T> batch, String noun, List<Fault> faults, Function<T, Optional<Fault>> take) {
        long sent = batch.size();
        for (Fault fault : faults) {
            sent += fault.reason() == Reason.UNDECODABLE ? 1 : 0;
        }
        for (T row : batch) {
            take.apply(row).ifPresent(faults::add);
        }
        return summary(faults, sent, noun);
    }

    static Optional<Fault> summary(List<Fault> faults, long sent, String noun) {
        if (faults.isEmpty()) {
            return Optional.empty();
        }
        Fault first = faults.get(0);
        return Optional.of(
                sent == 1
                        ? first
                        : new Fault(
                                first.reason(),
                                faults.size() + " of " + sent + " " + noun
                                        + "s are at fault, and the others were used: "
                                        + Phrases.list(faults.stream()
                                                .map(Fault::detail)
                                                .toList())));
    }

    private static Optional<Fault> takeReturn(BatchedReturn row, List<InstrumentReturn> rows) {
        String name = row.getInstrument();
        return badName(name).or(() -> {
            if (!Double.isFinite(row.getValue())) {
                return found(Reason.NOT_FINITE, "the return of " + name + " is " + row.getValue());
            }
            Description about = Description.of(name, "return", row.getMarketCap(), row.getSector());
            InstrumentReturn usable = new InstrumentReturn(name, row.getValue(), about.marketCap, about.sector);
            rows.add(usable);
            return usable.isPossible()
                    ? about.fault
                    : found(Reason.BELOW_MINUS_ONE, "the return of " + name + " is " + row.getValue() + ", below -1");
        });
    }

    private static Optional<Fault> takePrice(BatchedPrice row, List<ClosingPrice> rows) {
        String name = row.getInstrument();
        return badName(name).or(() -> {
            if (!(row.getClose() > 0 && Double.isFinite(row.getClose()))) {
                return found(
                        Reason.BAD_PRICE, "the close of " + name + " is " + row.getClose() + ", and must be above 0");
            }
            Description about = Description.of(name, "price", row.getMarketCap(), row.getSector());
            rows.add(new ClosingPrice(name, row.getClose(), about.marketCap, about.sector));
            return about.fault;
        });
    }

    private static Optional<Fault> badName(String name) {
        return Bounds.nameProblem(name)
                .map(problem ->
                        new Fault(Reason.BAD_NAME, "the instrument " + BadInputException.quote(name) + " " + problem));
    }

    private static Optional<Fault> found(Reason reason, String detail) {
        return Optional.of(new Fault(reason, detail));
    }
}
