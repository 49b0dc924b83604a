package dev.ridgelet.app.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.events.PlainJson;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.service.HttpEndpoint.Response;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.portfolio.Mandate;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** What each HTTP path answers. */
final class Routes implements Function<String, Response> {
    private static final String API = "/api/portfolios";
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    private final Configuration configuration;
    private final Telemetry telemetry;
    private final StreamsRunner runner;
    private final HostInfo self;

    Routes(Configuration configuration, Telemetry telemetry, StreamsRunner runner, HostInfo self) {
        this.configuration = configuration;
        this.telemetry = telemetry;
        this.runner = runner;
        this.self = self;
    }

    @Override
    public Response apply(String path) {
        return switch (path) {
            case "/health/live" -> runner.isLive() ? Response.text(200, "live") : Response.text(503, "failed");
            case "/health/ready" -> runner.isReady() ? Response.text(200, "ready") : Response.text(503, "not ready");
            case "/metrics" -> Response.ok("text/plain; version=0.0.4; charset=utf-8", telemetry.scrape());
            case "/" -> page(StatusPage.overview(configuration, telemetry, runner.isReady()));
            case API, API + "/" ->
                json(JSON.arrayNode()
                        .addAll(configuration.portfolios().stream()
                                .map(this::brief)
                                .toList()));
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
                .put("asOf", text(known.last().map(last -> last.weights().getAsOf()))));
        return json;
    }

    private ObjectNode full(PortfolioStatus status) {
        ObjectNode json = brief(status.mandate());
        json.set(
                "weights",
                status.last().map(last -> PlainJson.of(last.weights())).orElse(null));
        json.set("risk", status.last().map(last -> PlainJson.of(last.risk())).orElse(null));
        json.putArray("days").addAll(status.days().stream().map(PlainJson::of).toList());
        json.putArray("notices")
                .addAll(status.notices().stream().map(PlainJson::of).toList());
        return json;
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
