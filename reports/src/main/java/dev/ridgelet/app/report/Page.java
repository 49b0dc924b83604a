package dev.ridgelet.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One HTML page that needs no network. */
public record Page(String title, String subtitle, List<Section> sections) {

    /** A heading, with headline figures, tables and charts under it. */
    public static final class Section {
        record Figure(String label, String value) {}

        /** Exactly one part is set. */
        record Panel(@Nullable Table<?> table, @Nullable Chart chart) {}

        /** A line that stands out in colour, with a command that would deal with it, or none. */
        record Alert(boolean urgent, String subject, String text, String command) {}

        final String heading;
        final List<Alert> alerts = new ArrayList<>();
        final List<Figure> figures = new ArrayList<>();
        final List<Panel> panels = new ArrayList<>();
        String note = "";
        boolean folded;

        private Section(String heading) {
            this.heading = heading;
        }

        public static Section of(String heading) {
            return new Section(heading);
        }

        public Section noted(String note) {
            this.note = note;
            return this;
        }

        /** Shows only the heading until it is clicked. */
        public Section folded(boolean folded) {
            this.folded = folded;
            return this;
        }

        public Section alert(boolean urgent, String subject, String text, String command) {
            alerts.add(new Alert(urgent, subject, text, command));
            return this;
        }

        public Section figure(String label, String value) {
            figures.add(new Figure(label, value));
            return this;
        }

        /** A table without rows is left out. */
        public Section with(Table<?> table) {
            if (!table.rows.isEmpty()) {
                panels.add(new Panel(table, null));
            }
            return this;
        }

        /** A chart with too little to draw is left out. */
        public Section with(Chart chart) {
            if (!chart.isEmpty()) {
                panels.add(new Panel(null, chart));
            }
            return this;
        }
    }

    public String toHtml() {
        StringWriter html = new StringWriter();
        Template.PAGE.execute(html, new Object[] {Template.ASSETS, this});
        return html.toString();
    }

    public void write(Path file) throws IOException {
        Files.writeString(file, toHtml());
    }

    private static final class Template {
        private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

        static final Mustache PAGE =
                new DefaultMustacheFactory().compile(new StringReader(resource("page.mustache")), "page");
        static final Map<String, String> ASSETS = Map.of(
                "styles", resource(UPLOT + "uPlot.min.css") + resource("page.css"),
                "scripts", resource(UPLOT + "uPlot.iife.min.js") + resource("charts.js"));

        private static String resource(String name) {
            try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
                return new String(in.readAllBytes(), UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
