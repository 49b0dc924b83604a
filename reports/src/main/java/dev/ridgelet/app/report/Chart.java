package dev.ridgelet.app.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A chart's data, which the page's script draws. Series need not share their x values. */
public final class Chart {
    private static final MathContext DIGITS = new MathContext(4);

    /** How the y axis reads. */
    public enum Unit {
        PERCENT,
        NUMBER,
        MONEY
    }

    private record Series(String label, String style, Map<Double, Double> points) {}

    final String title;
    final String note;
    private final ObjectNode options = JsonNodeFactory.instance.objectNode();
    private final List<Series> series = new ArrayList<>();

    private Chart(String title, String note, String xLabel, boolean time, Unit unit) {
        this.title = title;
        this.note = note;
        options.put("xLabel", xLabel).put("time", time).put("percent", unit == Unit.PERCENT);
        if (unit == Unit.MONEY) {
            options.put("money", true);
        }
    }

    /** A chart whose x values are dates. */
    public static Chart overTime(String title, String note, Unit unit) {
        return new Chart(title, note, "Date", true, unit);
    }

    /** A chart whose x values are whole numbers. */
    public static Chart against(String xLabel, String title, String note, Unit unit) {
        return new Chart(title, note, xLabel, false, unit);
    }

    /** A chart of one percentage against another, with few points. */
    public static Chart scatter(String xLabel, String title, String note) {
        Chart chart = new Chart(title, note, xLabel, false, Unit.PERCENT);
        chart.options.put("scatter", true);
        return chart;
    }

    public Chart logX() {
        options.put("logX", true);
        return this;
    }

    public Chart logY() {
        options.put("logY", true);
        return this;
    }

    public Chart line(String label, List<?> x, List<Double> y) {
        return add(label, "line", x, y);
    }

    public Chart dashes(String label, List<?> x, List<Double> y) {
        return add(label, "dashes", x, y);
    }

    public Chart points(String label, List<?> x, List<Double> y) {
        return add(label, "points", x, y);
    }

    /** Points joined by a line. */
    public Chart marked(String label, List<?> x, List<Double> y) {
        return add(label, "marked", x, y);
    }

    private Chart add(String label, String style, List<?> x, List<Double> y) {
        Map<Double, Double> points = new HashMap<>();
        for (int k = 0; k < x.size(); k++) {
            if (Double.isFinite(y.get(k)) && (y.get(k) > 0 || !options.has("logY"))) {
                points.put(
                        x.get(k) instanceof LocalDate date
                                ? (double) date.toEpochDay()
                                : ((Number) x.get(k)).doubleValue(),
                        y.get(k));
            }
        }
        if (!points.isEmpty()) {
            series.add(new Series(label, style, points));
        }
        return this;
    }

    /** Whether there is too little to draw. */
    boolean isEmpty() {
        return (options.has("scatter") ? series.size() : xs().size()) < 2;
    }

    private List<Double> xs() {
        return series.stream()
                .flatMap(one -> one.points.keySet().stream())
                .distinct()
                .sorted()
                .toList();
    }

    String json() {
        ObjectNode json = options.deepCopy();
        List<Double> xs = xs();
        ArrayNode x = json.putArray("x");
        xs.forEach(value -> {
            if (options.has("scatter")) {
                x.add(value);
            } else {
                x.add(value.longValue());
            }
        });
        ArrayNode all = json.putArray("series");
        for (Series one : series) {
            ArrayNode y = all.addObject()
                    .put("label", one.label)
                    .put("style", one.style)
                    .putArray("y");
            xs.stream()
                    .map(one.points::get)
                    .forEach(value -> y.add(
                            value == null
                                    ? null
                                    : BigDecimal.valueOf(value)
                                            .round(options.has("money") ? MathContext.DECIMAL64 : DIGITS)));
        }
        return json.toString();
    }
}
