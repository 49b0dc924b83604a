package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import dev.ridgelet.market.internal.history.DatedTable;
import dev.ridgelet.market.internal.history.Version;
import java.time.LocalDate;
import java.util.Optional;

/** The closed dates of one market. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class MarketHistory {
    public static final LocalDate NEVER = dev.ridgelet.market.internal.history.MarketHistory.NEVER;

    public record Close(LocalDate date, long sequence, LocalDate completeBefore) {}

    public interface Readers {
        boolean haveRead(LocalDate date, long from, long to);
    }

    private record OfDays(DayArchive days) implements dev.ridgelet.market.internal.history.MarketHistory.Archive {
        @Override
        public void write(DatedTable table) {
            days.write(new ClosedDay(table));
        }

        @Override
        public DatedTable read(Version version) {
            return days.read(version.date(), version.sequence()).own;
        }

        @Override
        public void delete(Version version) {
            days.delete(version.date(), version.sequence());
        }
    }

    /** For the other fronts. Its type is internal, so it is no API. */
    public final dev.ridgelet.market.internal.history.MarketHistory own;

    public MarketHistory(DayArchive archive, LocalDate completeThrough) {
        own = new dev.ridgelet.market.internal.history.MarketHistory(new OfDays(archive), completeThrough);
    }

    public static MarketHistory inMemory() {
        return new MarketHistory(DayArchive.inMemory(), NEVER);
    }

    public void restore(ClosedDay day) {
        own.restore(day.own);
    }

    public void apply(MarketUpdate update) {
        apply(update.day(), update.completeThrough(), false);
    }

    public void apply(Retraction retraction) {
        apply(retraction.day(), retraction.completeThrough(), true);
    }

    private void apply(Optional<ClosedDay> day, LocalDate completeThrough, boolean isRetraction) {
        own.apply(new dev.ridgelet.market.internal.history.MarketUpdate(
                day.map(closed -> closed.own), completeThrough, isRetraction));
    }

    public LocalDate completeThrough() {
        return own.completeThrough();
    }

    public long lastSequence() {
        return own.lastSequence();
    }

    public MarketView view(LocalDate horizon, long sequence) {
        return new MarketView(own.view(horizon, sequence));
    }

    public MarketView latest() {
        return new MarketView(own.latest());
    }

    public Optional<Close> nextClose(LocalDate date) {
        return own.nextClose(date).map(close -> new Close(close.date(), close.sequence(), close.completeBefore()));
    }

    public LocalDate lastClose() {
        return own.lastClose();
    }

    public LocalDate firstDate() {
        return own.firstDate();
    }

    public void trim(LocalDate date) {
        own.trim(date);
    }

    public void trim(LocalDate date, Readers readers) {
        own.trim(date, readers::haveRead);
    }

    public boolean hasExpired(LocalDate date) {
        return own.hasExpired(date);
    }
}
