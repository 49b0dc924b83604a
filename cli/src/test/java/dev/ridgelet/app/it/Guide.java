package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Docs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the commands of a page of the manual, and looks for the lines that the page shows under each. */
final class Guide {
    interface After {
        void command(String command) throws IOException;
    }

    private Guide() {}

    static void run(String page, Path example, Deployment d, Path folder, After after) throws IOException {
        String[] steps = Pattern.compile("(?s)```console\\n(.*?)```")
                .matcher(Docs.page(page))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining())
                .split("(?m)^\\$ ridgelet ", -1);
        assertThat(steps).hasSizeGreaterThan(7);
        for (String step : List.of(steps).subList(1, steps.length)) {
            List<String> lines = step.lines().toList();
            String name = step.split(" ", 2)[0];
            String command = lines.get(0) + (name.matches("orders|backtest") ? " --out " + folder.resolve(name) : "");
            Object[] words = Stream.of(command.split(" ", -1))
                    .map(word -> word.replaceFirst("[\\w-]+\\.(csv|yaml)$", example + "/$0"))
                    .toArray();

            Cli result = name.equals("backtest") ? Cli.run(words) : d.command(words);

            assertThat(result.status()).as(command + result.err()).isZero();
            lines.stream()
                    .skip(1)
                    .forEach(line ->
                            assertThat(result.out() + result.err()).as(command).contains(line));
            after.command(command);
        }
    }
}
