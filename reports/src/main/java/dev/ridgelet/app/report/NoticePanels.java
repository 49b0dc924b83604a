package dev.ridgelet.app.report;

import dev.ridgelet.events.Notice;
import dev.ridgelet.market.Advisory;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The report's tables of notices. */
final class NoticePanels {
    private static final int MOST_MOVES = 20;

    private NoticePanels() {}

    static Table counts(List<Notice> notices) {
        Table table = Table.wide("Notices", "Kind", "Severity", "#Count", "Latest", "Its text")
                .stacking()
                .noted("notices.csv has them all.");
        notices.stream()
                .collect(Collectors.groupingBy(Notice::getCode, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .sorted(Comparator.comparing(same -> same.get(0).getSeverity(), Comparator.reverseOrder()))
                .forEach(same -> {
                    Notice latest = same.get(same.size() - 1);
                    table.row(
                            BookPanels.words(latest.getCode()),
                            BookPanels.severity(latest),
                            same.size(),
                            latest.getDate(),
                            latest.getMessage());
                });
        return table;
    }

    /** One such move can decide a whole backtest, so they are listed and not just counted. */
    static Optional<Table> suspectMoves(List<Notice> notices) {
        List<Notice> moves = notices.stream()
                .filter(notice -> notice.getCode().equals(Advisory.Code.SUSPECT_MOVE.name()))
                .toList();
        Table table = Table.wide(
                        moves.size() > MOST_MOVES
                                ? "The first " + MOST_MOVES + " days with suspect moves"
                                : "Suspect moves",
                        "Market",
                        "Notice")
                .stacking();
        moves.stream().limit(MOST_MOVES).forEach(move -> table.row(move.getMarket(), move.getMessage()));
        return moves.isEmpty() ? Optional.empty() : Optional.of(table);
    }
}
