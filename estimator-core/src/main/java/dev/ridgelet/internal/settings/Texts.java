package dev.ridgelet.internal.settings;

import dev.ridgelet.internal.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A value in the words of {@link Setting#toTexts}, as flags and stores have it.
 *
 * @param place where it stands, for messages
 */
public record Texts(String place, List<String> texts) implements Written {
    public static Texts stored(List<String> texts) {
        return new Texts("a stored setting", texts);
    }

    @Override
    public String text() {
        return texts.get(0);
    }

    @Override
    public double number() {
        return parsed(Double::valueOf, "a number such as 0.05");
    }

    @Override
    public int integer() {
        return parsed(Integer::valueOf, "a whole number");
    }

    private <T> T parsed(Function<String, T> parse, String kind) {
        try {
            return parse.apply(text());
        } catch (NumberFormatException e) {
            throw new BadInputException("Invalid value for option '" + place + "': " + quoted() + " is not " + kind);
        }
    }

    /** Each name is followed by {@code MIN:MAX}, or by {@code KEY:N,KEY:N}. */
    @Override
    public Map<String, Map<String, Double>> ends(List<String> keys) {
        Map<String, Map<String, Double>> all = new HashMap<>();
        for (int k = 0; k < texts.size(); k += 2) {
            Map<String, Double> ends = all.computeIfAbsent(texts.get(k), name -> new HashMap<>());
            for (String pair : texts.get(k + 1).split(",", -1)) {
                String[] parts = pair.split(":", -1);
                Map<String, String> given = keys.contains(parts[0])
                        ? Map.of(parts[0], parts[1])
                        : Map.of(Band.MIN, parts[0], Band.MAX, parts[1]);
                given.forEach((key, number) -> {
                    if (!number.isEmpty()) {
                        ends.put(key, Double.valueOf(number));
                    }
                });
            }
        }
        return all;
    }

    @Override
    public String quoted() {
        return BadInputException.quote(text());
    }

    @Override
    public BadInputException error(String problem) {
        return new BadInputException(place + " " + problem);
    }
}
