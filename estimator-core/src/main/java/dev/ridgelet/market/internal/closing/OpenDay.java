package dev.ridgelet.market.internal.closing;

import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.internal.history.ThinDayRule;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Draft;
import dev.ridgelet.market.internal.table.Table;
import java.util.BitSet;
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

    private final Draft draft;
    private final ToIntFunction<Table> leaps;
    private @Nullable Table table;
    private int reported;
    private int changes;

    /** @param leaps counts the closes that are implausibly far from the closes before */
    OpenDay(String[] roster, Table start, ToIntFunction<Table> leaps) {
        draft = new Draft(roster);
        this.leaps = leaps;
        take(start.only(column -> !column.equals(Column.EARNED)));
        changes = 0;
    }

    /** Takes returns, closes and whatever comes with them. An impossible return never displaces a possible one. */
    Taken take(Table batch) {
        BitSet changed = new BitSet();
        int used = 0;
        int duplicates = 0;
        boolean isFull = false;
        for (int k = 0; k < batch.size(); k++) {
            String instrument = batch.instruments()[k];
            if (reported >= Bounds.INSTRUMENTS_PER_DAY && !draft.hasAny(draft.find(instrument))) {
                isFull = true;
                continue;
            }
            int row = draft.rowOf(instrument);
            boolean isNew = !draft.hasAny(row);
            double value = batch.number(Column.RETURN, k);
            if (value < -1) {
                changed.set(k, draft.set(row, Column.REFUSED, 1));
            } else {
                boolean isMended = !Double.isNaN(value) && draft.set(row, Column.REFUSED, Double.NaN);
                changed.set(k, draft.take(row, batch, k) || isMended);
                used += changed.get(k) ? 1 : 0;
                duplicates += changed.get(k) ? 0 : 1;
            }
            reported += isNew && changed.get(k) ? 1 : 0;
        }
        changes += changed.cardinality();
        table = changed.isEmpty() ? table : null;
        return new Taken(batch.where(changed::get), used, duplicates, isFull);
    }

    Table toTable() {
        if (table == null) {
            table = draft.toTable();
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
        int row = draft.find(instrument);
        return draft.has(Column.RETURN, row) || draft.has(Column.CLOSE, row);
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
        for (int row = 0; row < sent.size(); row++) {
            moved += Math.abs(sent.number(Column.RETURN, row)) > limit || sent.number(Column.REFUSED, row) > 0 ? 1 : 0;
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
