package dev.ridgelet.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rehearses the steps in CONTRIBUTING.md for adding a field, on every event at once. */
class NextReleaseTest {
    private static final Serde<SpecificRecord> TODAY = EventSerdes.of(SpecificRecord.class, Map.of());

    private static NextRelease next;

    @BeforeAll
    static void build(@TempDir Path folder) throws IOException {
        next = NextRelease.buildIn(folder);
    }

    @AfterAll
    static void close() throws IOException {
        next.close();
    }

    static List<SpecificRecord> events() {
        return Samples.ALL;
    }

    private static String inNextRelease(SpecificRecord event) throws ReflectiveOperationException {
        return (String) next.call("sample", Samples.ALL.indexOf(event));
    }

    @ParameterizedTest
    @MethodSource("events")
    void todaysConstructorsStillLinkAndLeaveNewFieldsAtTheirDefaults(SpecificRecord event) throws Exception {
        String defaults = ", \"source\": \"unknown\", \"quality\": null";

        assertThat(inNextRelease(event)).endsWith(defaults + "}");
        assertThat(inNextRelease(event).replace(defaults, "")).isEqualTo(event.toString());
    }

    /** A released producer's input, and an event in a store, come like this. */
    @ParameterizedTest
    @MethodSource("events")
    void nextReleaseReadsTodaysBytesWithoutAHeader(SpecificRecord event) throws Exception {
        assertThat(next.call("read", TODAY.serializer().serialize("t", event))).isEqualTo(inNextRelease(event));
    }

    @ParameterizedTest
    @MethodSource("events")
    void nextReleaseReadsItsOwnNewFields(SpecificRecord event) throws Exception {
        byte[][] written = (byte[][]) next.call("write", Samples.ALL.indexOf(event));

        assertThat(next.call("read", written[0])).isEqualTo(inNextRelease(event).replaceFirst("null}$", "0.5}"));
    }

    /** Input carries no header, which is why the service is upgraded before its feeds. */
    @ParameterizedTest
    @MethodSource("events")
    void todayReadsTheNextReleasesOutputAndRefusesItsInputByName(SpecificRecord event) throws Exception {
        byte[][] written = (byte[][]) next.call("write", Samples.ALL.indexOf(event));

        if (EventType.of(event.getSchema()).isOutput()) {
            var headers = new RecordHeaders().add(EventType.SCHEMA_HEADER, written[1]);
            assertThat(TODAY.deserializer().deserialize("t", headers, written[0]))
                    .isEqualTo(event);
        } else {
            assertThatThrownBy(() -> TODAY.deserializer().deserialize("t", written[0]))
                    .isInstanceOf(SerializationException.class)
                    .hasMessageContaining("fingerprint");
        }
    }
}
