package io.backlight.mqtt.sparkplug.internal.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.eclipse.tahu.message.SparkplugBPayloadDecoder;
import org.eclipse.tahu.message.SparkplugBPayloadEncoder;
import org.eclipse.tahu.message.model.Metric.MetricBuilder;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.message.model.SparkplugBPayload;
import org.eclipse.tahu.message.model.SparkplugBPayload.SparkplugBPayloadBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds our encoding against Eclipse Tahu's. */
public class PayloadCodecTest {
    private static final Instant TIME = Instant.parse("2026-01-31T12:00:00.123Z");

    public static byte[] write(String name, MetricDataType type, Object value) throws Exception {
        var payload = new SparkplugBPayloadBuilder().addMetric(new MetricBuilder(name, type, value).createMetric());
        return new SparkplugBPayloadEncoder().getBytes(payload.createPayload(), false);
    }

    public static SparkplugBPayload decode(byte[] payload) throws Exception {
        return new SparkplugBPayloadDecoder().buildFromByteArray(payload, null);
    }

    @Property(seed = "1", tries = 200)
    void tahuReadsWhatWeWrite(
            @ForAll long whole, @ForAll double real, @ForAll boolean flag, @ForAll @IntRange(max = 255) int seq)
            throws Exception {
        String text = "häll ☃ " + "x".repeat(seq);
        List<Metric.Sample> samples = List.of(
                Metric.of("whole", Metric.Type.INT64, whole).at(TIME),
                Metric.of("real", Metric.Type.DOUBLE, real)
                        .in("%")
                        .writableIf(true)
                        .at(TIME),
                new Metric.Sample(Metric.flag("flag", flag), Instant.ofEpochMilli(5), true),
                Metric.of(text, Metric.Type.STRING, text).at(TIME),
                Metric.of("none", Metric.Type.DATE_TIME, null).at(TIME));

        SparkplugBPayload read = decode(PayloadCodec.encode(TIME, OptionalInt.of(seq), samples, true));

        assertThat(read.getSeq()).isEqualTo(seq);
        assertThat(read.getTimestamp()).isEqualTo(TIME);
        assertThat(read.getMetrics())
                .extracting(metric -> metric.getName())
                .containsExactly("whole", "real", "flag", text, "none");
        assertThat(read.getMetrics())
                .extracting(metric -> metric.getValue())
                .containsExactly(whole, real, flag, text, null);
        var properties = read.getMetrics().get(1).getProperties();
        assertThat(properties.get("engUnit").getValue()).isEqualTo("%");
        assertThat(properties.get("readOnly").getValue()).isEqualTo(false);
        assertThat(read.getMetrics().get(2).isHistorical()).isTrue();
        assertThat(read.getMetrics().get(2).getTimestamp()).hasTime(5);
    }

    public static Stream<Arguments> numbers() {
        return Stream.of(
                Arguments.of(MetricDataType.Int8, (byte) 40, 40),
                Arguments.of(MetricDataType.Int32, -5, -5),
                Arguments.of(MetricDataType.Int64, 40L, 40),
                Arguments.of(MetricDataType.UInt16, 40, 40),
                Arguments.of(MetricDataType.UInt32, 40L, 40),
                Arguments.of(MetricDataType.Float, 40.1f, 40.1),
                Arguments.of(MetricDataType.Double, 0.002, 0.002));
    }

    @ParameterizedTest
    @MethodSource("numbers")
    void weReadANumberOfAnyType(MetricDataType type, Object value, double expected) throws Exception {
        assertThat(PayloadCodec.decodeWrites(write("Brightness", type, value)))
                .isEqualTo(Map.of("Brightness", expected));
    }

    @Test
    void refusalsNameTheCause() {
        assertThatThrownBy(() -> PayloadCodec.decodeWrites(write("Power", MetricDataType.Boolean, null)))
                .hasMessageContaining("'Power' has no value");
        assertThatThrownBy(() -> PayloadCodec.decodeWrites(write("x".repeat(20_000), MetricDataType.Boolean, true)))
                .hasMessageContaining("over 16384 bytes");
        assertThatThrownBy(() -> PayloadCodec.decodeWrites("{\"brightness\":40}".getBytes(StandardCharsets.UTF_8)))
                .hasMessageContaining("encode it as Sparkplug B");
        assertThatThrownBy(() -> PayloadCodec.decodeWrites(new byte[0])).hasMessageContaining("no metrics");
    }

    @Property(seed = "1")
    void aDamagedPayloadIsReadOrRefusedAndNothingElse(
            @ForAll @IntRange(max = 99) int at, @ForAll byte value, @ForAll boolean cut) throws Exception {
        byte[] payload = write("Brightness", MetricDataType.Double, 40.0);
        payload[at % payload.length] = value;
        try {
            assertThat(PayloadCodec.decodeWrites(cut ? Arrays.copyOf(payload, at % payload.length + 1) : payload))
                    .isNotEmpty();
        } catch (InvalidMessageException refusal) {
            assertThat(refusal).hasMessageContaining("; ");
        }
    }
}
