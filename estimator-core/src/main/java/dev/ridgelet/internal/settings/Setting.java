package dev.ridgelet.internal.settings;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One setting: its name, type, default, check and description. Immutable, and equal only to itself. */
public final class Setting<T> {
    /** How a value is written. */
    public enum Form {
        SINGLE,
        SWITCH,
        LIST,
        RANGES,
        BANDS
    }

    private final Draft<T> declared;
    private final String description;

    private Setting(Draft<T> declared, String description) {
        this.declared = declared;
        this.description = description;
    }

    /** Any number. The label stands for the value in a flag's help. */
    public static Draft<Double> number(String name, String label, double byDefault) {
        return new Draft<>(name, Form.SINGLE, label, byDefault, Written::number);
    }

    public static Draft<Integer> integer(String name, String label, int byDefault) {
        return new Draft<>(name, Form.SINGLE, label, byDefault, Written::integer);
    }

    /** A whole number from {@code min} to {@code max}. */
    public static Draft<Integer> integer(String name, String label, int byDefault, int min, int max) {
        return integer(name, label, byDefault)
                .must("be from " + min + " to " + max, value -> value >= min && value <= max);
    }

    public static Draft<String> text(String name, String label, String byDefault) {
        return new Draft<>(name, Form.SINGLE, label, byDefault, Written::text);
    }

    public static Draft<Boolean> onOff(String name, boolean byDefault) {
        return new Draft<>(name, Form.SWITCH, "", byDefault, written -> chosen(written, List.of(true, false)));
    }

    /** One of an enum's constants, in any letter case. */
    public static <E extends Enum<E>> Draft<E> choice(String name, String label, E byDefault) {
        List<E> all = List.of(byDefault.getDeclaringClass().getEnumConstants());
        return new Draft<>(name, Form.SINGLE, label, byDefault, written -> chosen(written, all))
                .oneOf(all.stream().map(Setting::lowerCase).toList(), Setting::lowerCase);
    }

    /** Something that is looked up by one of some names. The look-up refuses any other. */
    public static <T> Draft<T> named(
            String name, T byDefault, List<String> names, Function<String, T> lookUp, Function<T, String> nameOf) {
        return new Draft<>(name, Form.SINGLE, "NAME", byDefault, written -> lookUp.apply(written.text()))
                .oneOf(names, nameOf);
    }

    /** Names of instruments, none by default. */
    public static Draft<List<String>> instruments(String name) {
        Draft<List<String>> draft =
                new Draft<>(name, Form.LIST, "NAME", List.of(), written -> List.copyOf(written.texts()));
        draft.show = names -> String.join(",", new TreeSet<>(names));
        return draft;
    }

    /** A range for each of some names, none by default. An event records each on its own. */
    public static Draft<Map<String, Range>> ranges(String name) {
        Draft<Map<String, Range>> draft = new Draft<>(name, Form.RANGES, "NAME=MIN:MAX", Map.of(), written -> {
            Map<String, Range> ranges = new TreeMap<>();
            written.ends(List.of(Band.MIN, Band.MAX))
                    .forEach((key, ends) -> ranges.put(
                            key,
                            new Range(
                                    ends.getOrDefault(Band.MIN, Range.OPEN.min()),
                                    ends.getOrDefault(Band.MAX, Range.OPEN.max()))));
            return ranges;
        });
        return draft.unset("none")
                .must(
                        "give each name a min that is at most its max",
                        ranges -> ranges.values().stream().allMatch(Range::isPossible));
    }

    /** A band for each of some facts, none by default. An event records each on its own. */
    public static Draft<Map<String, Band>> bands(String name) {
        Draft<Map<String, Band>> draft = new Draft<>(name, Form.BANDS, "FACT=KEY:N", Map.of(), written -> {
            Map<String, Band> bands = new TreeMap<>();
            written.ends(Band.KEYS).forEach((fact, ends) -> bands.put(fact, Band.of(ends)));
            return bands;
        });
        return draft.unset("none")
                .must(
                        "give each fact a bound, with no min above its max and no negative around-parent",
                        bands -> bands.values().stream().allMatch(Band::isPossible));
    }

    /** Whole numbers, none by default. */
    public static Draft<List<Integer>> integers(String name, String label) {
        Draft<List<Integer>> draft = new Draft<>(name, Form.LIST, label, List.of(), written -> {
            if (!written.texts().stream().allMatch(text -> text.matches("\\d{1,9}"))) {
                throw written.error(
                        "must list whole numbers; found " + BadInputException.quote(String.join(",", written.texts())));
            }
            return written.texts().stream()
                    .map(Integer::valueOf)
                    .distinct()
                    .sorted()
                    .toList();
        });
        draft.show = numbers -> numbers.stream().map(String::valueOf).collect(Collectors.joining(","));
        return draft;
    }

    private static <T> T chosen(Written written, List<T> choices) {
        return choices.stream()
                .filter(choice -> choice.toString().equalsIgnoreCase(written.text()))
                .findFirst()
                .orElseThrow(() -> written.error(
                        "must be one of " + lowerCase(Phrases.list(choices)) + "; found " + written.quoted()));
    }

    private static String lowerCase(Object value) {
        return value.toString().toLowerCase(Locale.ROOT);
    }

    /** The key in the configuration file, where a dot stands for nesting. */
    public String name() {
        return declared.name;
    }

    public Form form() {
        return declared.form;
    }

    public String label() {
        return declared.label;
    }

    public T byDefault() {
        return declared.byDefault;
    }

    public boolean isServiceOnly() {
        return declared.serviceOnly;
    }

    /** The names to choose from; empty if the value is free. */
    public List<String> choices() {
        return declared.choices;
    }

    /** Sentences of Markdown. */
    public String description() {
        return choices().isEmpty()
                ? description
                : description + choices().stream().collect(Collectors.joining("`, `", " One of `", "`."));
    }

    /** The default in Markdown: a value as it would be written, or words such as "none". */
    public String defaultInWords() {
        return declared.unset.orElseGet(
                () -> "`" + declared.show.apply(byDefault()).replaceFirst("^(\\d+)\\.0$", "$1") + "`");
    }

    /** Reads and checks a user's value. */
    public T read(Written written) {
        T value = declared.read.apply(written);
        if (!declared.check.test(value)) {
            throw written.error(
                    refusal(form() == Form.SINGLE ? written.quoted() : BadInputException.quote(value.toString())));
        }
        return value;
    }

    /** Checks a program's value. */
    T checked(T value) {
        if (!declared.check.test(value)) {
            throw new IllegalArgumentException(name() + " " + refusal(value.toString()));
        }
        return value;
    }

    private String refusal(String found) {
        return "must " + declared.rule + (declared.secret ? "" : "; found " + found);
    }

    /** The value in words that {@link Texts} reads back exactly. */
    public List<String> toTexts(T value) {
        if (value instanceof Map<?, ?> ranges) {
            return ranges.entrySet().stream()
                    .flatMap(range -> Stream.of(range.getKey(), range.getValue()))
                    .map(String::valueOf)
                    .toList();
        }
        return value instanceof List<?> names
                ? names.stream().map(String::valueOf).toList()
                : List.of(declared.show.apply(value));
    }

    /** Adds what a weights event says of this value. */
    void record(T value, Map<String, String> settings) {
        if (value instanceof Map<?, ?> ranges) {
            ranges.forEach((key, range) -> settings.put(name() + "." + key, range.toString()));
        } else if (declared.alwaysRecorded || !value.equals(byDefault())) {
            settings.put(name(), declared.show.apply(value));
        }
    }

    /** The reverse of {@link #record}, for anything but a list. */
    public Optional<T> recordedIn(Map<String, String> settings) {
        List<String> texts = new ArrayList<>();
        settings.forEach((key, text) -> {
            if (key.equals(name())) {
                texts.add(text);
            } else if (key.startsWith(name() + ".")) {
                texts.addAll(List.of(key.substring(name().length() + 1), text));
            }
        });
        return texts.isEmpty() ? Optional.empty() : Optional.of(read(Texts.stored(texts)));
    }

    @Override
    public String toString() {
        return name();
    }

    /** A setting while it is being declared. */
    public static final class Draft<T> {
        private final String name;
        private final Form form;
        private final String label;
        private final T byDefault;
        private final Function<Written, T> read;
        private Function<T, String> show = Object::toString;
        private List<String> choices = List.of();
        private Optional<String> unset = Optional.empty();
        private String rule = "";
        private Predicate<T> check = value -> true;
        private boolean alwaysRecorded;
        private boolean secret;
        private boolean serviceOnly;

        private Draft(String name, Form form, String label, T byDefault, Function<Written, T> read) {
            this.name = name;
            this.form = form;
            this.label = label;
            this.byDefault = byDefault;
            this.read = read;
        }

        private Draft<T> oneOf(List<String> names, Function<T, String> nameOf) {
            choices = names;
            show = nameOf;
            return this;
        }

        /** Refuses a value that fails the check. The rule follows "must" in the message. */
        public Draft<T> must(String rule, Predicate<T> check) {
            this.rule = rule;
            this.check = check;
            return this;
        }

        /** The default only marks that the setting is not set, and the manual says these words instead. */
        public Draft<T> unset(String words) {
            unset = Optional.of(words);
            return this;
        }

        /** Weights events state the setting even at its default. */
        public Draft<T> alwaysRecorded() {
            alwaysRecorded = true;
            return this;
        }

        /** A backtest has no use for the setting, so it has no flag, and is ignored there. */
        public Draft<T> serviceOnly() {
            serviceOnly = true;
            return this;
        }

        /** A refusal does not quote the value. */
        public Draft<T> secret() {
            secret = true;
            return this;
        }

        /** Ends the declaration, and adds the setting to its group. */
        public Setting<T> in(SettingGroup group, String description) {
            Setting<T> setting = new Setting<>(this, description);
            group.add(setting);
            return setting;
        }
    }
}
