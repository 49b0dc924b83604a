package dev.ridgelet.market.internal.pricing;

import dev.ridgelet.internal.LastClose;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.Marks;
import dev.ridgelet.market.internal.history.Version;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.DayReturns;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Makes the next version of a date from what the feed has sent for it, and says what is new in it. Not thread-safe. */
public final class DayMaker {
    /** A price cannot be in percent, so a market's crash is believed. Only a change of unit moves most prices by more than this factor. */
    public static final int IMPLAUSIBLE_LEAP = 4;

    public record Made(DatedTable day, List<Advisory> news) {}

    private final SettingValues settings;
    private final MarketHistory history;
    private final ActionBook actions;
    /** Nearly always the day that the next one starts from, and the one whose names it shares. */
    private Optional<DatedTable> last = Optional.empty();

    public DayMaker(SettingValues settings, MarketHistory history, ActionBook actions) {
        this.settings = settings;
        this.history = history;
        this.actions = actions;
    }

    public int leaps(LocalDate date, Table sent) {
        Optional<DatedTable> before = before(date);
        // Days that were held out are no halt, or a wrong unit would be believed once it had lasted two weeks.
        LocalDate resumed = before.flatMap(
                        day -> history.firstFrom(day.version().date().plusDays(1)))
                .filter(date::isAfter)
                .orElse(date);
        return new Pricing(date, before, actions, Set.of()).leaps(sent, IMPLAUSIBLE_LEAP, resumed);
    }

    private Optional<DatedTable> before(LocalDate date) {
        MarketView view = history.latest();
        return view.believedBefore(date)
                .map(version ->
                        last.filter(day -> day.version().equals(version)).orElseGet(() -> view.read(version)));
    }

    /** @param doubted by instrument, the moves whose actions the price speaks against */
    private record Tried(Pricing pricing, Pricing.Result result, Map<String, SuspectMove> doubted) {}

    /** Shares, cash and gains from a doubted action may not exist, so it is not carried out. */
    private Tried tried(LocalDate date, Optional<DatedTable> before, Table sent) {
        Pricing all = new Pricing(date, before, actions, Set.of());
        Pricing.Result result = all.combine(sent);
        Map<String, SuspectMove> doubted = new TreeMap<>();
        Set<String> withheld = new HashSet<>();
        for (Trial trial : all.trials(sent, result.returns())) {
            trial.verdict(date, result.returns()).ifPresent(move -> {
                doubted.put(trial.instrument(), move);
                // A spin-off that lacks only a close is real.
                if (move.value() != move.booked()) {
                    withheld.add(trial.instrument());
                }
            });
        }
        Pricing rest = withheld.isEmpty() ? all : new Pricing(date, before, actions, withheld);
        return new Tried(rest, withheld.isEmpty() ? result : rest.combine(sent), doubted);
    }

    public Made make(LocalDate date, Table sent, boolean late, boolean heldOut, LocalDate knownAt) {
        Optional<DatedTable> before = before(date);
        Optional<DatedTable> old = history.latest().stored(date);
        long sequence = history.lastSequence() + 1;

        Tried tried = tried(date, before, sent);
        Pricing pricing = tried.pricing;
        Pricing.Result priced = tried.result;

        SortedMap<String, Marks.Mark> marks = priced.marks();
        SortedMap<String, DatedTable.Held> unbooked = new TreeMap<>();
        before.ifPresent(day -> day.details().unbooked().forEach((name, held) -> {
            if (held.date().plusMonths(1).isAfter(date)) {
                unbooked.put(pricing.renames.getOrDefault(name, name), held);
            }
        }));
        // A confirmation says that a move is real. It cannot make a holding take the way back from one that is still
        // held.
        Predicate<String> isConfirmed = name -> pricing.confirmed.contains(name) && !unbooked.containsKey(name);
        Predicate<String> isExplained = name -> isConfirmed.test(name)
                || tried.doubted.containsKey(name)
                || (marks.containsKey(name) && marks.get(name).kind() == Marks.Kind.DELISTING);
        List<SuspectMove> suspects = new ArrayList<>();
        if (!heldOut) {
            suspects.addAll(
                    settings.get(MarketSettings.OF_RATES)
                            ? SuspectMove.amongRates(date, priced.returns(), unbooked, isExplained)
                            : SuspectMove.among(date, priced.returns(), before, unbooked, isExplained));
            suspects.addAll(tried.doubted.values());
        }
        DayReturns returns = priced.returns();
        for (SuspectMove move : suspects) {
            String name = move.instrument();
            if (move.mark().kind() == Marks.Kind.REVERSAL
                    && !tried.doubted.containsKey(name)
                    && unbooked.remove(name) != null) {
                returns = returns.with(
                        Table.of(new String[] {name}, Column.of(Column.RETURN, new double[] {move.booked()})));
            }
            if (holdsSuspects() && !pricing.confirmed.contains(name)) {
                marks.put(name, move.mark());
                if (move.mark().kind() == Marks.Kind.SUSPECT) {
                    unbooked.merge(
                            name,
                            new DatedTable.Held(date, move.booked()),
                            (earlier, later) ->
                                    new DatedTable.Held(date, (1 + earlier.value()) * (1 + later.value()) - 1));
                }
            }
        }
        suspects.removeIf(move -> pricing.confirmed.contains(move.instrument()));
        List<Adjustment> adjustments = heldOut ? List.of() : pricing.adjustments;
        Marks all = heldOut ? Marks.NONE : new Marks(marks, stamped(date, pricing, old, sequence));

        int halts = (int) marks.keySet().stream()
                .filter(name -> all.has(name, Marks.Kind.HALT))
                .count();
        DatedTable day = DatedTable.of(
                new Version(
                        date,
                        sequence,
                        knownAt,
                        late,
                        returns.size() - halts,
                        heldOut,
                        !Rows.factsOf(sent).columns().isEmpty(),
                        false,
                        !all.isEmpty()
                                || adjustments.stream()
                                        .anyMatch(action -> action.kind().hasSuccessor()),
                        ""),
                sent,
                returns,
                new DatedTable.Details(priced.silent(), unbooked, all, adjustments));
        return new Made(day.sharingNamesWith(last.orElse(day)), news(day, old, suspects, pricing.ignored));
    }

    /** The day has entered the history. */
    public void used(DatedTable day) {
        last = Optional.of(day);
    }

    private boolean holdsSuspects() {
        return settings.get(MarketSettings.SUSPECT_MOVES) == MarketSettings.SuspectMoves.HOLD;
    }

    /**
     * A rename keeps its sequence through corrections of its date, so that no portfolio applies it twice. So it does if it passes
     * to the next date when its own is retracted, or back when its own comes late.
     */
    private SortedMap<String, Marks.Rename> stamped(
            LocalDate date, Pricing pricing, Optional<DatedTable> old, long sequence) {
        SortedMap<String, Marks.Rename> stamped = new TreeMap<>();
        pricing.renames.forEach((from, to) -> stamped.put(
                from,
                Stream.concat(old.stream(), neighboursWith(from, date, pricing, old))
                        .flatMap(day -> Stream.ofNullable(
                                day.details().marks().renames().get(from)))
                        .filter(known -> known.newName().equals(to))
                        .findFirst()
                        .orElse(new Marks.Rename(to, sequence))));
        return stamped;
    }

    /** The dates beside this one that had carried out the same rename of an instrument, until the newest version came. */
    private Stream<DatedTable> neighboursWith(
            String renamed, LocalDate date, Pricing pricing, Optional<DatedTable> old) {
        MarketView until = history.view(MarketHistory.NEVER, history.lastSequence() - 1);
        // After the retraction of the last date, portfolios have given its renames back, and must take them anew.
        Optional<DatedTable> earlier = old.filter(
                        day -> !day.version().retracted() && !day.version().heldOut())
                .flatMap(restated -> until.believedBefore(date))
                .map(until::read);
        Optional<DatedTable> later = history.firstFrom(date.plusDays(1)).flatMap(history.latest()::stored);
        return Stream.concat(earlier.stream(), later.stream())
                .filter(day -> day.adjustments().stream()
                        .anyMatch(action -> action.kind() == InstrumentAction.Kind.RENAME
                                && action.instrument().equals(renamed)
                                && pricing.adjustments.contains(action)));
    }

    private List<Advisory> news(
            DatedTable day, Optional<DatedTable> old, List<SuspectMove> suspects, List<String> notRenamed) {
        Marks marks = day.details().marks();
        if (!day.version().marked() && suspects.isEmpty() && notRenamed.isEmpty()) {
            return List.of();
        }
        LocalDate date = day.version().date();
        Predicate<String> isNew = name -> old.filter(known -> !known.version().heldOut()
                        && known.returns().valueOf(name) == day.returns().valueOf(name)
                        && Objects.equals(
                                known.details().marks().marks().get(name),
                                marks.marks().get(name)))
                .isEmpty();
        List<Adjustment> passed = day.details().adjustments().stream()
                .filter(action -> action.kind().hasSuccessor())
                .toList();
        Function<Marks.Kind, List<String>> moves = kind -> marks.marks().keySet().stream()
                .filter(name -> marks.has(name, kind))
                .filter(name ->
                        passed.stream().noneMatch(action -> action.instrument().equals(name)))
                .filter(isNew)
                .map(name -> name + " " + Phrases.percent(day.returns().valueOf(name)))
                .toList();
        return Stream.of(
                        notice(
                                Advisory.Code.SUSPECT_MOVE,
                                date,
                                "Suspect",
                                suspects.stream()
                                        .filter(move -> isNew.test(move.instrument()) || move.isFromAction())
                                        .toList(),
                                consequence(suspects)),
                        notice(
                                Advisory.Code.HOLDING_PASSED,
                                date,
                                "Mergers and spin-offs",
                                passed.stream()
                                        .filter(action -> old.filter(known ->
                                                        known.adjustments().contains(action))
                                                .isEmpty())
                                        .map(
                                                action -> action.instrument() + ", by a " + action.terms()
                                                        + (action.share() > 0
                                                                ? ""
                                                                : " (with no closes to tell how much weight passes, so none does)"))
                                        .toList(),
                                "A holding gets the new shares, and the next weights keep or sell them by the usual rules."),
                        notice(
                                Advisory.Code.HALT_ENDED,
                                date,
                                "Priced again after over " + LastClose.LONGEST_GAP + " days",
                                moves.apply(Marks.Kind.HALT),
                                "A holding takes the move, and estimation leaves it out."),
                        notice(
                                Advisory.Code.DELISTED,
                                date,
                                "Delisted",
                                moves.apply(Marks.Kind.DELISTING),
                                "A holding takes that last return, and the next weights close it unless it is restricted with no-trade."),
                        notice(
                                Advisory.Code.RENAMED,
                                date,
                                "Renamed",
                                marks.renames().entrySet().stream()
                                        .filter(rename -> rename.getValue().sequence()
                                                == day.version().sequence())
                                        .map(rename -> rename.getKey() + " to "
                                                + rename.getValue().newName())
                                        .toList(),
                                "History, holdings and restrictions carry over. So do bounds and lists for five years; give them the new name before then."),
                        notice(
                                Advisory.Code.RENAME_IGNORED,
                                date,
                                "Not renamed",
                                notRenamed,
                                "The day before had the new name, and not the old one. If the action has the wrong date, withdraw it."))
                .flatMap(Optional::stream)
                .toList();
    }

    private String consequence(List<SuspectMove> suspects) {
        String held = !holdsSuspects()
                ? ""
                : settings.get(MarketSettings.OF_RATES)
                        ? "The rate before it stands meanwhile."
                        : suspects.stream().allMatch(move -> move.mark().kind() == Marks.Kind.WITHHELD)
                                ? "The instrument is not traded until the next close."
                                : "The move is held out, and the instrument is not traded.";
        String ofPrice = (held.isEmpty() ? "The move is used as it stands." : "")
                + " Correct it, send the corporate action that explains its price, or confirm it.";
        String ofAction =
                " An action that the price speaks against is not carried out. Correct or withdraw it, correct the price, or confirm the move.";
        return (held
                        + (suspects.stream().allMatch(SuspectMove::isFromAction) ? "" : ofPrice)
                        + (suspects.stream().anyMatch(SuspectMove::isFromAction) ? ofAction : ""))
                .strip();
    }

    private static Optional<Advisory> notice(
            Advisory.Code code, LocalDate date, String what, List<?> items, String consequence) {
        return items.isEmpty()
                ? Optional.empty()
                : Optional.of(new Advisory(
                        code, date, what + " on " + date + ": " + Phrases.list(items) + ". " + consequence));
    }
}
