package dev.ridgelet.app.files;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.files.cell.DateText;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.internal.history.Weekend;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A factor file of QuantConnect's Lean, which is named after its instrument and has no header. Each row has a day on the eve of an
 * ex-date, the factors for dividends and for splits up to that day, and in newer files its close.
 */
final class FactorFile {
    private static final int LARGEST_TERM = 100;

    private FactorFile() {}

    /** Empty if the source is something else. */
    static Optional<Collection<FiledAction>> read(Source source, ReadOptions options, Panel panel) {
        return Tables.read(
                source,
                options,
                ignored -> {},
                top -> Optional.of(top).filter(rows -> !rows.isEmpty() && isOfFactors(rows.get(0))),
                (top, sheet, numbers) -> {
                    List<FiledAction> actions = new ArrayList<>();
                    Row before = null;
                    for (Row row = sheet.next(); row != null; before = row, row = sheet.next()) {
                        if (!isOfFactors(row) || (before != null && row.cell(0).compareTo(before.cell(0)) <= 0)) {
                            throw source.error(
                                    row.line(),
                                    "a factor file's rows are a date, two factors above 0 and a close, oldest first");
                        }
                        if (before != null) {
                            actions.addAll(between(before, row, source, panel));
                        }
                    }
                    if (factor(requireNonNull(before), 1) != 1 || factor(before, 2) != 1) {
                        throw source.error(
                                before.line(),
                                "a factor file ends with factors of 1, so this one is truncated, or is something else");
                    }
                    return actions;
                });
    }

    private static boolean isOfFactors(Row row) {
        return row.width() <= 4
                && row.cell(0).matches("\\d{8}")
                && DateText.of(row.cell(0), true).isPresent()
                && Stream.of(1, 2).allMatch(c -> row.cell(c).matches("\\d*\\.?\\d+([eE]-?\\d+)?") && factor(row, c) > 0)
                && row.cell(3).matches("(\\d*\\.?\\d+)?");
    }

    private static double factor(Row row, int column) {
        return Double.parseDouble(row.cell(column));
    }

    private static List<FiledAction> between(Row row, Row next, Source source, Panel panel) {
        String name = panel.instruments().contains(source.stem())
                ? source.stem()
                : source.stem().toUpperCase(Locale.ROOT);
        String origin = source.name() + ", line " + row.line();
        List<FiledAction> actions = new ArrayList<>();
        try {
            LocalDate eve = LocalDate.parse(row.cell(0), DateTimeFormatter.BASIC_ISO_DATE);
            // If that is a holiday, the action applies to the next close.
            LocalDate exDate = Weekend.USUAL.restAfter(eve).plusDays(1);
            double ratio = exact(factor(next, 2) / factor(row, 2));
            if (ratio != 1) {
                actions.add(new FiledAction(
                        new InstrumentAction(exDate, name, InstrumentAction.Kind.SPLIT, ratio, "", false), origin));
            }
            double paid = 1 - factor(row, 1) / factor(next, 1);
            double close = !row.cell(3).isEmpty() && factor(row, 3) > 0 ? factor(row, 3) : panel.close(name, eve);
            boolean isOutside = !panel.calendar().isEmpty() && !panel.calendar().contains(eve);
            if (paid != 0 && Double.isNaN(close) && !isOutside) {
                throw source.error(
                        row.line(),
                        "its dividend is a share of the close of " + eve
                                + ", which the row lacks. Give a file of prices that has it");
            }
            double amount = Math.rint(1e4 * paid * close / ratio) / 1e4;
            if (Math.abs(amount) > 0) {
                actions.add(new FiledAction(
                        new InstrumentAction(exDate, name, InstrumentAction.Kind.DIVIDEND, amount, "", false), origin));
            }
        } catch (IllegalArgumentException | DateTimeException e) {
            throw source.error(row.line(), String.valueOf(e.getMessage()));
        }
        return actions;
    }

    /** The factors are rounded, so 7.000007 is 7. */
    private static double exact(double ratio) {
        return IntStream.rangeClosed(1, LARGEST_TERM)
                .mapToDouble(old -> Math.rint(ratio * old) / old)
                .filter(simple -> Math.abs(simple / ratio - 1) < 5e-5)
                .findFirst()
                .orElse(ratio);
    }
}
