package io.backlight.itests.osgi;

import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.composite;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;
import static org.ops4j.pax.exam.CoreOptions.systemPackage;
import static org.ops4j.pax.exam.CoreOptions.systemProperty;
import static org.ops4j.pax.exam.CoreOptions.systemTimeout;
import static org.ops4j.pax.exam.CoreOptions.vmOptions;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.configureConsole;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.editConfigurationFilePut;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.karafDistributionConfiguration;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.logLevel;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.replaceConfigurationFile;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.server.Artemis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.karaf.options.LogLevelOption.LogLevel;

/** Sets up the container that the property {@code container} names, and a broker for it. Runs outside the container. */
final class Containers {
    private static final Artemis BROKER = Artemis.started();

    private Containers() {}

    static Option[] options() throws IOException {
        String container = System.getProperty("container");
        return new Option[] {
            container.equals("karaf") ? Karaf.options() : framework(),
            bundle(Jars.harness().toUri().toString()),
            systemProperty("test.container").value(container),
            systemProperty("test.broker").value(BROKER.url()),
            systemTimeout(TimeUnit.MINUTES.toMillis(2))
        };
    }

    /** The bundles of the archive, with the OSGi APIs that its launcher keeps on the class path. */
    private static Option framework() throws IOException {
        Path home = Checkout.root().resolve("features/distribution/target/gateway");
        try (Stream<Path> files = Files.walk(home)) {
            return composite(
                    composite(files.filter(file -> file.startsWith(home.resolve("bundles"))
                                    || file.getFileName().toString().startsWith("org.osgi."))
                            .filter(file -> file.toString().endsWith(".jar"))
                            .filter(file -> !file.getFileName().toString().matches(".*gogo\\.(shell|command).*"))
                            .sorted()
                            .map(file -> bundle(file.toUri().toString()))
                            .toArray(Option[]::new)),
                    junitBundles(),
                    // Pi4J asks for version 2, and Pax Exam for version 1.
                    systemPackage("org.slf4j;version=2.0.17"),
                    systemPackage("org.slf4j;version=1.7.36"),
                    systemProperty("backlight.config")
                            .value(Sandbox.folder("config").toString()),
                    systemProperty("backlight.data")
                            .value(Sandbox.folder("data").toString()));
        }
    }

    /** Karaf as it is downloaded, less its network services, with our KAR ready for the test to deploy. */
    private static final class Karaf {
        static Option options() throws IOException {
            LoopbackRmi.premain("");
            String version = System.getProperty("karaf.version");
            Path repository = Path.of(System.getProperty("local.repository"));
            Path archive = repository.resolve(
                    "org/apache/karaf/apache-karaf/%1$s/apache-karaf-%1$s.tar.gz".formatted(version));
            Path kar = Checkout.find(Checkout.root().resolve("features/karaf/target"), "*.kar");
            String maven = "etc/org.ops4j.pax.url.mvn.cfg";
            return composite(
                    karafDistributionConfiguration()
                            .frameworkUrl(archive.toUri().toString())
                            .name("Apache Karaf")
                            .karafVersion(version)
                            .unpackDirectory(Sandbox.folder("karaf").toFile())
                            .useDeployFolder(false),
                    // As Karaf ships; Pax Exam would raise it to WARN.
                    logLevel(LogLevel.INFO),
                    configureConsole().ignoreLocalConsole().ignoreRemoteShell(),
                    editConfigurationFilePut(
                            "etc/org.apache.karaf.features.cfg",
                            "featuresBoot",
                            "framework,feature,shell,bundle,config,deployer,kar"),
                    // Nothing is downloaded, and the KAR comes before whatever of ours was once installed locally.
                    editConfigurationFilePut(
                            maven,
                            "org.ops4j.pax.url.mvn.localRepository",
                            Sandbox.folder("m2").toString()),
                    editConfigurationFilePut(
                            maven, "org.ops4j.pax.url.mvn.repositories", repository.toUri() + "@id=local"),
                    replaceConfigurationFile("backlight.kar", kar.toFile()),
                    vmOptions(
                            "-javaagent:" + Jars.agent(LoopbackRmi.class),
                            "-XX:TieredStopAtLevel=1",
                            // As bin/karaf has them.
                            "--add-reads=java.xml=java.logging",
                            "--add-exports=java.base/org.apache.karaf.specs.locator=java.xml,ALL-UNNAMED",
                            "--patch-module=java.base=lib/endorsed/org.apache.karaf.specs.locator-" + version + ".jar",
                            "--patch-module=java.xml=lib/endorsed/org.apache.karaf.specs.java.xml-" + version + ".jar",
                            "--add-opens=java.base/java.net=ALL-UNNAMED",
                            "--add-opens=java.base/java.lang=ALL-UNNAMED",
                            "--add-opens=java.base/java.security=ALL-UNNAMED",
                            "--add-opens=java.base/java.util=ALL-UNNAMED"));
        }
    }
}
