package io.backlight.launcher.update;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.launcher.framework.BundleJar;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A start puts the set in place before it reads the deploy folder, so a set has to fit without that. */
class DeployedNeedsTest extends SupervisorFixture {
    @Test
    void aPackageThatNeedsADeployedLibraryIsRefused() throws Exception {
        deploy(jar("dep", "1", "Export-Package", "dep"));
        assertThat(install("1", jar("app", "2", "Import-Package", "dep")))
                .contains("refused", "app needs", "which only dep in the gateway's deploy folder has");
        assertThat(running()).isEqualTo("app 1, dep 1, lib 1");

        assertThat(install("1", jar("app", "2", "Import-Package", "dep;resolution:=optional")))
                .startsWith("installed");
    }

    @Test
    void whatADeployedJarHidesCountsInItsPlace() throws Exception {
        deploy(jar("lib", "2", "Export-Package", "lib;version=1.5"));
        assertThat(install("1", jar("app", "2", "Import-Package", "lib;version=1.5")))
                .contains("refused", "only lib in the gateway's deploy folder");
        assertThat(install("1", jar("app", "2", "Import-Package", "lib;version=1")))
                .startsWith("installed");
        assertThat(running()).isEqualTo("app 2, lib 2");

        restart();
        assertThat(running()).isEqualTo("app 2, lib 1");
    }

    @Test
    void aHiddenBundleMustNotBeLeftWithoutWhatItNeeds() throws Exception {
        install("1", jar("extra", "1", "Import-Package", "lib;version=\"[1,2)\""), jar("app", "2"));
        deploy(jar("extra", "2"));
        assertThat(install("2", jar("lib", "2", "Export-Package", "lib;version=2")))
                .contains("refused", "extra, which a jar in the gateway's deploy folder hides, would be left without");

        restart();
        assertThat(running()).isEqualTo("app 2, extra 1, lib 1");
    }

    private void deploy(Path jar) throws Exception {
        bundles.replace(BundleJar.read(jar));
    }
}
