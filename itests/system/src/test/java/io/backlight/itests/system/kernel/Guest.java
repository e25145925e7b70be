package io.backlight.itests.system.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.server.Broker;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Debian's kernel in QEMU, running the host's programs from read-only shares; whatever it writes stays in its memory.
 * Its network reaches one broker and nothing else.
 */
final class Guest implements AutoCloseable {
    private static final String BROKER_ADDRESS = "10.0.2.100:1883";
    static final String BROKER_URL = "tcp://" + BROKER_ADDRESS;

    /** The processor is emulated, and ten to twenty times slower than the host's. */
    static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Child qemu;
    private int scripts;

    /** Boots with a copy of the files in {@code /given}. */
    Guest(Broker broker, String kernelArguments, Path... files) {
        Path images = prepare();
        Path given = Sandbox.folder("given");
        for (Path file : files) {
            Sandbox.io(() -> Files.copy(file, given.resolve(file.getFileName())));
        }
        List<String> command = new ArrayList<>(List.of(
                "qemu-system-x86_64 -M q35 -accel tcg -m 1536 -nodefaults -display none -no-reboot -serial stdio"
                        .split(" ", -1)));
        command.addAll(List.of("-serial", "file:console.log", "-kernel", "vmlinuz", "-initrd", "initramfs"));
        command.addAll(List.of("-append", "console=ttyS1 loglevel=1 panic=-1 mitigations=off " + kernelArguments));
        command.addAll(List.of(
                "-nic",
                "user,model=virtio-net-pci,restrict=on,guestfwd=tcp:" + BROKER_ADDRESS + "-cmd:busybox nc "
                        + Sandbox.LOOPBACK + " " + broker.port()));
        Map.of("usr", "/usr", "etc", "/etc", "dpkg", "/var/lib/dpkg", "given", given.toString())
                .forEach((tag, path) -> command.addAll(List.of(
                        "-virtfs",
                        "local,readonly=on,security_model=none,multidevs=remap,mount_tag=" + tag + ",path="
                                + path.replace(",", ",,"))));
        qemu = new Child("guest", new ProcessBuilder(command).directory(images.toFile()));
        awaitLine(qemu, 0, "guest ready");
    }

    /** Runs a shell script as root, which must succeed, and returns what it printed. */
    String run(String script) {
        int mark = qemu.mark();
        String end = "script " + ++scripts + " ended with ";
        qemu.type(scripts + " " + Base64.getEncoder().encodeToString(script.getBytes(StandardCharsets.UTF_8)));
        String last = awaitLine(qemu, mark, end);
        String output = qemu.log(mark).stream()
                .takeWhile(line -> !line.equals(last))
                .collect(Collectors.joining("\n"))
                .strip();
        assertThat(last).as("%s%nprinted%n%s", script, output).endsWith(" 0");
        return output;
    }

    /** Runs the script until it prints something with all these parts in it. */
    void awaitOutput(String script, String... parts) {
        await().atMost(PATIENCE)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> run(script), output -> Arrays.stream(parts).allMatch(output::contains));
    }

    /** Replaces {@code <name>.cfg} in one step. */
    void configure(String folder, String name, String... lines) {
        run("cd " + folder + "; cat >.draft <<'END'\n" + String.join("\n", lines) + "\nEND\nmv .draft " + name
                + ".cfg");
    }

    /** Loads i2c-stub with a chip at each address, as after reset, and returns the bus's number. */
    int loadStub(String... addresses) {
        // The stub only stores bytes, so its status is set to say once and for all that the backlight is on.
        return Integer.parseInt(run("addresses='" + String.join(" ", addresses) + "'\n" + """
                modprobe i2c-dev
                modprobe i2c-stub chip_addr="$(echo $addresses | tr ' ' ,)"
                bus=$(i2cdetect -l | sed -n 's/^i2c-\\([0-9]*\\).*stub.*/\\1/p')
                for address in $addresses; do
                    for pair in '0x00 0xff' '0x02 0x08' '0x03 0xc8' '0x07 0xff' '0x08 0x1f' '0x09 0x3f'; do
                        i2cset -y $bus $address $pair
                    done
                done
                echo $bus
                """));
    }

    /** What i2cget reads in these registers, as in {@code 0x66 0x05}. */
    String registers(int bus, String address, String registers) {
        return run(
                "for register in " + registers + "; do i2cget -y " + bus + " " + address + " $register; done | xargs");
    }

    @Override
    public void close() {
        qemu.close();
    }

    private static Path prepare() {
        Path module = Checkout.root().resolve("itests/system");
        Path images = module.resolve("target/guest");
        try (Child script = new Child(
                "prepare",
                new ProcessBuilder(
                        "sh", module.resolve("src/test/guest/prepare").toString(), images.toString()))) {
            await().atMost(PATIENCE).until(() -> !script.handle().isAlive());
            assertThat(script.awaitExit()).as("%s", script.log()).isZero();
        }
        return images;
    }

    private static String awaitLine(Child child, int mark, String part) {
        return await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .failFast(
                        "the guest has stopped; see target/guest/console.log",
                        () -> !child.handle().isAlive())
                .until(
                        () -> child.log(mark).stream()
                                .filter(line -> line.contains(part))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }
}
