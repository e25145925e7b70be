package io.backlight.launcher.update;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.launcher.framework.BundleJar;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;

class UpdateSupervisorTest extends SupervisorFixture {
    @Test
    void bundlesThatFitOnlyTogetherAreTakenTogetherAndRefusedApart() throws Exception {
        Path lib = jar("lib", "2", "Export-Package", "lib;version=2");
        Path app = jar("app", "2", "Import-Package", "lib;version=\"[2,3)\"");
        assertThat(install("1", lib)).contains("refused", "app would be left without");
        assertThat(install("1", app)).contains("refused", "Unable to resolve app");
        assertThat(running()).isEqualTo("app 1, lib 1");
        assertThat(folder.resolve("updates")).isEmptyDirectory();

        assertThat(install("1", lib, app)).startsWith("installed");
        assertThat(running()).isEqualTo("app 2, lib 2");
        assertThat(revert()).startsWith("reverted");
        assertThat(running()).isEqualTo("app 1, lib 1");
    }

    @Test
    void packagesAddUpAndOneStepLeadsBack() throws Exception {
        install("1", jar("app", "2"));
        install("2", jar("extra", "1"));
        restart();
        assertThat(running()).isEqualTo("app 2, extra 1, lib 1");
        revert();
        assertThat(revert()).contains("refused", "no earlier set");
        restart();
        assertThat(running()).isEqualTo("app 2, lib 1");
    }

    @Test
    void aPackageThatChangesNoBundleLeavesTheWayBackAsItIs() throws Exception {
        Path app = jar("app", "2");
        install("1", app);
        assertThat(install("1", app)).startsWith("installed");
        assertThat(revert()).startsWith("reverted");
        assertThat(running()).isEqualTo("app 1, lib 1");

        install("1", shipped.get("app"));
        assertThat(revert()).contains("refused", "no earlier set");
    }

    @Test
    void theSetIsNamedByAllThatRunsWhateverTheLatestPackage() throws Exception {
        Path extra = jar("extra", "1");
        install("1", extra);
        Object alone = service.apply(Map.of()).get("set");
        install("1", jar("app", "1", "Bundle-Name", "mended"));
        install("1", extra);
        Object mended = service.apply(Map.of()).get("set");
        bundles.replace(BundleJar.read(jar("app", "2")));
        assertThat(List.of(alone, mended, service.apply(Map.of()).get("set"))).doesNotHaveDuplicates();

        restart();
        assertThat(service.apply(Map.of())).containsEntry("set", mended);
        revert();
        assertThat(service.apply(Map.of())).containsEntry("set", alone);
    }

    @Test
    void olderVersionsTwinsAndWhatCannotBeReplacedAreRefused() throws Exception {
        install("2", jar("app", "2"));
        assertThat(install("1", jar("app", "2"))).contains("refused", "site 1 is older than the installed 2");
        assertThat(install("3", jar("app", "1.9"))).contains("refused", "app 1.9.0 is older");
        assertThat(install("3", jar("app", "3"), jar("app", "4"))).contains("refused", "app twice");
        assertThat(install("3", jar("com.sun.jna", "9"))).contains("refused", "cannot be replaced");
        assertThat(install("3", Files.writeString(folder.resolve("text"), "no jar")))
                .startsWith("refused");
        assertThat(folder.resolve("updates").toFile().list()).hasSize(2);
        assertThat(install("2", jar("app", "2", "Bundle-Name", "mended"))).startsWith("installed");
    }

    @Test
    void aBundleThatIsAsShippedIsNotRestarted() throws Exception {
        Bundle lib = container.context().getBundle(2);
        assertThat(install("1", shipped.get("lib"), jar("app", "2"))).startsWith("installed");
        assertThat(lib.getSymbolicName() + lib.getState()).isEqualTo("lib" + Bundle.ACTIVE);
    }

    @Test
    void oneBundleThatDoesNotStartUndoesAllWhateverTheUpdaterSays() throws Exception {
        assertThat(install("1", jar("app", "2"), jar("extra", "1", "Bundle-Activator", "no.Such")))
                .contains("undone", "extra: it does not start");
        assertThat(running()).isEqualTo("app 1, lib 1");
    }

    @Test
    void onlyTheVerdictOnThisAttemptCountsAndTimeRunsOut() throws Exception {
        String attempt = begin("1", jar("app", "2"));
        report("another", "");
        report(attempt, "a display was dark");
        nowNanos += Duration.ofSeconds(60).toNanos();
        supervisor.step();
        assertThat(running()).isEqualTo("app 2, lib 1");
        nowNanos++;
        supervisor.step();
        assertThat(lastResult()).contains("undone", "after 60 s, a display was dark");
        assertThat(running()).isEqualTo("app 1, lib 1");
    }

    @Test
    void itIsTooBusyForARestartAllThroughTheSwapAndTheTrial() throws Exception {
        List<Boolean> busyDuringSwap = new CopyOnWriteArrayList<>();
        container.context().addBundleListener((SynchronousBundleListener)
                event -> busyDuringSwap.add(supervisor.isBusy()));
        assertThat(supervisor.isBusy()).isFalse();

        String attempt = begin("1", jar("app", "2"));

        assertThat(busyDuringSwap).containsOnly(true);
        assertThat(supervisor.isBusy()).isTrue();
        assertThat(pass(attempt)).startsWith("installed");
        assertThat(supervisor.isBusy()).isFalse();
    }

    @Test
    void theDisplaysCanTellThatASwapIsUnderWay() throws Exception {
        BundleContext context = container.context();
        LongSupplier sinceSwap =
                context.getService(context.getServiceReferences(LongSupplier.class, "(backlight.swaps=true)")
                        .iterator()
                        .next());
        assertThat(sinceSwap.getAsLong()).isEqualTo(Long.MAX_VALUE);
        List<Long> seen = new CopyOnWriteArrayList<>();
        context.addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STOPPING || event.getType() == BundleEvent.STARTED) {
                seen.add(sinceSwap.getAsLong());
            }
        });

        install("1", jar("app", "2"));

        assertThat(seen).containsExactly(0L, 0L);
        assertThat(sinceSwap.getAsLong()).isStrictlyBetween(0L, Long.MAX_VALUE);
    }

    @Test
    void aSetThatCannotBeRecordedIsNeitherTriedNorKept() throws Exception {
        String attempt = begin("1", jar("app", "2"));
        Files.createDirectory(folder.resolve("updates/state.new"));
        assertThat(pass(attempt)).contains("undone", "cannot be stored");
        assertThat(install("1", jar("app", "2"))).contains("refused", "cannot be stored");
        restart();
        assertThat(running()).isEqualTo("app 1, lib 1");
    }

    @Test
    void aDamagedJarLeadsToTheSetBeforeAndACutRecordToTheShippedOne() throws Exception {
        install("1", jar("app", "2"));
        Path lib = jar("lib", "2", "Export-Package", "lib;version=1");
        install("2", lib, jar("app", "3"));
        Files.copy(
                shipped.get("lib"),
                folder.resolve("updates/" + BundleJar.read(lib).digest() + ".jar"),
                StandardCopyOption.REPLACE_EXISTING);
        restart();
        assertThat(running()).isEqualTo("app 2, lib 1");
        assertThat(lastResult()).contains("undone", "lib is damaged", "running site 1");

        Path record = folder.resolve("updates/state.properties");
        Files.write(
                record,
                Files.readAllLines(record).stream()
                        .filter(line -> !line.startsWith("current.jar"))
                        .toList());
        restart();
        assertThat(running()).isEqualTo("app 1, lib 1");
        assertThat(lastResult()).contains("undone", "cannot be read");
    }

    @Test
    void aLaterInstallationTakesThePlaceOfWhatIsNoNewer() throws Exception {
        install("1", jar("app", "2", "Bundle-Name", "update"), jar("extra", "1"));
        shipped.put("app", jar("app", "2"));
        restart();
        assertThat(running()).isEqualTo("app 2, extra 1, lib 1");
        assertThat(container.context().getBundles())
                .noneMatch(each -> "update".equals(each.getHeaders().get("Bundle-Name")));
        assertThat(service.apply(Map.of())).containsEntry("package", "site").containsEntry("id", "");
        assertThat(lastResult()).contains("a new installation takes the place of a part of site 1");

        shipped.put("extra", jar("extra", "5"));
        restart();
        assertThat(running()).isEqualTo("app 2, extra 5, lib 1");
        assertThat(service.apply(Map.of())).containsEntry("package", "");
    }

    @Test
    void anUpdateThatNoLongerFitsALaterInstallationIsLeft() throws Exception {
        install("1", jar("extra", "1", "Import-Package", "lib;version=\"[1,2)\""));
        shipped.put("lib", jar("lib", "2", "Export-Package", "lib;version=2"));
        shipped.put("app", jar("app", "2"));
        restart();
        assertThat(running()).isEqualTo("app 2, lib 2");
        assertThat(lastResult()).contains("undone", "Unable to resolve extra");
    }

    @Test
    void aRecordOfFormatOneOpens() throws Exception {
        Files.createDirectory(folder.resolve("updates"));
        try (InputStream sample = getClass().getResourceAsStream("/updates-format-1.properties")) {
            Files.copy(sample, folder.resolve("updates/state.properties"));
        }
        UpdateState state = new UpdateStore(folder, true).read();
        assertThat(state.current())
                .isEqualTo(new BundleSet("site", "1d", Map.of("site", "2.0.0"), Map.of("app", "ab")));
        assertThat(state.previous()).isEqualTo(BundleSet.SHIPPED);
        assertThat(state.results())
                .containsExactly(new UpdateResult("a", UpdateResult.Kind.INSTALLED, Instant.EPOCH, "running site"));
    }
}
