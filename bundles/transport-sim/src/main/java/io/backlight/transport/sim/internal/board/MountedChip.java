package io.backlight.transport.sim.internal.board;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.transport.sim.internal.chip.RegisterFile;
import io.backlight.transport.sim.internal.chip.SimulatedChip;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/** A chip in its place on the board, with the counts of what has happened to it. */
public final class MountedChip {
    /** The mux ports on the way here, as in {@code 0x70.3}; empty with no mux. */
    public final String at;

    /** The chip's number within its gang. */
    public final int member;

    /** The chip's number on the whole board. */
    final int index;

    public final SimulatedChip chip;
    public long transfers;
    public long writes;
    public long strayTransfers;
    long lightChanges;
    public int errorsLeft;
    public boolean timerSet;
    private double seenLight;
    private int seenLit;

    MountedChip(String at, int member, int index, SimulatedChip chip) {
        this.at = at;
        this.member = member;
        this.index = index;
        this.chip = chip;
    }

    /** Whether the light differs from when this was last asked. */
    public boolean lightChanged() {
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

    /** The light of each lit string, without the last digits' rounding errors. */
    public double level() {
        return Math.round(chip.light() * 1e9) / 1e9;
    }

    /** The chip's condition, as JSON members. */
    public Map<String, Object> describe() {
        Map<String, Object> registers = new LinkedHashMap<>();
        for (int register = 0; register <= RegisterFile.PLL; register++) {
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
        members.put("light", level());
        members.put("lit", new Channels(chip.lit()).numbers());
        members.put("enabled", new Channels(chip.enabled()).numbers());
        members.put("open", new Channels(chip.strings.open()).numbers());
        members.put("short", new Channels(chip.strings.shorted()).numbers());
        members.put("shutDown", new Channels(chip.strings.tripped()).numbers());
        for (SimulatedChip.Condition condition : SimulatedChip.Condition.values()) {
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

    public void save(ByteBuffer out) {
        chip.save(out);
        out.putLong(transfers).putLong(writes).putLong(strayTransfers).putLong(lightChanges);
        out.putInt(errorsLeft).putDouble(seenLight).put((byte) seenLit);
    }

    public void load(ByteBuffer in) {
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
