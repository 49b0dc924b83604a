package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Headless Chromium, through ChromeDriver's WebDriver protocol. */
final class Browser implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** For each chart: how many pixels have a series' colour, which axes and grids do not. */
    private static final String COLOURED_PIXELS = """
            return [...document.querySelectorAll('[data-chart]')].map(chart => {
              const canvas = chart.querySelector('canvas');
              const rgba = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
              let count = 0;
              for (let k = 0; k < rgba.length; k += 4) count += rgba[k + 3] > 128 && Math.abs(rgba[k] - rgba[k + 2]) > 50;
              return count;
            });""";

    private final Child driver;
    private final String session;

    Browser(Path folder) throws IOException {
        driver = new Child(folder, Map.of(), List.of("chromedriver", "--port=0"));
        Pattern started = Pattern.compile("successfully on port (\\d+)");
        Child.waitUntil("ChromeDriver", () -> started.matcher(driver.out()).find());
        String base = "http://127.0.0.1:"
                + started.matcher(driver.out())
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1) + "/session";
        List<String> flags = new ArrayList<>(List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("profile")));
        if (System.getProperty("user.name").equals("root")) {
            flags.add("--no-sandbox");
        }
        session = base + "/"
                + post(
                                base,
                                Map.of(
                                        "capabilities",
                                        Map.of(
                                                "alwaysMatch",
                                                Map.of(
                                                        "goog:chromeOptions",
                                                        Map.of("args", flags),
                                                        "goog:loggingPrefs",
                                                        Map.of("browser", "ALL")))))
                        .get("sessionId")
                        .asText();
    }

    private static JsonNode post(String url, Map<String, ?> body) throws IOException {
        HttpResponse<String> response = Child.send(HttpRequest.newBuilder(URI.create(url))
                .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body))));
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return JSON.readTree(response.body()).get("value");
    }

    private JsonNode script(String source) throws IOException {
        return post(session + "/execute/sync", Map.of("script", source, "args", List.of()));
    }

    /** Opens a page wide and narrow, checks it, and returns its text. Screenshots go to target/screenshots. */
    String inspect(String name, String url, int charts) throws IOException {
        // The wide page comes last and gives the text, since a phone's cards have their labels in the style sheet.
        for (int width : new int[] {400, 1280}) {
            post(
                    session + "/goog/cdp/execute",
                    Map.of(
                            "cmd",
                            "Emulation.setDeviceMetricsOverride",
                            "params",
                            Map.of("width", width, "height", 2000, "deviceScaleFactor", 1, "mobile", false)));
            post(session + "/url", Map.of("url", url));
            Files.write(
                    Files.createDirectories(Path.of("target/screenshots")).resolve(name + "-" + width + ".png"),
                    Base64.getDecoder()
                            .decode(JSON.readTree(
                                            Child.get(session + "/screenshot").body())
                                    .get("value")
                                    .asText()));
            post(
                    session + "/execute/async",
                    Map.of(
                            "script",
                            "document.querySelectorAll('details').forEach(d => d.open = true); setTimeout(arguments[0], 300);",
                            "args",
                            List.of()));

            assertThat(post(session + "/se/log", Map.of("type", "browser")))
                    .as("the console of " + name)
                    .isEmpty();
            assertThat(script(COLOURED_PIXELS))
                    .as("the charts of " + name)
                    .hasSize(charts)
                    .allMatch(pixels -> pixels.asInt() > 30);
            assertThat(script("return document.documentElement.scrollWidth").asInt())
                    .as("the width of " + name)
                    .isLessThanOrEqualTo(width);
            assertThat(script(
                                    "return [...document.querySelectorAll(innerWidth < 600 ? '.cards, .compact' : '.compact')].filter(t => t.scrollWidth > t.parentNode.clientWidth + 1).length")
                            .asInt())
                    .as("tables of " + name + " that are wider than a phone")
                    .isZero();
            assertThat(script("return performance.getEntriesByType('resource').length")
                            .asInt())
                    .as("requests made by " + name)
                    .isZero();
        }
        return script("return document.body.innerText").asText();
    }

    @Override
    public void close() {
        Child.send(HttpRequest.newBuilder(URI.create(session)).DELETE());
        driver.close();
    }
}
