package dev.ridgelet.market.internal.closing;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.internal.history.ThinDayRule;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Draft;
import dev.ridgelet.market.internal.table.Roster;
import dev.ridgelet.market.internal.table.Table;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the feed has sent for one date, while it can still change. */
final class OpenDay {
    /** What its returns make a date. */
    enum Kind {
        TRADING,

        /** Thin, with under a tenth of the usual returns: a few strays on a day when the market was shut. */
        HOLIDAY,

        /** Thin, but with too many returns to be a holiday. Most likely the rest were lost. */
        PARTIAL,

        /** Most instruments moved too far, as if the feed sent percent or prices. */
        IMPLAUSIBLE
    }

    /**
     * What came of a batch. Impossible returns are neither used nor duplicates.
     *
     * @param changes the rows that changed anything
     * @param isFull whether any were past the limit on instruments
     */
    record Taken(Table changes, int used, int duplicates, boolean isFull) {}

    private static final int ROWS_TO_JUDGE_A_THIN_DATE = 5;

    private final Roster roster;
    private final ToIntFunction<Table> leaps;

    /** Not made while the day is one batch, as most are. */
    private @Nullable Draft draft;

    /** Null while the draft is ahead of it. */
    private @Nullable Table table = Table.EMPTY;

    private int reported;
    private int changes;

    /** @param leaps counts the closes that are implausibly far from the closes before */
    OpenDay(Roster roster, Table start, ToIntFunction<Table> leaps) {
        this.roster = roster;
        this.leaps = leaps;
        take(start.only(column -> !column.equals(Column.EARNED)));
        changes = 0;
    }

    /** Takes returns, closes and whatever comes with them. An impossible return never displaces a possible one. */
    Taken take(Table batch) {
        Optional<Table> whole = reported == 0 ? roster.sorted(batch).filter(OpenDay::isUsable) : Optional.empty();
        if (whole.isPresent()) {
            draft = null;
            table = whole.get();
            reported = batch.size();
            changes += reported;
            return new Taken(table, reported, 0, false);
        }
        Draft rows = draft();
        BitSet changed = new BitSet();
        int used = 0;
        int duplicates = 0;
        boolean isFull = false;
        for (int k = 0; k < batch.size(); k++) {
            String instrument = batch.instruments()[k];
            if (reported >= Bounds.INSTRUMENTS_PER_DAY && !rows.hasAny(rows.find(instrument))) {
                isFull = true;
                continue;
            }
            int row = rows.rowOf(instrument);
            boolean isNew = !rows.hasAny(row);
            double value = batch.number(Column.RETURN, k);
            if (value < -1) {
                changed.set(k, rows.set(row, Column.REFUSED, 1));
            } else {
                boolean isMended = !Double.isNaN(value) && rows.set(row, Column.REFUSED, Double.NaN);
                changed.set(k, rows.take(row, batch, k) || isMended);
                used += changed.get(k) ? 1 : 0;
                duplicates += changed.get(k) ? 0 : 1;
            }
            reported += isNew && changed.get(k) ? 1 : 0;
        }
        changes += changed.cardinality();
        table = changed.isEmpty() ? table : null;
        return new Taken(batch.where(changed::get), used, duplicates, isFull);
    }

    /** Whether a sorted batch can be the day's table as it is, since each of its rows has a usable number. */
    private static boolean isUsable(Table batch) {
        double[] numbers = batch.numbers(batch.column(Column.RETURN).isPresent() ? Column.RETURN : Column.CLOSE);
        int row = 0;
        while (row < numbers.length && numbers[row] >= -1) {
            row++;
        }
        return row == batch.size() && row <= Bounds.INSTRUMENTS_PER_DAY;
    }

    private Draft draft() {
        if (draft == null) {
            draft = new Draft(roster.names()).take(toTable());
        }
        return draft;
    }

    Table toTable() {
        if (table == null) {
            table = requireNonNull(draft).toTable();
        }
        return table;
    }

    Kind kind(ThinDayRule rule, double implausibleMove) {
        int moved = movedBeyond(implausibleMove);
        if (moved >= 2 && 2 * moved > reported && (reported >= ROWS_TO_JUDGE_A_THIN_DATE || !rule.isThin(reported))) {
            return Kind.IMPLAUSIBLE;
        }
        if (count() > 0 && !rule.isThin(count())) {
            return Kind.TRADING;
        }
        return 10 * reported < rule.usual() ? Kind.HOLIDAY : Kind.PARTIAL;
    }

    /** Whether the instrument has a return or a close. */
    boolean has(String instrument) {
        Table sent = toTable();
        int row = sent.rowOf(instrument);
        return !Double.isNaN(sent.number(Column.RETURN, row)) || !Double.isNaN(sent.number(Column.CLOSE, row));
    }

    /** How many instruments have reported, counting those whose value was impossible. */
    int reported() {
        return reported;
    }

    /** How many instruments have a return or a close. */
    int count() {
        return toTable().column(Column.REFUSED).isEmpty()
                ? reported
                : (int) Stream.of(toTable().instruments()).filter(this::has).count();
    }

    /** How many instruments have a return beyond {@code limit}, last reported an impossible one, or have a close that leaps. */
    int movedBeyond(double limit) {
        Table sent = toTable();
        int moved = leapingCloses();
        double[] returns = sent.numbers(Column.RETURN);
        double[] refused = sent.numbers(Column.REFUSED);
        for (int row = 0; row < sent.size(); row++) {
            moved += (row < returns.length && Math.abs(returns[row]) > limit)
                            || (row < refused.length && refused[row] > 0)
                    ? 1
                    : 0;
        }
        return moved;
    }

    int leapingCloses() {
        return toTable().column(Column.CLOSE).isEmpty() ? 0 : leaps.applyAsInt(toTable());
    }

    boolean isChanged() {
        return changes > 0;
    }

    /** Whether its journal has far more changes than rows, and is to be started afresh now. */
    boolean compacts() {
        boolean compacts = changes > 4 * reported + 1000;
        changes = compacts ? reported : changes;
        return compacts;
    }
}
