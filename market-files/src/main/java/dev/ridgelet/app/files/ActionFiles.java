package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.market.InstrumentAction;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Gathers one market's corporate actions from tables of them, and from Lean's factor files. */
final class ActionFiles {
    private final ReadOptions options;
    private final Optional<String> market;
    private final Panel panel;
    private final Consumer<String> warnings;
    private final Map<String, FiledAction> actions = new LinkedHashMap<>();

    /** One row's action. The order of day and month is known only when every date has been seen. */
    private record Draft(Row row, int dateId, Function<LocalDate, InstrumentAction> action) {}

    ActionFiles(ReadOptions options, Optional<String> market, Panel panel, Consumer<String> warnings) {
        this.options = options;
        this.market = market;
        this.panel = panel;
        this.warnings = warnings;
    }

    List<FiledAction> actions() {
        return List.copyOf(actions.values());
    }

    /** Rows that name another market are left out. Files may share an action, as long as they agree. */
    void read(Source source) {
        Collection<FiledAction> found = ListRows.read(source, options, warnings, ActionColumns::of, this::scan)
                .map(drafts -> gather(source, drafts))
                .or(() -> FactorFile.read(source, options, panel))
                .orElseThrow(
                        () -> new BadInputException(
                                source.name()
                                        + ": found no header with the columns exDate, instrument and kind, nor one with an ex-date and a split's ratio, a dividend or a new ticker"));
        for (FiledAction row : found) {
            FiledAction old = actions.putIfAbsent(row.action().key(), row);
            if (old != null && !old.action().equals(row.action())) {
                throw second(old, row, "Keep one of them");
            }
        }
    }

    private static BadInputException second(FiledAction old, FiledAction row, String remedy) {
        InstrumentAction action = row.action();
        return new BadInputException(
                row.origin() + ": " + BadInputException.quote(action.instrument()) + " has a second " + action.kind()
                        + " on " + action.exDate() + ", after that of " + old.origin() + ". " + remedy);
    }

    private record Scanned(ActionColumns columns, List<Draft> drafts, List<LocalDate> dates) {}

    private Scanned scan(ActionColumns columns, ListRows rows) throws IOException {
        Dates dates = new Dates(options);
        List<Draft> drafts = new ArrayList<>();
        Map<Integer, String> unread = new HashMap<>();
        String named = columns.check(rows.source());
        for (Row row = rows.sheet().next(); row != null; row = rows.sheet().next()) {
            String own = row.cell(columns.find("market"));
            if (rows.isData(row, columns.header(), columns.lastNeeded())
                    && (own.isEmpty() || market.map(own::equals).orElse(true))) {
                if (!named.isEmpty()) {
                    columns.checkNamesNobody(row, unread, rows.source());
                }
                for (Function<LocalDate, InstrumentAction> action : columns.actionsIn(row, named, rows)) {
                    drafts.add(new Draft(row, rows.dateId(dates, row, columns.date()), action));
                }
                // Rows without an action show the order of day and month too.
                dates.id(row.cell(columns.date()), rows.source(), row.line());
            }
        }
        return new Scanned(columns, drafts, drafts.isEmpty() ? List.of() : dates.resolve());
    }

    private Collection<FiledAction> gather(Source source, Scanned table) {
        table.columns.doubt(source).ifPresent(doubt -> warnings.accept(source.name() + ": " + doubt));
        Map<String, FiledAction> found = new LinkedHashMap<>();
        Set<List<?>> seen = new HashSet<>();
        for (Draft draft : table.drafts) {
            InstrumentAction action;
            try {
                action = draft.action.apply(table.dates.get(draft.dateId));
            } catch (IllegalArgumentException e) {
                throw source.error(draft.row.line(), String.valueOf(e.getMessage()));
            }
            FiledAction row = new FiledAction(action, source.name() + ", line " + draft.row.line());
            FiledAction old = found.putIfAbsent(action.key(), row);
            boolean isRepeat = !seen.add(List.of(action, draft.row.cells()));
            if (old == null) {
                continue;
            }
            if (action.kind() != InstrumentAction.Kind.DIVIDEND
                    || action.withdrawn()
                    || old.action().withdrawn()) {
                if (!old.action().equals(action)) {
                    throw second(old, row, "Give them one row");
                }
            } else if (isRepeat) {
                warnings.accept(row.origin()
                        + ": the row is a repeat, and its dividend counts once. If there were two, give their sum");
            } else {
                double sum = BigDecimal.valueOf(old.action().size())
                        .add(BigDecimal.valueOf(action.size()))
                        .doubleValue();
                found.put(
                        action.key(),
                        new FiledAction(
                                new InstrumentAction(
                                        action.exDate(), action.instrument(), action.kind(), sum, "", false),
                                old.origin() + " and " + draft.row.line()));
            }
        }
        return found.values();
    }
}
