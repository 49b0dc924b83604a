package dev.ridgelet.app.events;

import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.events.BatchedPrice;
import dev.ridgelet.events.PriceBatch;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Bounds;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads a vendor's messages of daily bars, in JSON or in a schema registry's Avro. It has no effects. */
public final class VendorBars {
    /** The closes of each date in a message, and the fault of whatever could not be read. */
    public record Reading(List<PriceBatch> batches, Optional<Fault> fault, boolean saysAdjusted) {}

    /** As {@code RegistryReader}. */
    public interface Avro {
        @Nullable
        Object read(byte[] value, Headers headers);
    }

    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendLiteral('T')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .optionalStart()
            .parseLenient()
            .appendOffset("+HH", "Z")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private final SettingValues source;
    private final ZoneId zone;
    private final Avro avro;

    public VendorBars(SettingValues source, Avro avro) {
        this.source = source;
        this.avro = avro;
        zone = ZoneId.of(source.get(SourceSettings.TIME_ZONE));
    }

    /** A tombstone, which a compacted topic may have, holds no bar and is no fault. */
    public Reading read(byte @Nullable [] value, Headers headers) {
        List<?> bars;
        Object message;
        try {
            message = value == null ? List.of() : message(value, headers);
            bars = value == null ? List.of() : bars(message);
        } catch (SerializationException e) {
            return new Reading(
                    List.of(), Optional.of(new Fault(Fault.Reason.BAD_BAR, String.valueOf(e.getMessage()))), false);
        }
        Map<LocalDate, List<BatchedPrice>> byDate = new TreeMap<>();
        List<Fault> faults = new ArrayList<>();
        for (Object bar : bars) {
            try {
                BatchedPrice price = new BatchedPrice(
                        field(bar, SourceSettings.INSTRUMENT, VendorBars::name),
                        field(bar, SourceSettings.CLOSE, VendorBars::number),
                        null,
                        null);
                byDate.computeIfAbsent(field(bar, SourceSettings.TIME, this::date), date -> new ArrayList<>())
                        .add(price);
            } catch (SerializationException e) {
                faults.add(new Fault(Fault.Reason.BAD_BAR, String.valueOf(e.getMessage())));
            }
        }
        return new Reading(
                byDate.entrySet().stream()
                        .map(day -> new PriceBatch(source.get(SourceSettings.MARKET), day.getKey(), day.getValue()))
                        .toList(),
                Batches.summary(faults, bars.size(), "bar"),
                Boolean.TRUE.equals(child(message, "adjusted")));
    }

    private @Nullable Object message(byte[] value, Headers headers) {
        if (value.length > InputDecoder.MOST_BYTES) {
            throw new SerializationException(
                    "the value has " + value.length + " bytes, and the limit is " + InputDecoder.MOST_BYTES);
        }
        return InputDecoder.isAvro(value, headers) ? avro.read(value, headers) : JsonInput.plain(value);
    }

    private List<?> bars(@Nullable Object message) {
        // Polygon leaves its list out of the answer for a holiday.
        if (source.isSet(SourceSettings.BARS)
                && child(message, "resultsCount") instanceof Number count
                && count.intValue() == 0) {
            return List.of();
        }
        Object bars = source.isSet(SourceSettings.BARS) ? field(message, SourceSettings.BARS, found -> found) : message;
        List<?> all = bars instanceof List<?> list ? list : Collections.singletonList(bars);
        if (all.size() > Bounds.INSTRUMENTS_PER_DAY) {
            throw new SerializationException(
                    "the message has " + all.size() + " bars, and the limit is " + Bounds.INSTRUMENTS_PER_DAY);
        }
        return all;
    }

    private <T> T field(@Nullable Object bar, Setting<String> setting, Function<Object, T> read) {
        String path = source.get(setting);
        Object found = child(bar, path);
        if (found == null) {
            found = bar;
            for (String step : path.split("\\.", -1)) {
                found = child(found, step);
            }
        }
        if (found == null) {
            throw new SerializationException("there is no field " + BadInputException.quote(path)
                    + ", which the source gives as " + setting.name());
        }
        try {
            return read.apply(found);
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
            throw new SerializationException("the field " + BadInputException.quote(path) + " is no " + setting.name()
                    + ": " + BadInputException.quote(found.toString()));
        }
    }

    private static @Nullable Object child(@Nullable Object parent, String name) {
        return parent instanceof Map<?, ?> map
                ? map.get(name)
                : parent instanceof GenericRecord record && record.hasField(name) ? record.get(name) : null;
    }

    private static String name(Object value) {
        String name = value.toString();
        if (!(value instanceof CharSequence
                        || value instanceof Integer
                        || value instanceof Long
                        || value instanceof GenericEnumSymbol<?>)
                || Bounds.nameProblem(name).isPresent()) {
            throw new IllegalArgumentException();
        }
        return name;
    }

    /** Many vendors quote their numbers. */
    private static Double number(Object value) {
        double close = value instanceof Number number ? number.doubleValue() : Double.parseDouble(value.toString());
        if (!(close > 0 && Double.isFinite(close))) {
            throw new IllegalArgumentException();
        }
        return close;
    }

    private LocalDate date(Object value) {
        String text = value instanceof Double number ? Long.toString(number.longValue()) : value.toString();
        TemporalAccessor time = value instanceof TemporalAccessor given
                ? given
                : text.matches("\\d{9,19}")
                        ? sinceEpoch(Long.parseLong(text))
                        : text.matches("\\d{8}")
                                ? LocalDate.parse(text, DateTimeFormatter.BASIC_ISO_DATE)
                                : ISO.parse(text.replaceFirst(" ", "T"));
        LocalDate date = time.isSupported(ChronoField.INSTANT_SECONDS)
                ? LocalDate.ofInstant(Instant.from(time), zone)
                : LocalDate.from(time);
        if (date.isBefore(Bounds.FIRST_DATE) || date.isAfter(Bounds.LAST_DATE)) {
            throw new IllegalArgumentException();
        }
        return date;
    }

    /** Seconds, milliseconds, microseconds or nanoseconds. From 1974 on, the number of digits tells which. */
    private static Instant sinceEpoch(long count) {
        long seconds = count;
        while (seconds >= 100_000_000_000L) {
            seconds /= 1000;
        }
        return Instant.ofEpochSecond(seconds);
    }
}
