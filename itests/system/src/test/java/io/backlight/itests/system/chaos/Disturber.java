package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.system.chaos.BrokerFront.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** Plays one round of each kind. Unless it says otherwise, nothing waits for the event before the gateway is disturbed. */
final class Disturber {
    private static final List<String> BUNDLES = List.of(
            "journal",
            "fault-monitor",
            "display",
            "driver-isl976xx",
            "transport-sim",
            "transport-mux",
            "schedule",
            "ambient",
            "mqtt-connection",
            "mqtt-bridge",
            "mqtt-sparkplug",
            "mqtt-homeassistant",
            "mqtt-remote-config",
            "config");

    /** A jar in the deploy folder bars updates of its bundle, so each seed keeps this many for updates. */
    private static final int UPDATED_BUNDLES = 3;

    private final ChaosSite site;
    private final Judge judge;
    private final Random random;
    private final Provoker provoker;
    private final UpdateSender updates;
    private final Deck<String> swapped;
    private final HalfWrittenFiles files;
    private DataBackup backup;

    Disturber(ChaosSite site, Judge judge, Random random) {
        this.site = site;
        this.judge = judge;
        this.random = random;
        provoker = new Provoker(site, judge, random);
        List<String> bundles = new ArrayList<>(BUNDLES);
        Collections.shuffle(bundles, random);
        files = new HalfWrittenFiles(site.gateway, random);
        updates = new UpdateSender(site, bundles.subList(0, UPDATED_BUNDLES));
        swapped = new Deck<>(bundles.subList(UPDATED_BUNDLES, bundles.size()), random);
    }

    /** Starts everything, and lights every panel. */
    void begin() {
        site.scheduled.brightness = site.clock.percent();
        site.sensed.brightness = ChaosSite.SENSOR_PERCENT;
        List.of(site.scheduled, site.sensed).forEach(panel -> panel.expect(panel.light()));
        // The hub first: a noisy bus raises its event unasked, and the broker keeps none for a hub it does not know.
        site.hub.start().process().awaitLog("listening to", "/events");
        site.start();
        judge.settle(site.panels);
        site.manual.forEach(provoker::dim);
        backup = new DataBackup(site);
    }

    void play(Disturbance kind) {
        // Of two changes to one panel at once, the test could not say which comes first.
        ExpectedPanel panel = any(each -> kind != Disturbance.CLOCK_JUMP || !each.equals(site.scheduled));
        ExpectedPanel victim = any(each -> !each.equals(panel) && !each.hot);
        Runnable provoke = () -> provoker.commandOrFault(panel);
        // It meets a chip that fails, a bundle that is starting, or a broker at which it has to wait.
        Runnable command = () -> provoker.dimIfManual(victim);
        BrokerFront front = site.brokers.front();
        switch (kind) {
            case BUS_ERRORS -> inTurn(provoke, () -> provoker.failTransfers(victim), command);
            case CHIP_RESET -> inTurn(provoke, () -> provoker.reset(victim));
            case LINK_CUT -> inTurn(provoke, this::pauseWithinAPoll, front::cut, command);
            case FAILOVER -> inTurn(provoke, this::pauseWithinAPoll, site.brokers::failOver, command);
            case BROKER_RESTART -> inTurn(provoke, site.brokers::restartTheOneInUse, command);
            case REFUSED_PUBLISHES -> refusePublishes(front, panel, victim);
            case REFUSED_SUBSCRIPTIONS -> inTurn(provoke, () -> refuseSubscriptions(front));
            case MISSING_ACKNOWLEDGEMENTS -> withholdAcknowledgements(front, panel);
            case BUNDLE_SWAP -> inTurn(provoke, this::swapABundle, command);
            case HALF_WRITTEN_FILE -> inTurn(provoke, files::cutAnother);
            case REMOTE_CONFIGURATION -> inTurn(provoke, () -> reconfigure(panel));
            case CLOCK_JUMP -> inTurn(provoke, this::jumpClock);
            case UPDATE_OR_REVERT -> endUpdate(updates.beginInstallOrRevert(provoke));
            case FAILED_UPDATE -> inTurn(() -> updates.beginBrokenInstall(provoke), () -> endUpdate("undone"));
            case KILL -> inTurn(provoke, this::pauseWithinAPoll, site::kill, site::start, command);
            case KILL_ON_TRIAL -> killOnTrial(provoke);
            case RESTORED_DATA -> inTurn(this::restoreData, provoke);
        }
        judge.settle(List.of(panel, victim));
        front.refuse(Refusal.NONE);
    }

    private void refusePublishes(BrokerFront front, ExpectedPanel one, ExpectedPanel other) {
        int before = front.refusedEvents();
        front.refuse(Refusal.PUBLISHES);
        provoker.fault(one);
        provoker.fault(other);
        ChaosSite.briskly().alias("an event to refuse").until(() -> front.refusedEvents() > before);
    }

    private void refuseSubscriptions(BrokerFront front) {
        front.refuse(Refusal.SUBSCRIPTIONS);
        front.cut();
        ChaosSite.briskly().alias("a second request for each refused filter").until(front::hasGrantedAllAfterRefusing);
    }

    private void withholdAcknowledgements(BrokerFront front, ExpectedPanel panel) {
        int before = front.refusedEvents();
        front.refuse(random.nextBoolean() ? Refusal.SWALLOW_PUBLISHES : Refusal.SWALLOW_ACKNOWLEDGEMENTS);
        provoker.fault(panel);
        ChaosSite.briskly().alias("an event to swallow").until(() -> front.refusedEvents() > before);
        ChaosSite.briskly()
                .alias("the end of the link that acknowledges nothing")
                .until(front::hasSoundLink);
    }

    private void swapABundle() {
        site.gateway.deploy(GatewayProcess.bundle(swapped.deal()));
    }

    private void reconfigure(ExpectedPanel panel) {
        site.command(
                site.gateway.topic("config/set"),
                "{'set':{'backlight.display-" + panel.name + "':{'poll.ms':" + (80 + random.nextInt(21)) + "}}}");
    }

    private void jumpClock() {
        ExpectedPanel panel = site.scheduled;
        site.clock.jump(random);
        panel.brightness = site.clock.percent();
        panel.expect(panel.light());
        Wait.patiently().until(() -> site.state(panel).path("brightness").asInt(), shown -> shown == panel.brightness);
    }

    private void endUpdate(String result) {
        assertThat(updates.awaitResult()).as("the result of the update").isEqualTo(result);
        judge.expectOfTheGateway(result.equals("installed") ? "update-installed" : "update-reverted");
    }

    /** Nobody asks for the status meanwhile, so the trial cannot have been passed. */
    private void killOnTrial(Runnable provoke) {
        int mark = site.gateway.process().mark();
        updates.beginInstallOrRevert(provoke);
        site.gateway.process().awaitLog(mark, "Trying");
        inTurn(this::pauseWithinAPoll, site::kill, site::start);
        endUpdate("undone");
    }

    /**
     * What was journalled and not sent would go with the folder, so here all has arrived first. No panel is hot, as a
     * dark one shows no channels; and none has a latch whose cause is gone, which the backup could not explain.
     */
    private void restoreData() {
        site.panels.stream().filter(panel -> panel.hot).forEach(provoker::heatOrCool);
        judge.settle(site.panels);
        site.panels.stream().filter(ExpectedPanel::mayHaveAnOldLatch).forEach(provoker::reset);
        judge.settle(site.panels);
        site.kill();
        backup.restore();
        judge.expectCatchingUp(backup);
        site.start();
        judge.settle(site.panels);
        backup = new DataBackup(site);
    }

    /** So that what follows falls before, in or after the journal's write and the event's way to the broker. */
    private void pauseWithinAPoll() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(random.nextInt(110)));
    }

    private ExpectedPanel any(Predicate<ExpectedPanel> fits) {
        List<ExpectedPanel> choices = site.panels.stream().filter(fits).toList();
        return choices.get(random.nextInt(choices.size()));
    }

    private static void inTurn(Runnable... steps) {
        List.of(steps).forEach(Runnable::run);
    }
}
