package dev.ridgelet.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds the manual to the code. */
public final class Docs {
    private Docs() {}

    public static String page(String name) throws IOException {
        return Files.readString(Path.of("../docs", name));
    }

    /** The rows under this header must be exactly these. With {@code -Dridgelet.docs=write} they are put there first. */
    public static void assertTable(String page, String header, List<String> rows) throws IOException {
        Pattern table = Pattern.compile("(?m)^(" + Pattern.quote(header) + "\\n.*\\n)((?:\\|.*\\n)*)");
        String wanted = String.join("\n", rows) + "\n";
        if ("write".equals(System.getProperty("ridgelet.docs"))) {
            Files.writeString(
                    Path.of("../docs", page),
                    table.matcher(page(page)).replaceFirst("$1" + Matcher.quoteReplacement(wanted)));
        }
        assertThat(table.matcher(page(page)).results().map(found -> found.group(2)))
                .as("%s, which mvn test -Dridgelet.docs=write brings up to date", page)
                .containsExactly(wanted);
    }
}
