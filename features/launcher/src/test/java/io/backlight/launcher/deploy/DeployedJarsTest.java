package io.backlight.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.launcher.deploy.DeployedJars.Offer;
import io.backlight.launcher.framework.BundleJar;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Version;

class DeployedJarsTest {
    private final DeployedJars offers = new DeployedJars();

    private Offer add(String fileName, String version, Offer... running) {
        Offer offer = new Offer(fileName, new BundleJar(Path.of(fileName + version), "x", new Version(version)));
        offers.add(offer, List.of(running)::contains);
        return offer;
    }

    @Test
    void theHighestVersionWinsAndThenTheLastToArrive() {
        add("a.jar", "1.10");
        Offer last = add("b.jar", "1.10");
        add("c.jar", "1.9");

        assertThat(offers.best("x")).contains(last);
        assertThat(offers.best("y")).isEmpty();
    }

    @Test
    void aFileCountsByWhatItHoldsNow() {
        Offer first = add("a.jar", "2");
        Offer older = add("a.jar", "1", first);

        assertThat(offers.best("x")).contains(older);
    }

    @Test
    void whatRunsIsKeptToReturnToHoweverOftenItsFileIsOverwritten() {
        Offer running = add("a.jar", "1");
        add("a.jar", "2", running);
        offers.remove(add("a.jar", "3", running));

        assertThat(offers.all()).containsExactly(running);
    }
}
