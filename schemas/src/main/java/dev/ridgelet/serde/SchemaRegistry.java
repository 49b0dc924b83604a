package dev.ridgelet.serde;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The three calls of Confluent's schema registry API that a serde needs. Thread-safe. */
final class SchemaRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final long LONGEST_PAUSE_MS = 5000;
    private static final int SUBJECT_NOT_FOUND = 40401;
    private static final int SCHEMA_NOT_FOUND = 40403;

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final Map<String, Integer> idsBySubject = new ConcurrentHashMap<>();
    private final String url;
    private final Optional<String> userInfo;
    private final boolean autoRegister;
    private final long retryMs;

    private SchemaRegistry(String url, Map<String, ?> settings) {
        this.url = url.replaceAll("/+$", "");
        userInfo = setting(settings, "basic.auth.user.info");
        autoRegister = setting(settings, "auto.register.schemas")
                .map(Boolean::parseBoolean)
                .orElse(true);
        retryMs = setting(settings, "schema.registry.retry.ms")
                .map(Long::parseLong)
                .orElse(60_000L);
    }

    static Optional<SchemaRegistry> from(Map<String, ?> settings) {
        return setting(settings, "schema.registry.url").map(url -> new SchemaRegistry(url, settings));
    }

    private static Optional<String> setting(Map<String, ?> settings, String name) {
        return Optional.ofNullable(settings.get(name)).map(String::valueOf);
    }

    int idOf(EventType type, String topic) {
        return idsBySubject.computeIfAbsent(type.subject(topic), subject -> {
            String body =
                    JSON.createObjectNode().put("schema", type.definition()).toString();
            JsonNode answer = call(
                    "/subjects/" + URLEncoder.encode(subject, UTF_8) + (autoRegister ? "/versions" : ""),
                    Optional.of(body));
            if (!answer.path("id").isInt()) {
                throw new InvalidConfigurationException(
                        "the schema registry " + (autoRegister ? "refused" : "does not have") + " the schema "
                                + type.schema().getName() + " under subject " + subject + " (error "
                                + answer.path("error_code").asInt() + ")");
            }
            return answer.path("id").asInt();
        });
    }

    String schemaOf(int id) {
        JsonNode answer = call("/schemas/ids/" + id, Optional.empty());
        if (!answer.path("schema").isTextual()) {
            throw new SerializationException("the schema registry has no schema with id " + id);
        }
        return answer.path("schema").asText();
    }

    /** Retries until the registry itself gives a definite answer. A proxy's error page is not one. */
    private JsonNode call(String path, Optional<String> body) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url + path)).header("Accept", MEDIA_TYPE);
        body.ifPresent(
                text -> request.header("Content-Type", MEDIA_TYPE).POST(HttpRequest.BodyPublishers.ofString(text)));
        userInfo.ifPresent(info ->
                request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(info.getBytes(UTF_8))));
        long start = System.nanoTime();
        try {
            for (long pause = 100; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
                try {
                    return answer(send(request.build()), body.isPresent());
                } catch (IOException e) {
                    if (Duration.ofNanos(System.nanoTime() - start).toMillis() >= retryMs) {
                        throw new TimeoutException("the schema registry is unavailable", e);
                    }
                    LOG.warn(
                            "The schema registry is unavailable ({}); trying again in {} ms",
                            e.getClass().getSimpleName(),
                            pause);
                    Thread.sleep(pause);
                }
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** A request's own timeout ends with the headers, and would leave a stalled body waiting for ever. */
    private HttpResponse<String> send(HttpRequest request) throws IOException, InterruptedException {
        Future<HttpResponse<String>> response = http.sendAsync(request, HttpResponse.BodyHandlers.ofString());
        try {
            return response.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException known ? known : new IOException(e);
        } catch (java.util.concurrent.TimeoutException e) {
            throw new HttpTimeoutException("no whole answer in time");
        } finally {
            response.cancel(true);
        }
    }

    private static JsonNode answer(HttpResponse<String> response, boolean sentSchema) throws IOException {
        int status = response.statusCode();
        if (status == 401 || status == 403) {
            throw new AuthenticationException("the schema registry refused the credentials (HTTP " + status + ")");
        }
        JsonNode answer = JSON.readTree(response.body());
        int code = answer.path("error_code").asInt();
        boolean definite = status == 200
                ? answer.has(sentSchema ? "id" : "schema")
                : code == SCHEMA_NOT_FOUND
                        || (sentSchema && (code == SUBJECT_NOT_FOUND || status == 409 || status == 422));
        if (!definite) {
            throw new IOException("HTTP " + status);
        }
        return answer;
    }
}
