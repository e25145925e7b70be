package io.backlight.transport.sim.internal;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/** A chip in its place on the board, with the counts of what has happened to it. */
final class Seat {
    /** The mux ports on the way here, as in {@code 0x70.3}; empty with no mux. */
    final String at;

    /** The chip's number within its gang. */
    final int member;

    /** The chip's number on the whole board. */
    final int index;

    final Chip chip;
    long transfers;
    long writes;
    long strayTransfers;
    long lightChanges;
    int errorsLeft;
    boolean timerSet;
    private double seenLight;
    private int seenLit;

    Seat(String at, int member, int index, Chip chip) {
        this.at = at;
        this.member = member;
        this.index = index;
        this.chip = chip;
    }

    /** Whether the light differs from when this was last asked. */
    boolean lightChanged() {
        double light = chip.light();
        int lit = chip.lit();
        if (light == seenLight && lit == seenLit) {
            return false;
        }
        seenLight = light;
        seenLit = lit;
        lightChanges++;
        return true;
    }

    Light light() {
        return new Light(at, member, Math.round(chip.light() * 1e9) / 1e9, new Channels(chip.lit()));
    }

    /** The chip's condition, as JSON members. */
    Map<String, Object> describe() {
        Map<String, Object> registers = new LinkedHashMap<>();
        for (int register = 0; register <= Registers.PLL; register++) {
            if (chip.model.has(register)) {
                registers.put(Text.hex(register), chip.read(register));
            }
        }
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("chip", chip.model.name());
        if (!at.isEmpty()) {
            members.put("at", at);
        }
        members.put("registers", registers);
        members.put("light", light().level());
        members.put("lit", new Channels(chip.lit()).numbers());
        members.put("enabled", new Channels(chip.enabled()).numbers());
        members.put("open", new Channels(chip.strings.open()).numbers());
        members.put("short", new Channels(chip.strings.shorted()).numbers());
        members.put("shutDown", new Channels(chip.strings.tripped()).numbers());
        for (Chip.Condition condition : Chip.Condition.values()) {
            members.put(Text.keyword(condition), chip.has(condition));
        }
        members.put("derating", chip.derating());
        members.put("inputPercent", Math.round(chip.enable.duty() * 1e6) / 1e4);
        members.put("lightChanges", lightChanges);
        members.put("transfers", transfers);
        members.put("writes", writes);
        members.put("strayTransfers", strayTransfers);
        return members;
    }

    void save(ByteBuffer out) {
        chip.save(out);
        out.putLong(transfers).putLong(writes).putLong(strayTransfers).putLong(lightChanges);
        out.putInt(errorsLeft).putDouble(seenLight).put((byte) seenLit);
    }

    void load(ByteBuffer in) {
        chip.load(in);
        transfers = in.getLong();
        writes = in.getLong();
        strayTransfers = in.getLong();
        lightChanges = in.getLong();
        errorsLeft = in.getInt();
        seenLight = in.getDouble();
        seenLit = in.get() & 0xFF;
    }
}
