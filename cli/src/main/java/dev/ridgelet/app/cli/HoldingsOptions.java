package dev.ridgelet.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read a file of holdings, and the cash that goes with it. */
final class HoldingsOptions {
    private static final Pattern AMOUNT =
            Pattern.compile("(?:([A-Z]{3})=)?([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,2})?)");

    @Option(
            names = "--columns",
            paramLabel = "ROLES",
            description =
                    "The holdings' columns, by heading or number, as in instrument=Security,quantity=Held. The other roles are price, value, currency and date.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "COLUMN=VALUE",
            description =
                    "Read only the holdings with this value, such as Account=U123. Repeatable: several values of one column all count.")
    private List<String> where = new ArrayList<>();

    @Option(
            names = "--cash",
            paramLabel = "N",
            description =
                    "With the proceeds of shorts; negative if borrowed. Repeat it as CODE=N for other currencies. Default: the holdings' rows of cash.")
    private List<String> cash = new ArrayList<>();

    @Mixin
    private SpellingOptions spelling = new SpellingOptions();

    /** Empty if the flag was not given. */
    Optional<Cash> cash() {
        Map<String, Double> amounts = new HashMap<>();
        for (String text : cash) {
            Matcher parts = AMOUNT.matcher(text);
            if (!parts.matches()
                    || amounts.put(requireNonNullElse(parts.group(1), ""), Double.valueOf(parts.group(2))) != null) {
                throw new BadInputException(
                        "--cash must be a number such as 25000 or JPY=3000000, once for each currency; found "
                                + BadInputException.quote(text));
            }
        }
        return Optional.of(Cash.of(amounts)).filter(any -> !cash.isEmpty());
    }

    ReadOptions options() {
        return spelling.with(Optional.empty(), Optional.empty())
                .with(Selection.of(Selection.OF_HOLDINGS, columns, where));
    }
}
