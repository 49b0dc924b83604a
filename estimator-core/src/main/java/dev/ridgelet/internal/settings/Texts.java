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

    /** Each name is followed by its range. */
    @Override
    public Map<String, Range> ranges() {
        Map<String, Range> ranges = new HashMap<>();
        for (int k = 0; k < texts.size(); k += 2) {
            String[] ends = texts.get(k + 1).split(":", -1);
            double min = ends[0].isEmpty() ? Range.OPEN.min() : Double.parseDouble(ends[0]);
            double max = ends[1].isEmpty() ? Range.OPEN.max() : Double.parseDouble(ends[1]);
            ranges.put(texts.get(k), new Range(min, max));
        }
        return ranges;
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
