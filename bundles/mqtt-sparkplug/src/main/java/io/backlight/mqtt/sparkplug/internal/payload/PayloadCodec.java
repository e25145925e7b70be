package io.backlight.mqtt.sparkplug.internal.payload;

import io.backlight.api.Text;
import io.backlight.mqtt.sparkplug.internal.payload.Metric.Sample;
import io.backlight.mqtt.sparkplug.internal.payload.ProtobufWire.Field;
import io.backlight.mqtt.sparkplug.internal.payload.ProtobufWire.Writer;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Sparkplug B payloads. The constants are the field numbers of the specification's schema. */
public final class PayloadCodec {
    static final int MAX_COMMAND_BYTES = 16 * 1024;

    private static final int PAYLOAD_TIMESTAMP = 1;
    private static final int PAYLOAD_METRICS = 2;
    private static final int PAYLOAD_SEQ = 3;

    private static final int NAME = 1;
    private static final int TIMESTAMP = 3;
    private static final int DATATYPE = 4;
    private static final int IS_HISTORICAL = 5;
    private static final int IS_NULL = 7;
    private static final int PROPERTIES = 9;
    private static final int INT_VALUE = 10;
    private static final int LONG_VALUE = 11;
    private static final int FLOAT_VALUE = 12;
    private static final int DOUBLE_VALUE = 13;
    private static final int BOOLEAN_VALUE = 14;
    private static final int STRING_VALUE = 15;

    private static final int PROPERTY_KEYS = 1;
    private static final int PROPERTY_VALUES = 2;
    private static final int PROPERTY_TYPE = 1;
    private static final int PROPERTY_BOOLEAN = 7;
    private static final int PROPERTY_STRING = 8;

    private PayloadCodec() {}

    /**
     * Writes a payload. Every metric has its name and type, which hosts older than 3.0 need in data messages too.
     *
     * @param seq empty for a node's death, which has none
     * @param birth whether to describe each metric with properties
     */
    public static byte[] encode(Instant time, OptionalInt seq, List<Sample> samples, boolean birth) {
        Writer payload = new Writer().number(PAYLOAD_TIMESTAMP, time.toEpochMilli());
        samples.forEach(sample -> payload.message(PAYLOAD_METRICS, encode(sample, birth)));
        seq.ifPresent(number -> payload.number(PAYLOAD_SEQ, number));
        return payload.toBytes();
    }

    /** The values that a command writes, by name: each a {@link Double}, a {@link Boolean} or a {@link String}. */
    public static Map<String, Object> decodeWrites(byte[] payload) throws InvalidMessageException {
        Map<String, Object> writes = new LinkedHashMap<>();
        for (Write write : decode(payload)) {
            if (write.name().isEmpty()) {
                throw new InvalidMessageException(
                        "a metric has no name; this node gives out no aliases, so name each one");
            }
            if (write.value() == null) {
                throw new InvalidMessageException(
                        Text.quote(write.name()) + " has no value; give it a number or a Boolean");
            }
            writes.put(write.name(), write.value());
        }
        return writes;
    }

    /** The value that a command writes to this one metric, whatever else it has; null if none. */
    public static @Nullable Object decodeWrite(byte[] payload, String name) throws InvalidMessageException {
        return decode(payload).stream()
                .filter(write -> write.name().equals(name))
                .findFirst()
                .map(Write::value)
                .orElse(null);
    }

    private record Write(String name, @Nullable Object value) {}

    private static List<Write> decode(byte[] payload) throws InvalidMessageException {
        if (payload.length > MAX_COMMAND_BYTES) {
            throw new InvalidMessageException(
                    "the payload is over " + MAX_COMMAND_BYTES + " bytes; send fewer metrics");
        }
        List<Write> writes = new ArrayList<>();
        for (Field field : ProtobufWire.fields(ByteBuffer.wrap(payload))) {
            if (field.number() == PAYLOAD_METRICS) {
                writes.add(decodeMetric(ProtobufWire.fields(field.content())));
            }
        }
        if (writes.isEmpty()) {
            throw new InvalidMessageException("the payload has no metrics; give the ones to write");
        }
        return writes;
    }

    private static Write decodeMetric(List<Field> fields) {
        String name = "";
        Object value = null;
        boolean isNull = false;
        for (Field field : fields) {
            switch ((int) Math.min(field.number(), Integer.MAX_VALUE)) {
                case NAME -> name = field.text();
                case IS_NULL -> isNull = field.bits() != 0;
                case INT_VALUE -> value = (double) (int) field.bits();
                case LONG_VALUE -> value = (double) field.bits();
                // By way of its digits, so that 40.1 stays 40.1.
                case FLOAT_VALUE -> value = Double.valueOf(Float.toString(Float.intBitsToFloat((int) field.bits())));
                case DOUBLE_VALUE -> value = Double.longBitsToDouble(field.bits());
                case BOOLEAN_VALUE -> value = field.bits() != 0;
                case STRING_VALUE -> value = field.text();
                default -> {}
            }
        }
        return new Write(name, isNull ? null : value);
    }

    private static Writer encode(Sample sample, boolean birth) {
        Metric metric = sample.metric();
        Writer out = new Writer()
                .text(NAME, metric.name())
                .number(TIMESTAMP, sample.time().toEpochMilli())
                .number(DATATYPE, metric.type().code);
        if (sample.historical()) {
            out.flag(IS_HISTORICAL, true);
        }
        if (birth) {
            out.message(PROPERTIES, properties(metric));
        }
        Object value = metric.value();
        if (value == null) {
            return out.flag(IS_NULL, true);
        }
        return switch (metric.type()) {
            case INT64, DATE_TIME -> out.number(LONG_VALUE, (Long) value);
            case DOUBLE -> out.real(DOUBLE_VALUE, (Double) value);
            case BOOLEAN -> out.flag(BOOLEAN_VALUE, (Boolean) value);
            case STRING -> out.text(STRING_VALUE, (String) value);
        };
    }

    private static Writer properties(Metric metric) {
        Writer set = new Writer()
                .text(PROPERTY_KEYS, "readOnly")
                .message(PROPERTY_VALUES, property(Metric.Type.BOOLEAN).flag(PROPERTY_BOOLEAN, !metric.writable()));
        return metric.unit().isEmpty()
                ? set
                : set.text(PROPERTY_KEYS, "engUnit")
                        .message(PROPERTY_VALUES, property(Metric.Type.STRING).text(PROPERTY_STRING, metric.unit()));
    }

    private static Writer property(Metric.Type type) {
        return new Writer().number(PROPERTY_TYPE, type.code);
    }
}
