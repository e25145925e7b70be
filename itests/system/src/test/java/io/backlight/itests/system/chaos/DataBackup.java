package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A copy of the gateway's data folder, and the faults that it knows of. The simulated chips are no part of it. */
final class DataBackup {
    private static final Set<String> LEFT_OUT = Set.of("sim", "lock", ".backlight-scratch");

    private final ChaosSite site;
    private final Path copy = Sandbox.folder("backup");
    private final Map<ExpectedPanel, Set<Integer>> broken = new HashMap<>();

    /** The process is frozen meanwhile, as by a snapshot of its disk. */
    DataBackup(ChaosSite site) {
        this.site = site;
        site.gateway.process().signal("STOP");
        copy(site.gateway.data(), copy);
        site.gateway.process().signal("CONT");
        site.panels.forEach(panel -> broken.put(panel, Set.copyOf(panel.broken)));
    }

    /** Puts it back, while the gateway is down. */
    void restore() {
        entries(site.gateway.data()).forEach(Sandbox::delete);
        copy(copy, site.gateway.data());
        Sandbox.delete(copy);
    }

    /** The events by which a gateway that starts from this backup must catch up with the panel. */
    List<String> eventsToCatchUp(ExpectedPanel panel) {
        Set<Integer> known = broken.get(panel);
        return Stream.concat(
                        panel.broken.stream()
                                .filter(channel -> !known.contains(channel))
                                .map(channel -> "channel-failed raised " + channel),
                        known.stream()
                                .filter(channel -> !panel.broken.contains(channel))
                                .map(channel -> "channel-failed cleared " + channel))
                .toList();
    }

    private static void copy(Path from, Path to) {
        List<String> command = new ArrayList<>(List.of("cp", "-a", "-t", to.toString()));
        entries(from).forEach(entry -> command.add(entry.toString()));
        Child.Result result = Child.run(new ProcessBuilder(command));
        assertThat(result.status()).as(result.output()).isZero();
    }

    private static List<Path> entries(Path folder) {
        return Stream.of(folder.toFile().list())
                .filter(name -> !LEFT_OUT.contains(name))
                .map(folder::resolve)
                .toList();
    }
}
