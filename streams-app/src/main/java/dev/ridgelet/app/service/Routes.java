package dev.ridgelet.app.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.PlainJson;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.results.RebalanceSummary;
import dev.ridgelet.app.service.HttpEndpoint.Response;
import dev.ridgelet.app.topology.MarketStatus;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Reconciliation;
import java.net.URI;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** What each HTTP path answers. */
record Routes(Configuration configuration, Telemetry telemetry, StreamsRunner runner, HostInfo self)
        implements Function<URI, Response> {
    private static final String API = "/api/portfolios";
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    @Override
    public Response apply(URI uri) {
        String path = uri.getPath();
        // Probes and scrapers may add parameters of their own. A person who adds one expects it to do something.
        if (uri.getQuery() != null
                && !uri.getQuery().isEmpty()
                && !path.equals("/metrics")
                && !path.startsWith("/health/")) {
            return Response.text(
                    400,
                    "unknown query parameter "
                            + BadInputException.quote(uri.getQuery().replaceFirst("(?s)[=&].*", ""))
                            + "; this path takes none");
        }
        return switch (path) {
            case "/api/attention" -> json(array(Attention.all(telemetry, Instant.now()), Routes::of));
            case "/api/markets" -> json(array(configuration.markets().keySet(), this::market));
            case "/api/commands" -> json(array(telemetry.commands(), PlainJson::of));
            case "/health/live" -> runner.isLive() ? Response.text(200, "live") : Response.text(503, "failed");
            case "/health/ready" -> runner.isReady() ? Response.text(200, "ready") : Response.text(503, "not ready");
            case "/metrics" -> Response.ok("text/plain; version=0.0.4; charset=utf-8", telemetry.scrape());
            case "/" -> page(StatusPage.overview(configuration, telemetry, runner.isReady()));
            case API, API + "/" -> json(array(configuration.portfolios(), this::brief));
            default ->
                path.startsWith(API + "/")
                        ? portfolio(path, status -> json(full(status)))
                        : path.startsWith("/portfolios/")
                                ? portfolio(path, status -> page(StatusPage.of(status)))
                                : Response.text(404, "not found");
        };
    }

    private Response portfolio(String path, Function<PortfolioStatus, Response> answer) {
        String id = path.substring(path.indexOf("/portfolios/") + "/portfolios/".length());
        if (configuration.portfolios().stream()
                .noneMatch(mandate -> mandate.id().equals(id))) {
            return Response.text(404, "no such portfolio");
        }
        return telemetry
                .portfolio(id)
                .map(answer)
                .or(() -> otherOwner(id)
                        .map(owner -> new Response(
                                307,
                                "text/plain; charset=utf-8",
                                "see " + owner + path + "\n",
                                Optional.of(owner + path))))
                .orElseGet(() -> Response.text(503, "the portfolio is being assigned or restored; try again shortly"));
    }

    private Optional<String> otherOwner(String id) {
        return runner.ownerOf(id).filter(owner -> !owner.equals(self)).map(Service::url);
    }

    private ObjectNode brief(Mandate mandate) {
        ObjectNode json = JSON.objectNode()
                .put("portfolio", mandate.id())
                .put("estimator", mandate.estimator().name())
                .put("window", mandate.window());
        mandate.settings().forEach(json.putObject("settings")::put);
        Optional<PortfolioStatus> status = telemetry.portfolio(mandate.id());
        json.put("local", status.isPresent());
        json.put(
                "url",
                (status.isPresent() ? Optional.of(Service.url(self)) : otherOwner(mandate.id()))
                        .map(owner -> owner + API + "/" + mandate.id())
                        .orElse(null));
        status.ifPresent(known -> json.put("through", text(known.through()))
                .put("waitingFor", text(known.waitingFor()))
                .put("nextPeriodEnd", text(known.nextPeriodEnd()))
                .put("skipped", known.skipped())
                .put("paused", known.operated().paused())
                .put("proposal", text(known.operated().proposal()))
                .put("reportId", text(known.reconciliation().map(Reconciliation::reportId)))
                .put(
                        "targetDistance",
                        known.reconciliation().flatMap(Reconciliation::distance).orElse(null))
                .put("asOf", text(known.last().map(last -> last.weights().getAsOf()))));
        return json;
    }

    private ObjectNode full(PortfolioStatus status) {
        ObjectNode json = brief(status.mandate());
        json.set(
                "weights",
                status.last().map(last -> PlainJson.of(last.weights())).orElse(null));
        json.set("risk", status.last().map(last -> PlainJson.of(last.risk())).orElse(null));
        json.set("book", status.book().map(book -> PlainJson.of(book.event())).orElse(null));
        ObjectNode restrictions = json.putObject("restrictions");
        status.operated()
                .restrictions()
                .forEach((instrument, rule) -> restrictions.put(instrument.qualifiedName(), rule.toString()));
        json.set("rebalances", array(status.rebalances(), Routes::of));
        json.set("commands", array(status.operated().commands(), PlainJson::of));
        json.set("days", array(status.days(), PlainJson::of));
        json.set("notices", array(status.notices(), PlainJson::of));
        return json;
    }

    private ObjectNode market(String name) {
        Optional<MarketStatus> status = telemetry.market(name);
        ObjectNode json = JSON.objectNode().put("market", name).put("local", status.isPresent());
        status.ifPresent(known -> json.put("lastTradingDay", text(known.lastTradingDay()))
                .put("nextExpected", text(known.nextExpected()))
                .put("openDates", known.openDates())
                .put("lastHeard", known.lastHeard().toString())
                .set("doubtfulDates", array(known.doubtfulDates(), date -> JSON.textNode(date.toString()))));
        return json;
    }

    private static ObjectNode of(Attention one) {
        return JSON.objectNode()
                .put("urgent", one.isUrgent())
                .put("subject", one.subject())
                .put("problem", one.problem())
                .put("remedy", one.remedy());
    }

    private static ObjectNode of(RebalanceSummary past) {
        return JSON.objectNode()
                .put("rebalanceId", past.id())
                .put("asOf", past.asOf().toString())
                .put("turnover", past.turnover())
                .put("gross", past.gross())
                .put("forecastVolatility", past.forecastVolatility());
    }

    private static <T> ArrayNode array(Collection<T> items, Function<T, JsonNode> toJson) {
        return JSON.arrayNode().addAll(items.stream().map(toJson).toList());
    }

    private static @Nullable String text(Optional<?> value) {
        return value.map(Object::toString).orElse(null);
    }

    private static Response json(JsonNode json) {
        return Response.ok("application/json", json + "\n");
    }

    private static Response page(Page page) {
        return Response.ok("text/html; charset=utf-8", page.toHtml());
    }
}
