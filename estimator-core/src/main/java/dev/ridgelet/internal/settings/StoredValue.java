package dev.ridgelet.internal.settings;

import dev.ridgelet.internal.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A value as {@link Setting#toTexts} wrote it. */
public record StoredValue(List<String> texts) implements Written {
    @Override
    public String text() {
        return texts.get(0);
    }

    @Override
    public double number() {
        return Double.parseDouble(text());
    }

    @Override
    public int integer() {
        return Integer.parseInt(text());
    }

    @Override
    public Map<String, Range> ranges() {
        Map<String, Range> ranges = new HashMap<>();
        for (int k = 0; k < texts.size(); k += 2) {
            String[] ends = texts.get(k + 1).split(":", -1);
            ranges.put(
                    texts.get(k),
                    new Range(
                            ends[0].isEmpty() ? Range.OPEN.min() : Double.parseDouble(ends[0]),
                            ends[1].isEmpty() ? Range.OPEN.max() : Double.parseDouble(ends[1])));
        }
        return ranges;
    }

    @Override
    public String quoted() {
        return BadInputException.quote(text());
    }

    @Override
    public BadInputException error(String problem) {
        return new BadInputException("a stored setting " + problem);
    }
}
