package dev.ridgelet.app.events;

import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.market.ClosingPrice;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentReturn;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** An input record, decoded and checked. A new kind does not compile until every {@link Handler} deals with it. */
public sealed interface Input {
    void passTo(Handler handler);

    /** Takes every kind of input. */
    interface Handler {
        void returns(Returns returns);

        void prices(Prices prices);

        void action(Corporate corporate);

        void close(Close close);

        void command(OperatorCommand command);

        void report(Positions positions);

        void rejected(Fault fault);
    }

    /** Returns of one date, and the fault of any rows that cannot be used. */
    record Returns(String market, LocalDate date, List<InstrumentReturn> rows, Optional<Fault> fault) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.returns(this);
        }
    }

    /** Closes of one date, and the fault of any rows that cannot be used. */
    record Prices(String market, LocalDate date, List<ClosingPrice> rows, Optional<Fault> fault) implements Input {
        @Override
        public void passTo(Handler handler) {
            handler.prices(this);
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
