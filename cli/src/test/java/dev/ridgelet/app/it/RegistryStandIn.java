package dev.ridgelet.app.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.Schema;

/** The calls of Confluent's schema registry API that clients use, on loopback. */
final class RegistryStandIn implements AutoCloseable {
    static final String USER_INFO = "desk:pass word";

    final Map<String, Integer> subjects = new ConcurrentHashMap<>();
    final AtomicInteger requests = new AtomicInteger();
    /** If not 0, every request gets this status and a page that is not the registry's. */
    volatile int outage;

    private final ObjectMapper json = new ObjectMapper();
    private final List<String> schemas = new CopyOnWriteArrayList<>();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    RegistryStandIn() throws IOException {
        server.createContext("/", exchange -> {
            try (exchange) {
                requests.incrementAndGet();
                Map.Entry<Integer, String> answer = answer(exchange);
                byte[] body = answer.getValue().getBytes(UTF_8);
                exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
                exchange.sendResponseHeaders(answer.getKey(), body.length);
                exchange.getResponseBody().write(body);
            }
        });
        server.start();
    }

    /** Gives the id of a schema that is not Ridgelet's. */
    int register(Schema schema) {
        schemas.add(schema.toString());
        return schemas.size();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private Map.Entry<Integer, String> answer(HttpExchange exchange) throws IOException {
        if (outage != 0) {
            return Map.entry(outage, "<html>a proxy's page</html>");
        }
        if (!("Basic " + Base64.getEncoder().encodeToString(USER_INFO.getBytes(UTF_8)))
                .equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            return Map.entry(401, "{\"error_code\":401}");
        }
        String[] path = exchange.getRequestURI().getPath().split("/", -1);
        if (path[1].equals("schemas")) {
            int id = Integer.parseInt(path[3]);
            return id >= 1 && id <= schemas.size()
                    ? Map.entry(
                            200,
                            json.createObjectNode()
                                    .put("schema", schemas.get(id - 1))
                                    .toString())
                    : Map.entry(404, "{\"error_code\":40403}");
        }
        if (!"application/vnd.schemaregistry.v1+json"
                .equals(exchange.getRequestHeaders().getFirst("Content-Type"))) {
            return Map.entry(415, "{\"error_code\":415}");
        }
        String schema = new Schema.Parser()
                .parse(json.readTree(exchange.getRequestBody()).get("schema").asText())
                .toString();
        if (path.length > 3) {
            if (!schemas.contains(schema)) {
                schemas.add(schema);
            }
            subjects.put(path[2], schemas.indexOf(schema) + 1);
        }
        return subjects.containsKey(path[2])
                ? Map.entry(200, "{\"id\":" + subjects.get(path[2]) + "}")
                : Map.entry(404, "{\"error_code\":40401}");
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
