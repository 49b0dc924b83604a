package dev.ridgelet.market.internal.history;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.internal.table.Fact;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The closed dates and the facts of one market, each with the versions that corrections have given it. The index is on the heap and
 * the tables are in an {@link Archive}. Safe for many readers while nothing is written.
 */
public final class MarketHistory {

    /** Stands for "no date yet". It is earlier than any trade date. */
    public static final LocalDate NEVER = Bounds.FIRST_DATE.minusDays(1);

    /** A date is kept while it is within either reach. The second serves a follower that trades more days than its lead. */
    private static final int KEPT_DATES = Bounds.WINDOW_DAYS + 140;

    private static final Period KEPT_PERIOD = Period.ofYears(6);

    /** Where the tables themselves are kept. */
    public interface Archive {
        void write(DatedTable table);

        /** One that was written and not deleted. */
        DatedTable read(Version version);

        void delete(Version version);
    }

    private record Heap(Map<Long, DatedTable> tables) implements Archive {
        @Override
        public void write(DatedTable table) {
            tables.put(table.version().sequence(), table);
        }

        @Override
        public DatedTable read(Version version) {
            return requireNonNull(tables.get(version.sequence()));
        }

        @Override
        public void delete(Version version) {
            tables.remove(version.sequence());
        }
    }

    final Archive archive;
    final NavigableMap<LocalDate, List<Version>> index = new TreeMap<>();

    /** The same for each fact, by its name. */
    final Map<String, NavigableMap<LocalDate, List<Version>>> facts = new TreeMap<>();

    private final NavigableSet<LocalDate> withSpareVersions = new TreeSet<>();

    /** The versions that a reader may have passed without seeing, by sequence. */
    final NavigableMap<Long, Version> revisions = new TreeMap<>();

    /** The dates of which any version has marks. */
    final NavigableSet<LocalDate> marked = new TreeSet<>();

    private LocalDate completeThrough;
    private long lastSequence;

    /** An empty history. To reopen one, pass its last {@link #completeThrough} and {@link #restore} each stored day. */
    public MarketHistory(Archive archive, LocalDate completeThrough) {
        this.archive = archive;
        this.completeThrough = completeThrough;
    }

    public static MarketHistory inMemory() {
        return new MarketHistory(new Heap(new HashMap<>()), NEVER);
    }

    /** Indexes a day that the archive already holds. Any order will do. */
    public void restore(DatedTable day) {
        add(day.version());
    }

    /** Applying an update again changes nothing. */
    public void apply(MarketUpdate update) {
        update.table()
                .filter(table -> table.version().sequence() > lastSequence)
                .ifPresent(table -> {
                    archive.write(table);
                    add(table.version());
                });
        if (update.isRetraction() || update.completeThrough().isAfter(completeThrough)) {
            completeThrough = update.completeThrough();
        }
    }

    private void add(Version version) {
        boolean isDay = version.fact().isEmpty();
        List<Version> versions = (isDay ? index : facts.computeIfAbsent(version.fact(), name -> new TreeMap<>()))
                .computeIfAbsent(version.date(), date -> new ArrayList<>(1));
        versions.add(version);
        versions.sort(Comparator.comparingLong(Version::sequence));
        lastSequence = Math.max(lastSequence, version.sequence());
        if (isDay && (version.isRevision() || version.retracted())) {
            revisions.put(version.sequence(), version);
        }
        if (isDay && versions.size() > 2) {
            withSpareVersions.add(version.date());
        }
        if (version.marked()) {
            marked.add(version.date());
        }
    }

    /** The date up to which no more trading days are expected, or {@link #NEVER}. */
    public LocalDate completeThrough() {
        return completeThrough;
    }

    /** The sequence number of the newest version; 0 if there is none. */
    public long lastSequence() {
        return lastSequence;
    }

    /**
     * The history as it stood when the market first became complete through {@code horizon}, together with every version
     * up to {@code sequence}. Once the market has got that far, nothing that arrives later changes the view.
     */
    public MarketView view(LocalDate horizon, long sequence) {
        return new MarketView(this, horizon, sequence);
    }

    /** The history with every correction so far. */
    public MarketView latest() {
        return view(NEVER, Long.MAX_VALUE);
    }

    /** What the newest version has taken away, if it retracts the last date. No later date has taken over its renames. */
    public Lineage lostAtTheEnd() {
        LocalDate last =
                latest().believedBefore(LocalDate.MAX).map(Version::date).orElse(NEVER);
        return view(NEVER, lastSequence - 1).lineage(last, LocalDate.MAX);
    }

    /** The first date after {@code date} that closed in its turn, rather than arriving late. */
    public Optional<Close> nextClose(LocalDate date) {
        for (List<Version> versions : index.tailMap(date, false).values()) {
            Version first = closing(versions);
            if (first != null) {
                LocalDate dayBefore = first.date().minusDays(1);
                return Optional.of(
                        new Close(first.date(), first.sequence(), first.isRevision() ? first.knownAt() : dayBefore));
            }
        }
        return Optional.empty();
    }

    /** The version with which a date closed in its turn, since it was last retracted. */
    private static @Nullable Version closing(List<Version> versions) {
        Version closing = null;
        for (Version version : versions) {
            closing = version.retracted() ? null : closing == null && !version.late() ? version : closing;
        }
        return closing;
    }

    /** The last date that closed in its turn, or {@link #NEVER}. */
    public LocalDate lastClose() {
        for (Map.Entry<LocalDate, List<Version>> date : index.descendingMap().entrySet()) {
            if (closing(date.getValue()) != null) {
                return date.getKey();
            }
        }
        return NEVER;
    }

    /** The oldest date that is stored, or {@link #NEVER}. */
    public LocalDate firstDate() {
        return index.isEmpty() ? NEVER : index.firstKey();
    }

    /** Whether a date is stored, and has not been retracted. */
    public boolean has(LocalDate date) {
        List<Version> versions = index.get(date);
        return versions != null && !versions.get(versions.size() - 1).retracted();
    }

    /** The first date from this one on that is stored and not retracted. */
    public Optional<LocalDate> firstFrom(LocalDate date) {
        for (LocalDate stored : index.tailMap(date, true).keySet()) {
            if (has(stored)) {
                return Optional.of(stored);
            }
        }
        return Optional.empty();
    }

    public List<LocalDate> datesAfter(LocalDate date) {
        return index.tailMap(date, false).keySet().stream().filter(this::has).toList();
    }

    /**
     * The closing of one date.
     *
     * @param completeBefore the date through which the market counts as complete just before this close
     */
    public record Close(LocalDate date, long sequence, LocalDate completeBefore) {}

    /** Deletes what no window that ends on or after {@code date} can use. */
    public void trim(LocalDate date) {
        trim(date, (day, from, to) -> false);
    }

    /** Knows which replaced versions a published rebalance has read. */
    public interface Readers {
        /** Whether one has read this date at a point of the feed from sequence {@code from} up to, but not at, {@code to}. */
        boolean haveRead(LocalDate date, long from, long to);
    }

    /** The same, but what a published rebalance has read stays for as long as its date does. */
    public void trim(LocalDate date, Readers readers) {
        for (Iterator<LocalDate> dates = withSpareVersions.iterator(); dates.hasNext(); ) {
            if (trimVersions(index.getOrDefault(dates.next(), List.of()), date, readers)) {
                dates.remove();
            }
        }
        LocalDate oldest = date.minus(KEPT_PERIOD);
        if (index.size() > KEPT_DATES && index.firstKey().isBefore(oldest)) {
            int spare = index.size() - index.tailMap(date, false).size() - KEPT_DATES;
            for (; spare > 0 && index.firstKey().isBefore(oldest) && !holdsNewestVersion(index.firstKey()); spare--) {
                marked.remove(index.firstKey());
                index.pollFirstEntry().getValue().forEach(this::delete);
            }
        }
        facts.values().forEach(dates -> trimFact(dates, date));
    }

    /**
     * A fact stays for as long as it holds on any stored date, however old it is. Replaced versions need not, since a rebalance's
     * record has the facts that it read.
     */
    private void trimFact(NavigableMap<LocalDate, List<Version>> dates, LocalDate date) {
        if (index.size() >= KEPT_DATES) {
            boolean isReplaced = false;
            for (List<Version> versions :
                    dates.headMap(index.firstKey(), true).descendingMap().values()) {
                Version last = versions.get(versions.size() - 1);
                if (isReplaced && last.sequence() < lastSequence) {
                    versions.forEach(this::delete);
                    versions.clear();
                }
                isReplaced |= !last.retracted() && last.knownAt().isBefore(date);
            }
            dates.headMap(index.firstKey(), true).values().removeIf(List::isEmpty);
        }
        for (List<Version> versions : dates.values()) {
            while (versions.size() > 1 && versions.get(1).knownAt().isBefore(date)) {
                delete(versions.remove(0));
            }
        }
    }

    /** Whether the facts from before one of this date may have been deleted. */
    public boolean hasTrimmedFactsBefore(LocalDate date) {
        return index.size() >= KEPT_DATES && date.isAfter(Fact.UNDATED) && !date.isAfter(index.firstKey());
    }

    /** The names of the facts that have not been withdrawn on every date. */
    public Set<String> factNames() {
        Set<String> names = new TreeSet<>(facts.keySet());
        names.removeIf(name -> requireNonNull(facts.get(name)).values().stream()
                .allMatch(versions -> versions.get(versions.size() - 1).retracted()));
        return names;
    }

    /** A date that the fact has had already always has room. */
    public boolean hasRoomFor(Fact fact) {
        Map<LocalDate, List<Version>> dates = facts.getOrDefault(fact.name(), Collections.emptyNavigableMap());
        return dates.size() < Fact.MOST_DATES || dates.containsKey(fact.date());
    }

    /** The fact of exactly this name and date, unless it has been withdrawn. */
    public Optional<DatedTable> fact(String name, LocalDate date) {
        return Optional.ofNullable(facts.get(name))
                .map(dates -> dates.get(date))
                .map(versions -> versions.get(versions.size() - 1))
                .filter(version -> !version.retracted())
                .map(archive::read);
    }

    /** Deletes replaced versions, and tells whether none is left that could be deleted later. The first and the last stay. */
    private boolean trimVersions(List<Version> versions, LocalDate date, Readers readers) {
        Version closing = closing(versions);
        for (int k = 1; k + 1 < versions.size(); ) {
            Version version = versions.get(k);
            Version next = versions.get(k + 1);
            if (!next.knownAt().isBefore(date)) {
                return false;
            }
            if (version.retracted()
                    || version.equals(closing)
                    || readers.haveRead(version.date(), version.sequence(), next.sequence())) {
                k++;
            } else {
                delete(versions.remove(k));
            }
        }
        return true;
    }

    /** That version must stay, or a reopened history would give its sequence number out again. */
    private boolean holdsNewestVersion(LocalDate date) {
        return index.getOrDefault(date, List.of()).stream().anyMatch(version -> version.sequence() == lastSequence);
    }

    /** Whether a date is older than everything that {@link #trim} leaves. */
    public boolean hasExpired(LocalDate date) {
        return index.size() >= KEPT_DATES
                && date.isBefore(index.firstKey())
                && date.isBefore(completeThrough.minus(KEPT_PERIOD));
    }

    private void delete(Version version) {
        archive.delete(version);
        revisions.remove(version.sequence());
    }
}
