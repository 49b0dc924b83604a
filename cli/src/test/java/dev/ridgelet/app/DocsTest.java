package dev.ridgelet.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ridgelet.app.events.Fault;
import dev.ridgelet.estimator.Estimators;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.portfolio.Exclusion;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocsTest {

    @Test
    void everyCodeIsExplained() throws IOException {
        assertThat(Docs.page("events.md"))
                .contains(Stream.of(Advisory.Code.values(), Fault.Reason.values(), Exclusion.values())
                        .flatMap(Stream::of)
                        .map(code -> "`" + code + "`")
                        .toList());
        assertThat(Docs.page("method.md"))
                .contains(Estimators.names().stream()
                        .map(name -> "`" + name + "`")
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "library.md, ../estimator-core/src/test/java/dev/ridgelet/examples/OwnRiskModel.java",
        "library.md, ../estimator-core/src/test/java/dev/ridgelet/examples/OwnBacktest.java",
        "library.md, ../estimator-core/src/test/java/dev/ridgelet/examples/OwnPrices.java",
        "library.md, ../estimator-core/src/test/java/dev/ridgelet/examples/InverseVariance.java",
        "orders.md, src/test/java/dev/ridgelet/app/examples/BookConsumer.java"
    })
    void exampleIsTheCodeThatTheBuildRuns(String page, Path source) throws IOException {
        assertThat(Docs.page(page))
                .containsIgnoringWhitespaces(
                        Files.readString(source).replaceFirst("(?s).*// docs: start(.*)// docs: end.*", "$1"));
    }

    @Test
    void everyLinkLeadsSomewhere() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Path.of("../README.md"), Path.of("../CONTRIBUTING.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList()) {
                for (MatchResult link : Pattern.compile("]\\(([^):#]*)(?:#([^)]*))?\\)")
                        .matcher(Files.readString(page))
                        .results()
                        .toList()) {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(target).as("a link in " + page).exists();
                    if (link.group(2) != null) {
                        assertThat(Files.readAllLines(target).stream()
                                        .filter(line -> line.startsWith("#"))
                                        .map(line -> line.toLowerCase(Locale.ROOT)
                                                .replaceAll("^#+ |[^\\w -]", "")
                                                .replace(' ', '-')))
                                .as("a link in " + page)
                                .contains(link.group(2));
                    }
                }
            }
        }
    }

    @Test
    void codeMapHasEveryPackageAndNoOther() throws IOException {
        try (Stream<Path> modules = Files.list(Path.of(".."))) {
            List<String> packages = new ArrayList<>();
            for (Path root : modules.map(module -> module.resolve("src/main/java/dev/ridgelet"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(root)) {
                    files.filter(file -> file.toString().endsWith(".java") && !file.endsWith("package-info.java"))
                            .map(file ->
                                    root.relativize(file.getParent()).toString().replace(File.separatorChar, '.'))
                            .distinct()
                            .forEach(packages::add);
                }
            }

            assertThat(Pattern.compile("(?m)^\\|[^|]*\\| `([a-z.]+)` \\|")
                            .matcher(Docs.page("architecture.md"))
                            .results()
                            .map(row -> row.group(1)))
                    .containsExactlyInAnyOrderElementsOf(packages);
        }
    }

    @Test
    void everyErrorHasARunbookEntryAndEveryEntryATestOfItsRemedy() throws IOException {
        List<String> entries = Docs.page("runbook.md")
                .lines()
                .filter(line -> line.startsWith("##"))
                .map(line -> line.replaceAll("[# ]", ""))
                .toList();
        Set<String> tested = new HashSet<>();
        for (String module : List.of("streams-app", "cli")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/test/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    Pattern.compile("(?m)^ +@Remedy\\(\\W+(.*?)\\W+$")
                            .matcher(Files.readString(file))
                            .results()
                            .forEach(names ->
                                    tested.addAll(List.of(names.group(1).split("\\W+", -1))));
                }
            }
        }

        assertThat(entries)
                .containsExactlyInAnyOrderElementsOf(tested)
                .containsAll(Stream.of(Advisory.Code.values())
                        .filter(code ->
                                code.severity() == Advisory.Severity.ERROR && code != Advisory.Code.REBALANCE_SKIPPED)
                        .map(Enum::name)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"operations, ridgelet_commands_total", "portfolios, ridgelet_portfolio_last_report_timestamp_seconds"})
    void dashboardTakesItsDataSourceFromAVariable(String name, String metric) throws IOException {
        JsonNode dashboard = new ObjectMapper()
                .readTree(Path.of("../ops/grafana/dashboards", name + ".json").toFile());

        assertThat(Stream.of("name", "type")
                        .map(field ->
                                dashboard.at("/templating/list/0/" + field).asText()))
                .containsOnly("datasource");
        assertThat(dashboard.findValues("datasource"))
                .hasSizeGreaterThanOrEqualTo(dashboard.get("panels").size())
                .allMatch(source -> source.path("uid").asText().equals("${datasource}"));
        assertThat(dashboard.findValuesAsText("expr")).anyMatch(query -> query.contains(metric));
    }
}
