package io.backlight.launcher.framework;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Version;

class LifecycleRunnerTest {
    @Test
    void aJarThatHungOnceIsJudgedAnewAtItsNextTry(@TempDir Path folder) throws Exception {
        BundleJar jar = new BundleJar(folder.resolve("slow.jar"), "slow", Version.emptyVersion);
        new JarOutputStream(Files.newOutputStream(jar.file()), new Manifest()).close();
        LifecycleRunner runner = new LifecycleRunner(Duration.ZERO);
        Semaphore machineIsFree = new Semaphore(0);

        runner.watch(jar);
        runner.start(jar, machineIsFree::acquireUninterruptibly);
        machineIsFree.release();
        runner.forget(jar);
        assertThat(runner.hasHung(jar)).isTrue();

        runner.watch(jar);
        runner.start(jar, () -> {});
        assertThat(runner.hasHung(jar)).isFalse();
    }
}
