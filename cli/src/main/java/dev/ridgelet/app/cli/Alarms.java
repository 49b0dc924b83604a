package dev.ridgelet.app.cli;

import dev.ridgelet.app.run.Run;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What a run over files must not end without saying: its errors and its gravest warnings, each kind once. */
final class Alarms {
    private static final Set<Advisory.Code> GRAVE = EnumSet.of(
            Advisory.Code.SUSPECT_MOVE,
            Advisory.Code.RENAME_IGNORED,
            Advisory.Code.MIXED_CURRENCIES,
            Advisory.Code.STALE_RATE,
            Advisory.Code.NO_ZERO_VARIANCE,
            Advisory.Code.TURNOVER_LIMIT_RAISED);

    private record Alarm(String owner, Advisory advisory) {}

    private final Run run;
    private final Map<Advisory.Code, List<Alarm>> alarms = new LinkedHashMap<>();

    Alarms(Run run) {
        this.run = run;
    }

    /** @param owner a market or a portfolio */
    void add(String owner, Advisory advisory) {
        if (advisory.code().severity() == Advisory.Severity.ERROR || GRAVE.contains(advisory.code())) {
            alarms.computeIfAbsent(advisory.code(), first -> new ArrayList<>()).add(new Alarm(owner, advisory));
        }
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        alarms.forEach((code, alike) -> {
            String owner = alike.get(0).owner;
            Advisory first = alike.get(0).advisory;
            lines.add(BadInputException.printable(
                    (code.severity() == Advisory.Severity.ERROR ? "Error in " : "Warning: ")
                            + owner + ", " + first.date() + ": " + first.message()
                            + run.feeds().stream()
                                    .filter(feed -> feed.market().equals(owner))
                                    .map(feed -> feed.originsOf(first.date(), first.message()))
                                    .collect(Collectors.joining())
                            + (alike.size() > 1
                                    ? " The run has " + Phrases.count(alike.size() - 1, "more notice")
                                            + " of this kind."
                                    : "")));
        });
        run.feeds().get(0).mixedCalendars().ifPresent(lines::add);
        return lines;
    }
}
