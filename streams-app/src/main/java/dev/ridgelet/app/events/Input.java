package dev.ridgelet.app.events;

import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.Optional;

/** An input record, decoded and checked. A new kind does not compile until every {@link Handler} deals with it. */
public sealed interface Input {
    void passTo(Handler handler);

    /** Takes every kind of input. */
    interface Handler {
        void batch(Batch batch);

        void fact(MarketFact fact);

        void action(Corporate corporate);

        void close(Close close);

        void command(OperatorCommand command);

        void report(Positions positions);

        void rejected(Fault fault);
    }

    /** Returns or closes of one date, and the fault of any rows that cannot be used. */
    record Batch(String market, LocalDate date, Table rows, Optional<Fault> fault) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.batch(this);
        }
    }

    /** A fact of a market. */
    record MarketFact(String market, Fact fact) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.fact(this);
        }
    }

    /** A corporate action. */
    record Corporate(String market, InstrumentAction action) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.action(this);
        }
    }

    /** A command that is well formed. It may still be refused. */
    record Command(OperatorCommand command) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.command(command);
        }
    }

    /** A report of positions that is well formed. It may still be refused. */
    record Report(Positions positions) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.report(positions);
        }
    }

    /** The feed has sent everything up to this date. */
    record Close(String market, LocalDate date, Optional<LocalDate> nextTradeDate) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.close(this);
        }
    }

    /** Nothing of the record can be used. */
    record Rejected(Fault fault) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.rejected(fault);
        }
    }
}
