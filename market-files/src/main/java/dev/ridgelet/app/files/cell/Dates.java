package dev.ridgelet.app.files.cell;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The distinct date cells of a file or folder. They are numbered as they come, and read together at the end. */
public final class Dates {
    private static final int MOST_DATES = 100_000;
    /** Daily data has gaps of one day, and three over a weekend. */
    private static final int WEEKLY_GAP = 5;
    /** In UTC, of New Zealand's summer. */
    private static final LocalTime EARLIEST_MIDNIGHT = LocalTime.of(11, 0);

    private record Spelling(String text, DateText date, Optional<LocalTime> utcTime, Source source, long line) {
        BadInputException error(String problem) {
            return source.error(line, problem);
        }
    }

    private final Optional<DateTimeFormatter> format;
    private final Optional<ZoneId> zone;
    private final Map<Stamp, Integer> ids = new HashMap<>();
    private final List<Spelling> spellings = new ArrayList<>();

    public Dates(ReadOptions options) {
        format = options.dateFormat().map(Dates::formatter);
        zone = options.zone();
    }

    private static DateTimeFormatter formatter(String pattern) {
        // Cells lose their time of day before they are read, so the pattern does too.
        String java = pattern.replaceFirst("(?:,? |'?T'?)%?[HhIT].*", "")
                .replace("%Y", "yyyy")
                .replace("%y", "yy")
                .replace("%m", "M")
                .replace("%d", "d")
                .replace("%b", "MMM")
                .replace('Y', 'y')
                .replace('D', 'd')
                .replace('m', 'M')
                .replace('y', 'u');
        // Between separators, one letter takes both 5 and 05.
        String lenient = java.replaceAll("(?<!\\p{Alpha})(d|M)\\1(?!\\p{Alpha})", "$1");
        try {
            DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
            String[] aroundShortYear = lenient.split("(?<!u)uu(?!u)", -1);
            builder.appendPattern(aroundShortYear[0]);
            if (aroundShortYear.length > 1) {
                builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1950).appendPattern(aroundShortYear[1]);
            }
            return builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "--date-format " + BadInputException.quote(pattern) + " is not a pattern such as dd/MM/yyyy");
        }
    }

    /** The cell's date by the user's format; without one, or if the cell is unambiguous anyway, by its own spelling. */
    public Optional<DateText> parse(String cell, boolean serials) {
        if (format.isEmpty()) {
            return DateText.of(cell, serials);
        }
        try {
            LocalDate date = LocalDate.parse(Stamp.of(cell, false).date(), format.get());
            return Optional.of(
                    new DateText(date.getYear(), date.getMonthValue(), date.getDayOfMonth(), DateText.Form.CERTAIN));
        } catch (DateTimeParseException e) {
            return DateText.of(cell, serials).filter(date -> date.form() == DateText.Form.CERTAIN);
        }
    }

    /** The number of this cell's spelling; −1 if it is no date. */
    public int id(String cell, Source source, long line) {
        Stamp stamp = Stamp.of(cell, true);
        String text = stamp.date();
        // Without a zone it only matters whether the time is late, and a file may have another in every row.
        Stamp key = zone.isPresent() || stamp.utcTime().isEmpty()
                ? stamp
                : new Stamp(
                        text,
                        stamp.utcTime()
                                .map(time ->
                                        time.isBefore(EARLIEST_MIDNIGHT) ? LocalTime.MIDNIGHT : EARLIEST_MIDNIGHT));
        Integer known = ids.get(key);
        if (known != null) {
            return known;
        }
        Optional<DateText> date = parse(text, true);
        if (date.isEmpty()) {
            return -1;
        }
        if (spellings.size() == MOST_DATES) {
            throw source.error(line, "more than the limit of " + Phrases.count(MOST_DATES, "date"));
        }
        ids.put(key, spellings.size());
        spellings.add(new Spelling(text, date.get(), stamp.utcTime(), source, line));
        return spellings.size() - 1;
    }

    /** The line on which a spelling first came. */
    public long line(int id) {
        return spellings.get(id).line;
    }

    /** The date of each spelling, under the one order of day and month that fits them all. */
    public List<LocalDate> resolve() {
        Set<List<LocalDate>> readings = new LinkedHashSet<>();
        int furthest = 0;
        for (DateText.Order order : DateText.Order.values()) {
            List<LocalDate> dates = spellings.stream()
                    .map(spelling -> spelling.date.read(order))
                    .takeWhile(Optional::isPresent)
                    .map(Optional::get)
                    .toList();
            furthest = Math.max(furthest, dates.size());
            // Days read as years scatter over decades, which no daily series does.
            if (dates.size() == spellings.size()
                    && (order != DateText.Order.YEAR_FIRST
                            || readings.isEmpty()
                            || span(dates) < span(readings.iterator().next()))) {
                readings.add(dates);
            }
        }
        if (readings.size() == 1) {
            List<LocalDate> dates = readings.iterator().next();
            return IntStream.range(0, dates.size())
                    .mapToObj(id -> checkedInZone(spellings.get(id), dates.get(id)))
                    .toList();
        }
        if (readings.isEmpty()) {
            Spelling bad = spellings.get(Math.min(furthest, spellings.size() - 1));
            throw bad.error(
                    BadInputException.quote(bad.text)
                            + " is no date in the order of day and month that the dates before it use. Correct it, or give --date-format");
        }
        Spelling open = spellings.stream()
                .filter(spelling -> spelling.date.form() != DateText.Form.CERTAIN)
                .findFirst()
                .orElseThrow();
        throw open.error(
                "in " + BadInputException.quote(open.text) + " and the other dates, day and month cannot be told apart."
                        + " Give --date-format, such as dd/MM/yyyy or MM/dd/yyyy");
    }

    private LocalDate checkedInZone(Spelling spelling, LocalDate date) {
        if (date.isBefore(Bounds.FIRST_DATE)) {
            throw spelling.error(BadInputException.quote(spelling.text) + " is before " + Bounds.FIRST_DATE
                    + ", the earliest date allowed");
        }
        return zone.isPresent() && spelling.utcTime.isPresent()
                ? LocalDate.ofInstant(date.atTime(spelling.utcTime.get()).toInstant(ZoneOffset.UTC), zone.get())
                : date;
    }

    /** A warning if the times look like local midnights written in UTC, or if the zone has moved midnights in UTC to the day before. */
    public Optional<String> shift(BitSet used, List<LocalDate> resolved) {
        Set<DayOfWeek> days =
                used.stream().mapToObj(id -> resolved.get(id).getDayOfWeek()).collect(Collectors.toSet());
        if (!days.contains(DayOfWeek.SUNDAY) || days.contains(DayOfWeek.FRIDAY)) {
            return Optional.empty();
        }
        List<LocalTime> times = used.stream()
                .mapToObj(spellings::get)
                .flatMap(spelling -> spelling.utcTime.stream())
                .sorted()
                .toList();
        if (2 * times.size() <= used.cardinality()) {
            return Optional.empty();
        }
        String week = "the dates have Sundays and no Fridays";
        if (zone.isPresent()) {
            return times.get(0).equals(LocalTime.MIDNIGHT)
                            && !times.get(times.size() - 1).isAfter(LocalTime.MIDNIGHT)
                    ? Optional.of(
                            "under --time-zone " + zone.get() + ", " + week
                                    + ". The times are all midnight in UTC, so the dates are most likely right without that flag")
                    : Optional.empty();
        }
        return times.get(0).isBefore(EARLIEST_MIDNIGHT)
                ? Optional.empty()
                : Optional.of(week + ", and the times are all " + times.get(0)
                        + " or later in UTC. If those are local midnights, every date is a day early. Give the market's zone with --time-zone, such as Europe/Berlin or "
                        + ZoneOffset.ofTotalSeconds(86_400 - times.get(0).toSecondOfDay()));
    }

    private static long span(List<LocalDate> dates) {
        return dates.isEmpty() ? 0 : ChronoUnit.DAYS.between(Collections.min(dates), Collections.max(dates));
    }

    /** Refuses a file whose dates, given by their numbers, are usually a week or more apart. */
    public void checkDaily(Source source, BitSet used, List<LocalDate> resolved) {
        long[] days = used.stream()
                .mapToLong(id -> resolved.get(id).toEpochDay())
                .distinct()
                .sorted()
                .toArray();
        if (days.length >= 4) {
            long gap = IntStream.range(1, days.length)
                    .mapToLong(k -> days[k] - days[k - 1])
                    .sorted()
                    .toArray()[(days.length - 1) / 2];
            if (gap >= WEEKLY_GAP) {
                throw source.error(
                        line(used.nextSetBit(0)),
                        "the dates are usually " + gap + " days apart, so this is "
                                + (gap < 20 ? "weekly" : "monthly or sparser") + " data. Ridgelet needs daily data");
            }
        }
    }
}
