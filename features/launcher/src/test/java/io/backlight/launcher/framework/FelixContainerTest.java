package io.backlight.launcher.framework;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceReference;

class FelixContainerTest {
    @TempDir
    Path folder;

    @Test
    void replacedBundlesDoNotPileUpThoughAServiceThatTheyUsedStays() throws Exception {
        FelixContainer container = new FelixContainer(folder, "", Map.of());
        try {
            ServiceReference<String> lasting = container
                    .context()
                    .registerService(String.class, "lasting", null)
                    .getReference();
            List<WeakReference<Bundle>> gone = new ArrayList<>();
            for (int i = 0; i < 20; i++) {
                Bundle bundle = container.install(emptyBundle(i));
                bundle.start();
                assertThat(bundle.getBundleContext().getService(lasting)).isEqualTo("lasting");
                bundle.uninstall();
                container.refresh();
                gone.add(new WeakReference<>(bundle));
            }

            System.gc();

            // The framework's threads may still have the last few in hand.
            assertThat(gone.subList(0, 10)).allMatch(bundle -> bundle.refersTo(null));
        } finally {
            container.stop(Set.of());
        }
    }

    private BundleJar emptyBundle(int number) throws Exception {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putValue("Manifest-Version", "1.0");
        headers.putValue("Bundle-ManifestVersion", "2");
        headers.putValue("Bundle-SymbolicName", "example");
        headers.putValue("Bundle-Version", "1.0." + number);
        Path file = folder.resolve(number + ".jar");
        new JarOutputStream(Files.newOutputStream(file), manifest).close();
        return BundleJar.read(file);
    }
}
