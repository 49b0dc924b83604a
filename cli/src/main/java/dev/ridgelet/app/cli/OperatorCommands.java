package dev.ridgelet.app.cli;

import dev.ridgelet.app.events.Action;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.internal.BadInputException;
import java.time.LocalDate;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags of each command that the running service carries out. */
final class OperatorCommands {
    private OperatorCommands() {}

    @Command(
            description =
                    "Rebalance now, as of the last closed trading day, from the weights last published or the positions last reported.")
    static final class Rebalance extends OperatorSubcommand {
        @Option(names = "--portfolio", required = true, paramLabel = "NAME", description = "The portfolio.")
        private String portfolio = "";

        @Option(names = "--preview", description = "Print the weights and trades, and change and publish nothing.")
        private boolean preview;

        @Override
        OperatorCommand.Builder command() {
            return of(preview ? Action.PREVIEW : Action.REBALANCE).setPortfolio(portfolio);
        }
    }

    @Command(description = "Publish proposed weights.")
    static final class Approve extends OperatorSubcommand {
        @Parameters(paramLabel = "ID", description = "The proposal's id, such as us/2024-03-28.")
        private String rebalanceId = "";

        @Override
        OperatorCommand.Builder command() {
            return on(Action.APPROVE, rebalanceId);
        }
    }

    @Command(description = "Drop proposed weights.")
    static final class Reject extends OperatorSubcommand {
        @Parameters(paramLabel = "ID", description = "The proposal's id, such as us/2024-03-28.")
        private String rebalanceId = "";

        @Override
        OperatorCommand.Builder command() {
            return on(Action.REJECT, rebalanceId);
        }
    }

    @Command(description = "Hold back a portfolio's weights. Its risk is still published.")
    static final class Pause extends OperatorSubcommand {
        @Option(names = "--portfolio", required = true, paramLabel = "NAME", description = "The portfolio.")
        private String portfolio = "";

        @Override
        OperatorCommand.Builder command() {
            return of(Action.PAUSE).setPortfolio(portfolio);
        }
    }

    @Command(description = "End a pause.")
    static final class Resume extends OperatorSubcommand {
        @Option(names = "--portfolio", required = true, paramLabel = "NAME", description = "The portfolio.")
        private String portfolio = "";

        @Override
        OperatorCommand.Builder command() {
            return of(Action.RESUME).setPortfolio(portfolio);
        }
    }

    @Command(description = "Restrict the trading of one instrument, until that is lifted.")
    static final class Restrict extends OperatorSubcommand {
        @Option(names = "--portfolio", required = true, paramLabel = "NAME", description = "The portfolio.")
        private String portfolio = "";

        @Option(names = "--instrument", required = true, paramLabel = "NAME", description = "NAME or MARKET:NAME.")
        private String instrument = "";

        @Option(names = "--rule", paramLabel = "RULE", description = "no-trade, no-buy, no-short or exit.")
        private Optional<String> rule = Optional.empty();

        @Option(names = "--lift", description = "Remove the instrument's restriction.")
        private boolean lift;

        @Override
        OperatorCommand.Builder command() {
            if (rule.isPresent() == lift) {
                throw new BadInputException("restrict needs either --rule or --lift");
            }
            return of(lift ? Action.LIFT : Action.RESTRICT)
                    .setPortfolio(portfolio)
                    .setInstrument(instrument)
                    .setRule(rule.orElse(null));
        }
    }

    @Command(description = "Withdraw a day or a close that should never have been sent.")
    static final class Retract extends OperatorSubcommand {
        @Option(names = "--market", required = true, paramLabel = "NAME", description = "The market.")
        private String market = "";

        @Option(
                names = "--date",
                required = true,
                paramLabel = "DATE",
                description = "The date that the day or the close was sent with.")
        private LocalDate date = LocalDate.MIN;

        @Override
        OperatorCommand.Builder command() {
            return of(Action.RETRACT).setMarket(market).setDate(date);
        }
    }

    @Command(description = "Make a published rebalance again from its recorded inputs, and say why it came out so.")
    static final class Explain extends OperatorSubcommand {
        @Parameters(paramLabel = "ID", description = "The rebalance's id, such as us/2024-03-28.")
        private String rebalanceId = "";

        @Option(
                names = "--instrument",
                paramLabel = "NAME",
                description = "Explain this instrument's weight. NAME or MARKET:NAME.")
        private Optional<String> instrument = Optional.empty();

        @Override
        OperatorCommand.Builder command() {
            return on(Action.EXPLAIN, rebalanceId).setInstrument(instrument.orElse(null));
        }
    }
}
