package dev.ridgelet.app.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.Tape;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.serde.EventSerdes;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryIT {
    private static final MarketClose CLOSE = new MarketClose("US", LocalDate.of(2024, 3, 28), null);

    private static Serde<SpecificRecord> serde(RegistryStandIn registry, String userInfo, boolean autoRegister) {
        return EventSerdes.of(
                SpecificRecord.class,
                Map.of(
                        "schema.registry.url",
                        registry.url() + "/",
                        "basic.auth.user.info",
                        userInfo,
                        "auto.register.schemas",
                        autoRegister,
                        "schema.registry.retry.ms",
                        200));
    }

    static String settings(RegistryStandIn registry) {
        return "schema-registry: {url: '" + registry.url() + "', user-info: '" + RegistryStandIn.USER_INFO + "'}\n";
    }

    @Test
    void serdeFramesCachesAndRegistersOnlyIfAllowed() throws IOException {
        try (RegistryStandIn registry = new RegistryStandIn()) {
            Serde<SpecificRecord> lookUpOnly = serde(registry, RegistryStandIn.USER_INFO, false);
            assertThatThrownBy(() -> lookUpOnly.serializer().serialize("t", CLOSE))
                    .hasMessageContaining("does not have the schema MarketClose");
            assertThat(registry.subjects).isEmpty();
            Serde<SpecificRecord> serde = serde(registry, RegistryStandIn.USER_INFO, true);
            registry.requests.set(0);

            for (int round = 0; round < 3; round++) {
                assertThat(serde.deserializer()
                                .deserialize("t", serde.serializer().serialize("t", CLOSE)))
                        .isEqualTo(CLOSE);
            }

            assertThat(registry.requests).hasValue(2);
            assertThat(lookUpOnly.serializer().serialize("t", CLOSE)).startsWith(0, 0, 0, 0, 1);
        }
    }

    @Test
    void onlyTheRegistrysOwnWordMakesARecordBad() throws IOException {
        try (RegistryStandIn registry = new RegistryStandIn()) {
            byte[] unknownId = {0, 0, 0, 0, 77, 0};
            Deserializer<SpecificRecord> reader =
                    serde(registry, RegistryStandIn.USER_INFO, true).deserializer();

            assertThatThrownBy(() -> reader.deserialize("t", unknownId)).isInstanceOf(SerializationException.class);
            assertThatThrownBy(() ->
                            serde(registry, "desk:wrong", true).deserializer().deserialize("t", unknownId))
                    .isInstanceOf(AuthenticationException.class);
            for (int status : new int[] {200, 404, 429, 503}) {
                registry.outage = status;
                assertThatThrownBy(() -> reader.deserialize("t", unknownId))
                        .isNotInstanceOf(SerializationException.class)
                        .hasMessageContaining("unavailable");
            }
        }
    }

    @Test
    void outageLongerThanATransactionLosesNothing(@TempDir Path folder) throws Exception {
        Tape tape = Tape.weekdays("US", 30, "2023-01-02", "2023-03-03");
        try (RegistryStandIn registry = new RegistryStandIn();
                Deployment d =
                        Deployment.of(folder, settings(registry) + "shards: 1\nportfolios: {us: {markets: [US]}}")) {
            // The first record needs no registry, so a transaction is open when the outage bites.
            d.sendRaw(List.of(new ProducerRecord<>(d.cluster.name(Topic.RETURNS), "US", "junk".getBytes(UTF_8))));
            d.send(tape.events());
            registry.outage = 503;
            Child app = d.serve("data");
            app.awaitErr("schema registry is unavailable");
            Thread.sleep(12_000);
            registry.outage = 0;

            assertThat(d.assertEqualsBacktest(tape).all(DeadLetter.class))
                    .extracting(DeadLetter::getOffset)
                    .containsExactly(0L);
            assertThat(registry.subjects)
                    .containsKeys(
                            d.cluster.name(Topic.WEIGHTS) + "-value",
                            "dev.ridgelet.events.DailyRisk",
                            "dev.ridgelet.events.RebalanceRisk",
                            "dev.ridgelet.events.ReturnBatch");
        }
    }
}
