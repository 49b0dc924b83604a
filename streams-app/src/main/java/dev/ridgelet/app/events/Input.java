package dev.ridgelet.app.events;

import dev.ridgelet.market.InstrumentReturn;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** An input record, decoded and checked. */
public sealed interface Input {

    /** Returns of one date, and the fault of any rows that cannot be used. */
    record Returns(String market, LocalDate date, List<InstrumentReturn> rows, Optional<Fault> fault)
            implements Input {}

    /** The feed has sent everything up to this date. */
    record Close(String market, LocalDate date, Optional<LocalDate> nextTradeDate) implements Input {}

    /** Nothing of the record can be used. */
    record Rejected(Fault fault) implements Input {}
}
