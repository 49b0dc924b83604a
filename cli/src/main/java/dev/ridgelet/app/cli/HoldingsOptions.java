package dev.ridgelet.app.cli;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read a file of holdings whose headings are not known, or that has several accounts. */
final class HoldingsOptions {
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

    @Mixin
    private SpellingOptions spelling = new SpellingOptions();

    ReadOptions options() {
        return spelling.with(Optional.empty(), Optional.empty())
                .with(Selection.of(Selection.OF_HOLDINGS, columns, where));
    }
}
