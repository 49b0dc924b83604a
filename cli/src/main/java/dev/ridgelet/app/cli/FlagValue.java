package dev.ridgelet.app.cli;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.settings.Range;
import dev.ridgelet.internal.settings.Written;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What was typed after a flag, each time that it was given. */
record FlagValue(String flag, List<String> texts) implements Written {
    private static final String NUMBER = "([+-]?(?:\\d+\\.?\\d*|\\.\\d+))?";
    private static final Pattern RANGE = Pattern.compile("(.+)=" + NUMBER + ":" + NUMBER);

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
            throw new BadInputException("Invalid value for option '" + flag + "': " + quoted() + " is not " + kind);
        }
    }

    @Override
    public Map<String, Range> ranges() {
        Map<String, Range> ranges = new HashMap<>();
        for (String text : texts) {
            Matcher m = RANGE.matcher(text);
            if (!m.matches()) {
                throw error("must look like NAME=-0.1:0.3 or NAME=:0.3; found " + BadInputException.quote(text));
            }
            ranges.put(
                    m.group(1),
                    new Range(
                            m.group(2) == null ? Range.OPEN.min() : Double.parseDouble(m.group(2)),
                            m.group(3) == null ? Range.OPEN.max() : Double.parseDouble(m.group(3))));
        }
        return ranges;
    }

    @Override
    public String quoted() {
        return BadInputException.quote(text());
    }

    @Override
    public BadInputException error(String problem) {
        return new BadInputException(flag + " " + problem);
    }
}
