package io.backlight.launcher.update;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** A set is tried in a running gateway, so it may fail only at a start. Each bare restart here follows a death. */
class LaterStartTest extends SupervisorFixture {
    @BeforeEach
    void installTwo() throws Exception {
        install("1", jar("app", "2"));
        install("2", jar("app", "3"));
    }

    @Test
    void fiveDeathsInARowLeadOneSetBack() throws Exception {
        restart(5);
        assertThat(running()).isEqualTo("app 3, lib 1");
        restart();
        assertThat(running()).isEqualTo("app 2, lib 1");
        assertThat(lastResult()).contains("undone", "site 2 failed at a start", "died 5 times", "running site 1");

        restart(4);
        assertThat(running()).isEqualTo("app 2, lib 1");
        restart();
        assertThat(running()).isEqualTo("app 1, lib 1");
    }

    @Test
    void powerCutsAreNoDeaths() throws Exception {
        for (int boot = 0; boot < 8; boot++) {
            Files.writeString(folder.resolve("boot_id"), "boot " + boot + "\n");
            restart();
        }
        restart(4);
        assertThat(running()).isEqualTo("app 3, lib 1");
        restart();
        assertThat(running()).isEqualTo("app 2, lib 1");
    }

    @Test
    void aCheckIsNoStart() throws Exception {
        restart();
        for (int check = 0; check < 5; check++) {
            new UpdateSupervisor(new UpdateStore(folder, true, folder.resolve("boot_id")), bundles, () -> 0).resume();
        }
        restart();
        assertThat(running()).isEqualTo("app 3, lib 1");
    }

    @Test
    void aCountOfFormatOneOpensAndOneThatIsCutShortIsNone() throws Exception {
        DeathCount count =
                new DeathCount(folder.resolve("starts"), Files.writeString(folder.resolve("id"), "b7\n"), true);
        BundleSet set = new BundleSet("site", "", Map.of(), Map.of("app", "ab", "lib", "cd"));
        Files.writeString(count.file(), "format=1\nboot=b7\njars=[ab, cd]\nstarts=4\n");
        assertThat(count.deathsOf(set)).isEqualTo(4);
        Files.writeString(count.file(), "format=1\nboot=b7\njars=[ab, cd]\nstarts=");
        assertThat(count.deathsOf(set)).isZero();
    }

    @Test
    void aDeathAsLateAsTheWatchdogsCounts() throws Exception {
        for (int start = 0; start <= 5; start++) {
            restart();
            live(Duration.ofSeconds(100));
        }
        assertThat(running()).isEqualTo("app 2, lib 1");
    }

    @Test
    void aRunThatLastsOrStopsInGoodOrderEndsTheRow() throws Exception {
        restart(5);
        live(Duration.ofMinutes(3));
        restart(5);
        supervisor.stopping();
        restart(5);
        assertThat(running()).isEqualTo("app 3, lib 1");
    }

    @Test
    void aBundleThatFailsSoonAfterAStartLeadsOneSetBackForGood() throws Exception {
        restart();
        live(Duration.ofSeconds(19));
        throwIn("app");
        supervisor.step();
        assertThat(lastResult()).contains("undone", "site 2 failed at a start: app: its code throws");
        assertThat(running()).isEqualTo("app 2, lib 1");

        restart();
        live(Duration.ofSeconds(20));
        throwIn("app");
        supervisor.step();
        assertThat(running()).isEqualTo("app 2, lib 1");
    }

    private void restart(int times) throws Exception {
        for (int i = 0; i < times; i++) {
            restart();
        }
    }

    private void live(Duration time) throws Exception {
        supervisor.step();
        nowNanos += time.toNanos();
        supervisor.step();
    }

    /** As a bundle reports a driver that throws. */
    @SuppressWarnings("unchecked")
    private void throwIn(String name) {
        BundleContext context = container.context();
        BiConsumer<Bundle, Throwable> defects = context.getService(context.getServiceReference(BiConsumer.class));
        Arrays.stream(context.getBundles())
                .filter(bundle -> name.equals(bundle.getSymbolicName()))
                .forEach(bundle -> defects.accept(bundle, new IllegalStateException()));
    }
}
