package io.backlight.itests.osgi;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.spi.reactors.ExamReactorStrategy;
import org.ops4j.pax.exam.spi.reactors.PerClass;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ConfigurationAdmin;

/** The real bundles between a broker and simulated chips. The build runs it on Felix, on Equinox and on Karaf. */
@RunWith(PaxExam.class)
@ExamReactorStrategy(PerClass.class)
public class GatewayIT {
    private static final String GATEWAY = "backlight/gw/";

    @Inject
    BundleContext context;

    private TestClient client;

    @Configuration
    public Option[] container() throws IOException {
        return Containers.options();
    }

    @Before
    public void connect() throws IOException {
        client = TestClient.connect(System.getProperty("test.broker"), "backlight/#");
        configure("backlight.gateway", "id = gw");
        configure("backlight.mqtt-main", "url = " + System.getProperty("test.broker"));
        if (isKaraf()) {
            deployKarOnce();
        }
        client.await(GATEWAY + "status", "online");
    }

    /** Not at boot: a probe that Pax Exam installs while Karaf is deploying can find none of its imports. */
    private static void deployKarOnce() throws IOException {
        Path base = Path.of(System.getProperty("karaf.base"));
        Path kar = base.resolve("backlight.kar");
        if (Files.exists(kar)) {
            Files.move(kar, base.resolve("deploy/backlight.kar"));
        }
    }

    @After
    public void disconnect() {
        client.close();
    }

    @Test
    public void runsOnTheContainerAskedForWithEveryBundleActive() {
        String framework = System.getProperty("test.container").equals("equinox")
                ? "org.eclipse.osgi"
                : "org.apache.felix.framework";
        assertThat(context.getBundle(0).getSymbolicName()).isEqualTo(framework);
        patiently().until(() -> ours().allMatch(bundle -> bundle.getState() == Bundle.ACTIVE));
        assertThat(ours().map(Bundle::getSymbolicName).toList())
                .contains("io.backlight.transport.pi4j", "io.backlight.shell");
    }

    @Test
    public void isl97635() {
        dimsAndReportsFaults("ISL97635", 7);
    }

    @Test
    public void isl97635a() {
        dimsAndReportsFaults("ISL97635A", 5);
    }

    @Test
    public void isl97673() {
        dimsAndReportsFaults("ISL97673", 5);
    }

    @Test
    public void isl97674() {
        dimsAndReportsFaults("ISL97674", 5);
    }

    private void dimsAndReportsFaults(String chip, int lastChannel) {
        String name = addDisplay(chip.toLowerCase(Locale.ROOT), chip);
        assertMatches(command(name, "{'brightness':40,'channels':[0,1,%d]}".formatted(lastChannel)), "{'ok':true}");
        assertMatches(
                chip(name, "{}"),
                "{'chip':'%s','registers':{'0x00':102,'0x01':5},'lit':[0,1,%d],'lightChanges':1,'strayTransfers':0}"
                        .formatted(chip, lastChannel));

        chip(name, "{'open':[%d]}".formatted(lastChannel));
        awaitEvent(name, "'type':'channel-failed','state':'raised','channel':" + lastChannel);
        client.await(topic(name, "state"), "{'failedChannels':[%d]}".formatted(lastChannel));
        chip(name, "{'mend':'all'}");
        command(name, "{'action':'retry'}");
        awaitEvent(name, "'type':'channel-failed','state':'cleared','channel':" + lastChannel);

        chip(name, "{'thermal':true}");
        awaitEvent(name, "'type':'thermal-shutdown','state':'raised'");
        chip(name, "{'thermal':false}");
        awaitEvent(name, "'type':'thermal-shutdown','state':'cleared'");

        assertMatches(command(name, "OFF"), "{'ok':true,'state':{'state':'OFF'}}");
        assertMatches(chip(name, "{}"), "{'light':0,'lit':[]}");
        chip(name, "{'unplugged':true}");
        awaitEvent(name, "'type':'unreachable','state':'raised'");
        client.await(topic(name, "availability"), "offline");
        assertThat(client.received(0, GATEWAY + "events").stream()
                        .filter(event -> event.matches("{'display':'" + name + "'}"))
                        .count())
                .isEqualTo(5);
    }

    @Test
    public void updatingTheConfigurationBundleRewritesNoConfigurationAndBlinksNothing() throws Exception {
        String name = addDisplay("steady", "ISL97673");
        command(name, "40");
        long changes =
                admin().getFactoryConfiguration("backlight.display", name, "?").getChangeCount();
        Bundle config = ours().filter(bundle -> bundle.getSymbolicName().equals("io.backlight.config"))
                .findAny()
                .orElseThrow();

        int mark = client.mark();
        config.stop();
        client.await(mark, GATEWAY + "status", "offline");
        config.update();
        config.start();
        client.await(mark, GATEWAY + "status", "online");

        assertMatches(chip(name, "{}"), "{'registers':{'0x00':102},'lightChanges':1}");
        assertThat(admin().getFactoryConfiguration("backlight.display", name, "?")
                        .getChangeCount())
                .isEqualTo(changes);
    }

    @Test
    public void aDisplayWrittenStraightToConfigAdminRunsBesideTheFiles() throws IOException {
        admin().getFactoryConfiguration("backlight.display", "direct", "?")
                .update(FrameworkUtil.asDictionary(Map.of("bus", "direct", "chip", "ISL97674", "poll.ms", 50)));
        configure("backlight.bus.sim-direct", "chip = ISL97674");
        client.await(topic("direct", "availability"), "online");
        addDisplay("later", "ISL97674");
        assertMatches(command("direct", "100"), "{'ok':true,'state':{'pwm':255}}");
    }

    @Test
    public void theShellShowsDisplaysRegistersBusesAndWhyOneIsNotRunning() throws Exception {
        Console shell = isKaraf() ? new Console.Karaf(context) : new Console.Gogo(context);
        String name = addDisplay("007", "ISL97673");
        command(name, "40");
        configure("backlight.display-typo", "bus = 007", "chip = ISL97999");
        patiently()
                .ignoreExceptions()
                .until(() -> shell.run("backlight:problems").contains("ISL97999"));
        int writes = chip(name, "{}").get("writes").asInt();

        assertThat(shell.run("backlight:displays"))
                .containsPattern("007 +ISL97673 +007 +0x2C +on +40 %")
                .containsPattern("typo +not running");
        assertThat(shell.run("backlight:why typo")).contains("is not running", "chip: ", "ISL97674");
        assertThat(shell.run("backlight:why 007"))
                .isEqualTo("007 is running and on at 40 %, with no fault. Control: manual.");
        assertThat(shell.run("backlight:registers 007")).containsPattern("0x00.*0x66");
        assertThat(shell.run("backlight:buses")).containsPattern("007 +007 +007");
        assertThat(shell.run("backlight:probe 007")).containsPattern("0x2C +007 +answers");
        assertMatches(chip(name, "{}"), "{'writes':" + writes + "}");
    }

    @Test
    public void aLevelSetInTheShellLetsDetailReachTheContainersLog() throws Exception {
        Console shell = isKaraf() ? new Console.Karaf(context) : new Console.Gogo(context);
        Queue<String> lines = new ConcurrentLinkedQueue<>();
        Logger logger = Logger.getLogger("io.backlight.config");
        Handler handler = new StreamHandler() {
            @Override
            public synchronized void publish(LogRecord line) {
                lines.add(line.getMessage());
            }
        };
        logger.addHandler(handler);
        try {
            patiently()
                    .ignoreExceptions()
                    .until(() -> shell.run("backlight:loglevel").contains("config"));
            assertThat(shell.run("backlight:loglevel config debug")).containsPattern("(?m)^config +debug");
            addDisplay("logged", "ISL97673");
            assertThat(
                            isKaraf()
                                    ? Files.readString(Path.of(System.getProperty("karaf.log"), "karaf.log"))
                                    : lines.toString())
                    .contains("DEBUG backlight.display-logged.cfg was read");
        } finally {
            logger.removeHandler(handler);
            shell.run("backlight:loglevel all info");
        }
    }

    private String addDisplay(String name, String chip) {
        configure("backlight.bus.sim-" + name, "chip = " + chip);
        configure("backlight.display-" + name, "bus = " + name, "chip = " + chip);
        client.await(topic(name, "availability"), "online");
        return name;
    }

    private void configure(String id, String... lines) {
        Path folder = isKaraf()
                ? Path.of(System.getProperty("karaf.base"), "backlight")
                : Path.of(System.getProperty("backlight.config"));
        Sandbox.write(folder.resolve(id + ".cfg"), lines);
    }

    private JsonNode command(String display, String payload) {
        return client.request(topic(display, "set"), payload);
    }

    private JsonNode chip(String bus, String request) {
        return assertMatches(client.request(GATEWAY + "sim/" + bus + "/set", request), "{'ok':true}")
                .get("sim");
    }

    private void awaitEvent(String display, String members) {
        client.await(GATEWAY + "events", "{'display':'" + display + "'," + members + "}");
    }

    private ConfigurationAdmin admin() {
        return context.getService(context.getServiceReference(ConfigurationAdmin.class));
    }

    private Stream<Bundle> ours() {
        return Arrays.stream(context.getBundles())
                .filter(bundle -> String.valueOf(bundle.getSymbolicName()).startsWith("io.backlight."));
    }

    private static String topic(String display, String leaf) {
        return GATEWAY + "display/" + display + "/" + leaf;
    }

    private static boolean isKaraf() {
        return System.getProperty("test.container").equals("karaf");
    }
}
