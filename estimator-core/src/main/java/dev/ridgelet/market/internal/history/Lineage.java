package dev.ridgelet.market.internal.history;

import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.time.Period;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** What became of a market's instruments over some dates: their renames, delistings and suspect moves. Immutable. */
public final class Lineage {
    /** How far back names are followed. The service keeps six years of history, and a backtest must not remember more than it does. */
    public static final Period MEMORY = Period.ofYears(5);

    private final NavigableMap<LocalDate, Marks> marks;

    Lineage(NavigableMap<LocalDate, Marks> marks) {
        this.marks = marks;
    }

    /** Only the dates up to this one. */
    public Lineage through(LocalDate date) {
        return new Lineage(marks.headMap(date, true));
    }

    Lineage after(LocalDate date) {
        return new Lineage(marks.tailMap(date, false));
    }

    /** Whether every name stands for the same instrument throughout. */
    public boolean isSteady() {
        return marks.values().stream().allMatch(Marks::isSteady);
    }

    /** The name at the end of the instrument that had this one at the start; empty if it has left the market. */
    public Optional<String> lastName(String first) {
        return follow(first, marks.values());
    }

    /** A table of the start, under the names of the end. */
    Table follow(Table table) {
        return isSteady() ? table : table.renamed(this::lastName);
    }

    /**
     * The same for a fact. One that has an instrument under its new name only has allowed for the rename already. So has one of
     * the rename's own date, if that was no trading day and the rename took effect with the next.
     */
    Table followFact(Table fact) {
        Table now = fact;
        for (Marks day : marks.values()) {
            Table before = now;
            now = day.isSteady()
                    ? before
                    : before.renamed(name -> day.nameAfter(name)
                            .or(() -> day.nameBefore(name)
                                    .filter(old -> before.rowOf(old) < 0)
                                    .map(old -> name))
                            .filter(found -> !day.has(found, Marks.Kind.DELISTING)));
        }
        return now;
    }

    private static Optional<String> follow(String first, Collection<Marks> days) {
        Optional<String> name = Optional.of(first);
        for (Marks day : days) {
            name = name.flatMap(day::nameAfter).filter(found -> !day.has(found, Marks.Kind.DELISTING));
        }
        return name;
    }

    /** The name at the start of the instrument that has this one on the last date; empty if it has come since. */
    Optional<String> firstName(String last, LocalDate lastDate) {
        Optional<String> name = Optional.of(last);
        for (Map.Entry<LocalDate, Marks> day : marks.descendingMap().entrySet()) {
            name = name.filter(found ->
                            day.getKey().equals(lastDate) || !day.getValue().has(found, Marks.Kind.DELISTING))
                    .flatMap(day.getValue()::nameBefore);
        }
        return name;
    }

    /** What an instrument is called once it has left the market and another has taken its name. */
    public static String retired(String name) {
        return name + "~old";
    }

    /** Whether a rename has given this name to an instrument. */
    public boolean isNewName(String name) {
        return marks.values().stream()
                .flatMap(day -> day.renames().values().stream())
                .anyMatch(rename -> rename.newName().equals(name));
    }

    /** Where the renames that are newer than a sequence have taken a name. It is for rules about a name, which outlive a delisting. */
    public String renamed(String name, long afterSequence) {
        String now = name;
        for (Marks day : marks.values()) {
            Marks.Rename rename = day.renames().get(now);
            now = rename != null && rename.sequence() > afterSequence ? rename.newName() : now;
        }
        return now;
    }

    /** The reverse, for the renames up to a sequence: the name that they have taken it from. */
    public String unrenamed(String name, long throughSequence) {
        String then = name;
        for (Marks day : marks.descendingMap().values()) {
            String now = then;
            then = day.renames().entrySet().stream()
                    .filter(rename -> rename.getValue().newName().equals(now)
                            && rename.getValue().sequence() <= throughSequence)
                    .map(Map.Entry::getKey)
                    .findFirst()
                    .orElse(now);
        }
        return then;
    }

    /** The sequence of the newest rename; 0 if there is none. */
    public long lastRename() {
        return marks.values().stream()
                .flatMap(day -> day.renames().values().stream())
                .mapToLong(Marks.Rename::sequence)
                .max()
                .orElse(0);
    }

    /** The last names of the instruments with a move that is held as suspect. */
    public Set<String> suspects() {
        Set<String> suspects = new TreeSet<>();
        marks.forEach((date, day) -> day.marks().forEach((name, mark) -> {
            if (mark.barsTrading()) {
                follow(name, marks.tailMap(date, false).values()).ifPresent(suspects::add);
            }
        }));
        return suspects;
    }

    /** The dates that may have {@link #spikesOf spikes}. */
    Set<LocalDate> spikedDates() {
        return marks.values().stream()
                .flatMap(day -> day.marks().values().stream())
                .map(Marks.Mark::since)
                .collect(Collectors.toSet());
    }

    /** The instruments whose move of an earlier date has since turned out to be a spike. */
    Set<String> spikesOf(LocalDate date) {
        return marks.values().stream()
                .flatMap(day -> day.marks().entrySet().stream())
                .filter(mark ->
                        mark.getValue().isLeftOut() && mark.getValue().since().equals(date))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }
}
