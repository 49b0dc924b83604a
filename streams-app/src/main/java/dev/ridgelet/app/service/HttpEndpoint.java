package dev.ridgelet.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A read-only HTTP server. It binds at once, so that its port is known, and answers from {@link #serve} on. */
final class HttpEndpoint implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HttpEndpoint.class);

    record Response(int status, String contentType, String body, Optional<String> location) {

        static Response text(int status, String body) {
            return new Response(status, "text/plain; charset=utf-8", body + "\n", Optional.empty());
        }

        static Response ok(String contentType, String body) {
            return new Response(200, contentType, body, Optional.empty());
        }
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(4);

    HttpEndpoint(String host, int port) {
        // Without these, a few stalled clients would hold every thread, and the health checks with them.
        System.setProperty("sun.net.httpserver.maxReqTime", "10");
        System.setProperty("sun.net.httpserver.maxRspTime", "60");
        try {
            server = HttpServer.create(new InetSocketAddress(host, port), 0);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException("HTTP cannot listen on " + host + ":" + port + " ("
                    + FailureException.rootMessage(e) + "). Check --http-port and --http-host");
        }
    }

    InetSocketAddress address() {
        return server.getAddress();
    }

    void serve(Function<URI, Response> routes) {
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                send(exchange, answer(exchange, routes));
            }
        });
        server.start();
    }

    private static Response answer(HttpExchange exchange, Function<URI, Response> routes) {
        if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
            exchange.getResponseHeaders().set("Allow", "GET, HEAD");
            return Response.text(405, "read-only");
        }
        try {
            return routes.apply(exchange.getRequestURI());
        } catch (RuntimeException e) {
            LOG.error("An HTTP request failed", e);
            return Response.text(500, "failed; see the log");
        }
    }

    private static void send(HttpExchange exchange, Response response) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", response.contentType);
        headers.set("Cache-Control", "no-store");
        headers.set("X-Content-Type-Options", "nosniff");
        response.location.ifPresent(location -> headers.set("Location", location));
        boolean head = exchange.getRequestMethod().equals("HEAD");
        byte[] body = response.body.getBytes(UTF_8);
        exchange.sendResponseHeaders(response.status, head ? -1 : body.length);
        if (!head) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
