package dev.ridgelet.market.internal.pricing;

import dev.ridgelet.market.InstrumentAction;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A market's corporate actions, past and announced. Not thread-safe. */
public final class ActionBook {
    private final NavigableMap<LocalDate, Map<String, InstrumentAction>> byDate = new TreeMap<>();

    /** Takes or withdraws an action, and tells whether that changed anything. */
    public boolean put(InstrumentAction action) {
        Map<String, InstrumentAction> ofDate = byDate.computeIfAbsent(action.exDate(), date -> new TreeMap<>());
        boolean changed = action.withdrawn()
                ? ofDate.remove(action.key()) != null
                : !action.equals(ofDate.put(action.key(), action));
        if (ofDate.isEmpty()) {
            byDate.remove(action.exDate());
        }
        return changed;
    }

    /** The actions of each date after one, up to and including another, in the order in which they apply. */
    List<List<InstrumentAction>> between(LocalDate after, LocalDate through) {
        return byDate.subMap(after, false, through, true).values().stream()
                .map(ofDate -> ofDate.values().stream()
                        .sorted(Comparator.comparing(InstrumentAction::kind))
                        .toList())
                .toList();
    }

    /** Drops the oldest dates for as long as they have expired, and passes on each action as a withdrawal. */
    public void trim(Predicate<LocalDate> hasExpired, Consumer<InstrumentAction> dropped) {
        while (!byDate.isEmpty() && hasExpired.test(byDate.firstKey())) {
            byDate.pollFirstEntry()
                    .getValue()
                    .values()
                    .forEach(action -> dropped.accept(
                            new InstrumentAction(action.exDate(), action.instrument(), action.kind(), 0, "", true)));
        }
    }
}
