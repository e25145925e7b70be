package io.backlight.transport.sim.internal.board;

import io.backlight.api.Text;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.support.json.Json;
import io.backlight.transport.sim.internal.chip.ChipModel;
import io.backlight.transport.sim.internal.chip.SimulatedChip;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request to break or mend something, checked whole on construction so that a bad one changes nothing. */
public final class FaultInjection {
    private static final List<String> FIELDS = List.of(
            "at",
            "chip",
            "open",
            "short",
            "mend",
            "thermal",
            "overcurrent",
            "unplugged",
            "silent",
            "reset",
            "chipId",
            "write",
            "inputPercent",
            "analogVolts",
            "hung",
            "errors",
            "muxReset",
            "noisePercent",
            "spoil");
    private static final Set<String> BUS_WIDE = Set.of("hung", "errors", "muxReset", "noisePercent", "spoil");
    private static final Pattern HEX_BYTE = Pattern.compile("0[xX][0-9a-fA-F]{1,2}");
    private static final long INPUT_PERIOD_NANOS = 1_000_000;
    private static final int MAX_ERRORS = 1_000_000;

    private final Map<String, Object> members;
    private final List<MountedChip> targets;
    private final ChipModel model;
    private final List<Consumer<BoardWiring>> busSteps = new ArrayList<>();
    private final List<Consumer<MountedChip>> chipSteps = new ArrayList<>();
    private final int opened;
    private final int shortened;
    private final int mended;
    private @Nullable Wave input;

    /** Throws an {@link IllegalArgumentException} that says what is wrong. */
    public FaultInjection(Map<String, Object> members, Map<String, List<MountedChip>> gangs) {
        this.members = members;
        for (String field : members.keySet()) {
            if (!FIELDS.contains(field)) {
                throw new IllegalArgumentException("the field " + Text.quote(field)
                        + " is unknown; the nearest known one is '" + Text.nearest(field, FIELDS) + "'");
            }
        }
        List<MountedChip> gang = gang(gangs);
        targets = members.containsKey("chip") ? List.of(gang.get(whole("chip", gang.size() - 1))) : gang;
        model = gang.get(0).chip.model;
        opened = channels("open");
        shortened = channels("short");
        mended = channels("mend");
        readBusSteps();
        readChipSteps();
    }

    public List<MountedChip> targets() {
        return targets;
    }

    public boolean changesSomething() {
        return !Set.of("at", "chip").containsAll(members.keySet());
    }

    public void applyTo(BoardWiring wiring) {
        busSteps.forEach(step -> step.accept(wiring));
    }

    /** A string that is broken while it is driven is shut down at once, as if its time-out had just ended. */
    public void applyTo(MountedChip mounted, long now) {
        chipSteps.forEach(step -> step.accept(mounted));
        if (input != null) {
            mounted.chip.enable.drive(input, now);
        }
        mounted.chip.strings.change(opened, shortened, mended);
        mounted.chip.advance(now);
        mounted.chip.strings.trip(opened | shortened);
    }

    private List<MountedChip> gang(Map<String, List<MountedChip>> gangs) {
        String first = gangs.keySet().iterator().next();
        Object at = members.getOrDefault("at", BUS_WIDE.containsAll(members.keySet()) ? first : "");
        List<MountedChip> gang = at instanceof String place ? gangs.get(place.toLowerCase(Locale.ROOT)) : null;
        if (gang == null) {
            throw bad(
                    "at",
                    members.get("at"),
                    first.isEmpty()
                            ? "left out, as this bus has no mux"
                            : "a mux port with a chip behind it, such as \"" + first + "\"");
        }
        return gang;
    }

    private void readBusSteps() {
        if (members.containsKey("hung")) {
            boolean hung = flag("hung");
            busSteps.add(wiring -> wiring.hung = hung);
        }
        if (members.containsKey("muxReset") && flag("muxReset")) {
            busSteps.add(BoardWiring::resetMuxes);
        }
        if (members.containsKey("noisePercent")) {
            double percent = isFalse("noisePercent") ? 0 : decimal("noisePercent", 100);
            busSteps.add(wiring -> wiring.noise.setPercent(percent));
        }
        if (members.containsKey("spoil")) {
            readSpoils(members.get("spoil"));
        }
        if (members.containsKey("errors")) {
            int errors = isFalse("errors") ? 0 : whole("errors", MAX_ERRORS);
            if (members.containsKey("at")) {
                chipSteps.add(mounted -> mounted.errorsLeft = mounted.equals(targets.get(0)) ? errors : 0);
            } else {
                busSteps.add(wiring -> wiring.errorsLeft = errors);
            }
        }
    }

    private void readChipSteps() {
        for (SimulatedChip.Condition condition : SimulatedChip.Condition.values()) {
            if (members.containsKey(Text.keyword(condition))) {
                boolean present = flag(Text.keyword(condition));
                chipSteps.add(mounted -> mounted.chip.set(condition, present));
            }
        }
        if (members.containsKey("reset") && flag("reset")) {
            chipSteps.add(mounted -> mounted.chip.brownOut());
        }
        if (members.containsKey("chipId")) {
            int id = isFalse("chipId") ? SimulatedChip.INTERSIL_ID : whole("chipId", 0xFF);
            chipSteps.add(mounted -> mounted.chip.setId(id));
        }
        if (members.containsKey("write")) {
            readWrites(members.get("write"));
        }
        if (members.containsKey("inputPercent")) {
            input = new Wave(INPUT_PERIOD_NANOS, Math.round(INPUT_PERIOD_NANOS * decimal("inputPercent", 100) / 100));
        }
        if (members.containsKey("analogVolts")) {
            if (model.family != ChipModel.Family.EARLY) {
                throw bad(
                        "analogVolts", members.get("analogVolts"), "left out, as the " + model + " has no such input");
            }
            double volts = decimal("analogVolts", 5);
            chipSteps.add(mounted -> mounted.chip.setAnalogVolts(volts));
        }
    }

    private void readSpoils(Object spoils) {
        if (!(spoils instanceof Map<?, ?> values)) {
            throw bad("spoil", spoils, "an object such as {\"0x01\":255} or {\"0x02\":[255,0]}");
        }
        values.forEach((key, given) -> {
            int register = whole("a register in spoil", key, 0xFF);
            List<Integer> bytes = (given instanceof Collection<?> several ? several : List.of(given))
                    .stream()
                            .map(value -> whole("a value for " + Text.hex(register), value, 0xFF))
                            .toList();
            busSteps.add(wiring -> wiring.noise.dictate(register, bytes));
        });
    }

    private void readWrites(Object writes) {
        if (!(writes instanceof Map<?, ?> values)) {
            throw bad("write", writes, "an object such as {\"0x00\":7}");
        }
        values.forEach((key, given) -> {
            int register = whole("a register in write", key, 0xFF);
            if (!model.has(register)) {
                throw bad("a register in write", key, "one that the " + model + " has");
            }
            int value = whole("the value for " + Text.hex(register), given, 0xFF);
            chipSteps.add(mounted -> mounted.chip.write(register, value));
        });
    }

    private int channels(String field) {
        Object value = members.getOrDefault(field, List.of());
        if (value instanceof String word && word.equalsIgnoreCase("all")) {
            return model.allChannels();
        }
        if (!(value instanceof Collection<?> numbers)) {
            throw bad(field, value, "a list of channels, such as [3], or \"all\"");
        }
        return numbers.stream()
                .mapToInt(
                        number -> 1 << whole("a channel of the " + model + " in " + field, number, model.channels - 1))
                .reduce(0, (some, more) -> some | more);
    }

    private boolean isFalse(String field) {
        return Boolean.FALSE.equals(members.get(field));
    }

    private boolean flag(String field) {
        if (members.get(field) instanceof Boolean flag) {
            return flag;
        }
        throw bad(field, members.get(field), "true or false");
    }

    private double decimal(String field, int max) {
        if (members.get(field) instanceof Number number && number.doubleValue() >= 0 && number.doubleValue() <= max) {
            return number.doubleValue();
        }
        throw bad(field, members.get(field), "0 to " + max);
    }

    private int whole(String field, int max) {
        return whole(field, members.get(field), max);
    }

    private static int whole(String what, @Nullable Object value, int max) {
        double number = -1;
        if (value instanceof Number given) {
            number = given.doubleValue();
        } else if (value instanceof String text && HEX_BYTE.matcher(text).matches()) {
            number = Integer.decode(text);
        }
        if (number < 0 || number > max || number != Math.rint(number)) {
            throw bad(what, value, "a whole number from 0 to " + max);
        }
        return (int) number;
    }

    private static IllegalArgumentException bad(String what, @Nullable Object found, String legal) {
        String shown = found == null ? "missing" : Text.quote(found instanceof Json.Null ? "null" : found.toString());
        return new IllegalArgumentException(what + " is " + shown + "; it must be " + legal);
    }
}
