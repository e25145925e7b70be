package io.backlight.itests.containers;

import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/** Karaf as it is downloaded and started by its own script, less its network services and every Maven repository. */
final class KarafProcess implements AutoCloseable {
    final Path base = Sandbox.folder("karaf");
    private Child child;

    KarafProcess() {
        Path archive = Checkout.find(Checkout.root().resolve("itests/containers/target/karaf"), "*.tar.gz");
        assertThat(Child.run("tar", "xzf", archive.toString(), "--strip-components=1", "-C", base.toString())
                        .status())
                .isZero();
        Path features = base.resolve("etc/org.apache.karaf.features.cfg");
        Sandbox.write(features, read(features).replaceAll("(?m)^ *(ssh|management|instance)/.*\n", ""));
        Path maven = base.resolve("etc/org.ops4j.pax.url.mvn.cfg");
        Path empty = Sandbox.folder("repository");
        Sandbox.write(
                maven,
                read(maven).replaceAll("(?m)^org.ops4j.pax.url.mvn.repositories *=(.*\\\\\n)*.*\n", ""),
                "org.ops4j.pax.url.mvn.repositories=" + empty.toUri() + "@id=empty",
                "org.ops4j.pax.url.mvn.localRepository=" + Sandbox.folder("m2"),
                "org.ops4j.pax.url.mvn.settings=" + Sandbox.write(empty.resolve("settings.xml"), "<settings/>"));
        assertThat(read(maven)).doesNotContainPattern("(?m)^[^#\n]*https?:");
        Path system = base.resolve("etc/custom.properties");
        Sandbox.write(system, read(system), "karaf.shutdown.port=-1", "felix.fileinstall.poll=250");
        Path deploy = base.resolve("etc/org.apache.felix.fileinstall-deploy.cfg");
        Sandbox.write(deploy, read(deploy).replace("= 1000", "= 250"));
    }

    KarafProcess start() {
        ProcessBuilder builder =
                new ProcessBuilder("sh", base.resolve("bin/karaf").toString()).directory(base.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("TERM", "dumb");
        builder.environment().put("EXTRA_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Duser.home=" + base);
        child = new Child("karaf", builder);
        child.awaitLog("to shutdown Karaf");
        patiently()
                .until(() -> run("bundle:list --help; config:list --help; feature:list --help").stream()
                        .noneMatch(line -> line.contains("Command not found")));
        patiently().until(() -> log().contains("| Done."));
        return this;
    }

    /** Types a line in the console, and gives what it printed. */
    List<String> run(String line) {
        String end = UUID.randomUUID().toString();
        int mark = child.mark();
        child.type(line);
        child.type("echo end of " + end);
        child.awaitLog(mark, "end of " + end);
        return child.log(mark);
    }

    /** Our bundles, each as its symbolic name, version and state. */
    List<String> ourBundles() {
        return run("bundle:list -s -t 0 --no-format").stream()
                .filter(line -> line.contains("\tio.backlight."))
                .map(line -> line.split("\t", -1))
                .map(cells -> cells[4].strip() + " " + cells[3].strip() + " " + cells[1].strip())
                .toList();
    }

    Path deploy(String name, byte[] content) {
        return Sandbox.io(() -> Files.move(Files.write(base.resolve(name), content), base.resolve("deploy/" + name)));
    }

    String log() {
        return read(base.resolve("data/log/karaf.log"));
    }

    void stop() {
        child.type("system:shutdown -f");
        child.awaitExit();
    }

    @Override
    public void close() {
        if (child != null) {
            child.close();
            System.out.println(log());
        }
    }

    private static String read(Path file) {
        return Sandbox.io(() -> Files.readString(file));
    }
}
