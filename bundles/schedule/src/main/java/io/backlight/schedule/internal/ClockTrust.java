package io.backlight.schedule.internal;

import io.backlight.api.automation.WallClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the wall clock has been set. A board with no battery starts in 1970, but systemd at once moves such a
 * clock to the time of its own build, which is also the date of its file. Until someone sets the clock, the machine
 * then seems to have booted just before that time.
 *
 * <p>Nothing is remembered, so a clock that was once wrong, or is set back, leaves no doubt behind.
 *
 * @param systemdBuilt null where systemd does not run
 * @param uptimeNanos how long ago the machine booted
 */
record ClockTrust(@Nullable Instant systemdBuilt, LongSupplier uptimeNanos) {
    static final ClockTrust BY_YEAR = new ClockTrust(null, () -> 0);

    /** How long the kernel and an initramfs may have run before systemd set the clock. */
    private static final Duration LONGEST_BOOT = Duration.ofMinutes(10);

    /** A file's date and the uptime are rounded. */
    private static final Duration SLACK = Duration.ofSeconds(2);

    /** For the machine whose file system is at {@code root}. Blocks on the disk. */
    static ClockTrust of(Path root, LongSupplier nanoTime) {
        Optional<Path> systemd = Stream.of("usr/lib/systemd/systemd", "lib/systemd/systemd")
                .map(root::resolve)
                .filter(Files::exists)
                .findFirst();
        if (systemd.isEmpty() || !Files.isDirectory(root.resolve("run/systemd/system"))) {
            return BY_YEAR;
        }
        try {
            Instant built = Files.getLastModifiedTime(systemd.get()).toInstant();
            String seconds = Files.readString(root.resolve("proc/uptime")).split(" ", 2)[0];
            long booted = nanoTime.getAsLong() - Math.round(Double.parseDouble(seconds) * 1e9);
            return new ClockTrust(built, () -> nanoTime.getAsLong() - booted);
        } catch (IOException | NumberFormatException hidden) {
            return BY_YEAR;
        }
    }

    /** Why this cannot be the present time; empty if it can. */
    Optional<String> doubt(Instant now) {
        if (!WallClock.isSet(now)) {
            return Optional.of("it says a year before "
                    + WallClock.EARLIEST.atZone(ZoneOffset.UTC).getYear());
        }
        Instant booted = now.minusNanos(uptimeNanos.getAsLong());
        return systemdBuilt != null
                        && booted.isAfter(systemdBuilt.minus(LONGEST_BOOT))
                        && booted.isBefore(systemdBuilt.plus(SLACK))
                ? Optional.of("it has run from the date of systemd's build since the boot")
                : Optional.empty();
    }
}
