package dev.ridgelet.portfolio.internal.risk;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A book's risk, kept as the held returns of the last year on top of a summary of all earlier ones. A correction can then
 * replace some of those returns, and the risk becomes what it would have been. Not thread-safe.
 */
public final class RiskHistory {
    private static final int OPEN_DAYS = 260;

    /** The time for which one rebalance's weights were held. */
    public static final class Spell {
        private final String rebalanceId;
        private LocalDate asOf;

        /** The variance from which the spell started; NaN once its start is in the summary. */
        private double forecast;

        private final NavigableMap<LocalDate, Double> heldReturns = new TreeMap<>();

        private Spell(String rebalanceId, LocalDate asOf, double forecast) {
            this.rebalanceId = rebalanceId;
            this.asOf = asOf;
            this.forecast = forecast;
        }

        public String rebalanceId() {
            return rebalanceId;
        }

        public LocalDate asOf() {
            return asOf;
        }
    }

    private final RiskTracker summary;
    private LocalDate summaryThrough;
    private final List<Spell> spells = new ArrayList<>();
    private int openDays;
    private RiskTracker current;

    public RiskHistory(RiskTracker summary, LocalDate summaryThrough) {
        this.summary = summary;
        this.summaryThrough = summaryThrough;
        current = summary.copy();
    }

    public RiskTracker current() {
        return current;
    }

    /** Oldest first. */
    public List<Spell> spells() {
        return Collections.unmodifiableList(spells);
    }

    /** Those that are not in the summary yet. */
    public NavigableMap<LocalDate, Double> heldReturns() {
        NavigableMap<LocalDate, Double> all = new TreeMap<>();
        spells.forEach(spell -> all.putAll(spell.heldReturns));
        return all;
    }

    /** The forecast is NaN if the spell is already under way. */
    public void begin(String rebalanceId, LocalDate asOf, double forecast) {
        spells.add(new Spell(rebalanceId, asOf, forecast));
        start(current, forecast);
    }

    private static void start(RiskTracker risk, double forecast) {
        if (!Double.isNaN(forecast)) {
            risk.restart(forecast);
        }
    }

    public void observe(LocalDate date, double heldReturn) {
        spells.get(spells.size() - 1).heldReturns.put(date, heldReturn);
        current.observe(heldReturn);
        for (openDays++; openDays > OPEN_DAYS; ) {
            summariseOldest();
        }
    }

    private void summariseOldest() {
        Spell oldest = spells.get(0);
        start(summary, oldest.forecast);
        oldest.forecast = Double.NaN;
        Map.Entry<LocalDate, Double> day = oldest.heldReturns.pollFirstEntry();
        if (day == null) {
            spells.remove(0);
        } else {
            summary.observe(day.getValue());
            summaryThrough = day.getKey();
            openDays--;
        }
    }

    /** Replaces a spell's returns with those that are after its start. {@link #recompute} must follow. */
    public void restate(Spell spell, NavigableMap<LocalDate, Double> heldReturns) {
        spell.heldReturns.clear();
        spell.heldReturns.putAll(heldReturns.tailMap(Collections.max(List.of(summaryThrough, spell.asOf)), false));
    }

    /** Forgets every day after this one. */
    public void rewindTo(LocalDate date) {
        for (Spell spell : spells) {
            spell.asOf = spell.asOf.isAfter(date) ? date : spell.asOf;
            spell.heldReturns.tailMap(date, false).clear();
        }
        summaryThrough = summaryThrough.isAfter(date) ? date : summaryThrough;
        recompute();
    }

    public void recompute() {
        current = summary.copy();
        openDays = 0;
        for (Spell spell : spells) {
            start(current, spell.forecast);
            spell.heldReturns.values().forEach(current::observe);
            openDays += spell.heldReturns.size();
        }
    }

    public void writeTo(StoredWriter out) {
        summary.writeTo(out);
        out.writeDate(summaryThrough);
        out.writeAll(spells, spell -> {
            out.writeText(spell.rebalanceId);
            out.writeDate(spell.asOf);
            out.writeDouble(spell.forecast);
            out.writeMap(spell.heldReturns, out::writeDate, out::writeDouble);
        });
    }

    public static RiskHistory readFrom(StoredReader in) {
        RiskHistory history = new RiskHistory(RiskTracker.readFrom(in), in.readDate());
        for (int count = in.readInt(); count > 0; count--) {
            Spell spell = new Spell(in.readText(), in.readDate(), in.readDouble());
            spell.heldReturns.putAll(in.readMap(in::readDate, in::readDouble));
            history.spells.add(spell);
        }
        history.recompute();
        return history;
    }
}
