package io.backlight.container.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.config.Problem;
import io.backlight.support.folder.ConfigDirectory;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.osgi.framework.BundleContext;

/**
 * Looks after Karaf's {@code etc/backlight}, where earlier releases kept the configuration. FileInstall copies that
 * folder, passwords and all, into a jar in Karaf's temporary folder, so the copy is closed to other users.
 */
final class KarafEtcWatch {
    private static final long POLL_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Lane lane;
    private final Path folder;
    private final Path inUse;
    private final Path better;
    private final Path karafData;
    private final Consumer<List<Problem>> show;

    private KarafEtcWatch(Lane lane, BundleContext context, Path folder, Consumer<List<Problem>> show) {
        this.lane = lane;
        this.folder = folder;
        this.show = show;
        inUse = ConfigDirectory.of(context).orElse(folder);
        better = ConfigDirectory.inKarafBase(context).orElse(folder);
        karafData = Path.of(String.valueOf(context.getProperty("karaf.data")));
    }

    /** Does nothing outside Karaf, or where FileInstall has been told to pass over folders and this one is in use. */
    static void start(Lane lane, BundleContext context, Consumer<List<Problem>> show) {
        boolean skipped = "skip".equals(context.getProperty("felix.fileinstall.subdir.mode"));
        ConfigDirectory.inKarafEtc(context)
                .map(folder -> new KarafEtcWatch(lane, context, folder, show))
                .filter(watch -> !(skipped && watch.inUse.equals(watch.folder)))
                .ifPresent(watch -> lane.execute(Lane.Priority.COMMAND, watch::look));
    }

    private void look() {
        lane.schedule(Lane.Priority.POLL, POLL_NANOS, this::look);
        File[] files = folder.toFile().listFiles();
        if (files == null || files.length == 0) {
            show.accept(List.of());
            return;
        }
        String copy = closeCopies()
                ? "Karaf keeps a copy of it among its temporary files"
                : "Karaf keeps a copy of it, which other users may read, among its temporary files";
        String message = inUse.equals(folder)
                ? copy + "; stop Karaf and move this folder to " + better
                : "is not read, and " + copy + "; move its files to " + inUse;
        show.accept(List.of(new Problem(folder.toString(), "", message)));
    }

    /** Closing Karaf's own temporary folder also covers the copy that the next start makes before any of this runs. */
    private boolean closeCopies() {
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        try (DirectoryStream<Path> places = Files.newDirectoryStream(temporary, "fileinstall-*")) {
            for (Path place : places) {
                Path copy = place.resolve(folder.getFileName() + ".jar");
                if (Files.exists(copy)) {
                    Files.setPosixFilePermissions(copy, PosixFilePermissions.fromString("rw-------"));
                }
            }
            if (temporary.toRealPath().startsWith(karafData.toRealPath())) {
                Files.setPosixFilePermissions(temporary, PosixFilePermissions.fromString("rwx------"));
            }
            return true;
        } catch (IOException | UnsupportedOperationException shownInTheProblem) {
            return false;
        }
    }
}
