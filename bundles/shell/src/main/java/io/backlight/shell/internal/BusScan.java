package io.backlight.shell.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.support.diagnosis.GatewaySnapshot;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Finds the devices on a bus with Receive Byte alone. Even reading a register would first send its number, which a mux
 * takes for a command. Each address is a task of its own, so commands and polls go on in between.
 */
final class BusScan {
    /** The addresses outside these are reserved. */
    private static final int FIRST = 0x08;

    private static final int LAST = 0x77;
    private static final int ADDRESSES = LAST - FIRST + 1;

    private final Bus bus;
    private final Map<Integer, String> findings = new TreeMap<>();
    private final CompletableFuture<Map<Integer, String>> done = new CompletableFuture<>();
    private int failures;

    private BusScan(Bus bus) {
        this.bus = bus;
    }

    /** The report. It fails if no address at all could be tried. */
    static CompletionStage<String> of(GatewaySnapshot snapshot, String name) {
        BusScan scan = new BusScan(snapshot.bus(name));
        scan.schedule(FIRST);
        return scan.done.thenApply(findings -> report(snapshot, name, findings));
    }

    private void schedule(int address) {
        bus.lane().execute(Lane.Priority.POLL, () -> {
            tryAddress(address);
            if (address < LAST) {
                schedule(address + 1);
            } else if (failures == ADDRESSES) {
                done.completeExceptionally(new IllegalStateException(findings.get(FIRST)));
            } else {
                done.complete(findings);
            }
        });
    }

    private void tryAddress(int address) {
        try {
            findings.put(address, "answers " + Text.hex(bus.receiveByte(address)));
        } catch (BusException e) {
            if (e.kind() != BusException.Kind.NO_ANSWER) {
                failures++;
                findings.put(address, String.valueOf(e.getMessage()));
            }
        }
    }

    private static String report(GatewaySnapshot snapshot, String bus, Map<Integer, String> findings) {
        Map<Integer, String> expected = new HashMap<>();
        snapshot.displays().stream()
                .filter(display -> display.info().bus().equals(bus))
                .forEach(display -> expected.put(display.info().address(), display.name()));
        Set<Integer> addresses = new TreeSet<>(findings.keySet());
        addresses.addAll(expected.keySet());
        TextTable table = new TextTable("ADDRESS", "DISPLAY", "RESULT");
        for (int address : addresses) {
            table.add(
                    Text.hex(address), expected.getOrDefault(address, ""), findings.getOrDefault(address, "no answer"));
        }
        return addresses.isEmpty() ? "Nothing answers on " + bus + "; check its power and wiring." : table.toString();
    }
}
