package dev.ridgelet.app.events;

import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.Optional;
import java.util.stream.IntStream;

/** An input record, decoded and checked. */
public sealed interface Input {
    /** Returns or closes of one date, and the fault of any rows that cannot be used. */
    record Batch(String market, LocalDate date, Table rows, Optional<Fault> fault) implements Input {
        /** The first instrument whose row can be used. */
        public Optional<String> witness() {
            return IntStream.range(0, rows.size())
                    .filter(row -> !(rows.number(Column.RETURN, row) < -1))
                    .mapToObj(row -> rows.instruments()[row])
                    .findFirst();
        }
    }

    /** A fact of a market. */
    record MarketFact(String market, Fact fact) implements Input {}

    /** A corporate action. */
    record Corporate(String market, InstrumentAction action) implements Input {}

    /** A command that is well formed. It may still be refused. */
    record Command(OperatorCommand command) implements Input {}

    /** A report of positions that is well formed. It may still be refused. */
    record Report(Positions positions) implements Input {}

    /** The feed has sent everything up to this date. */
    record Close(String market, LocalDate date, Optional<LocalDate> nextTradeDate) implements Input {}

    /** Nothing of the record can be used. */
    record Rejected(Fault fault) implements Input {}
}
