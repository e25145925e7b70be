package io.backlight.ambient.internal;

import io.backlight.ambient.internal.sensor.IioSensor;
import io.backlight.ambient.internal.sensor.SensorAddress;
import io.backlight.ambient.internal.sensor.TopicSensor;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.bus.Lane;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Display;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.support.automation.CoverageAudit;
import io.backlight.support.folder.ConfigDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.ProblemBoard;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.ComponentConstants;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;

/** Offers one configured light sensor as a {@link LevelSource}. A refused edit leaves it as it was. */
@Component(
        configurationPid = AmbientConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        service = {})
@Designate(ocd = AmbientConfig.class, factory = true)
public final class AmbientComponent {
    private static final Duration POLL_PAUSE = Duration.ofMillis(500);

    private record Running(AmbientSource source, ServiceRegistration<LevelSource> registration) {}

    private final BundleContext context;
    private final ConfigId id;
    private final ThreadLane lane;
    private final SilenceEvents events;
    private final ProblemBoard refusals;
    private final ProblemBoard findings;
    private @Nullable Running running;
    private @Nullable SensorAddress address;
    private Runnable disconnect = () -> {};
    private @Nullable Journal journal;

    @Reference
    private volatile List<Display> displays = List.of();

    @Reference
    private volatile List<LevelSource> sources = List.of();

    @Activate
    public AmbientComponent(BundleContext context, Map<String, Object> properties) {
        this.context = context;
        id = ConfigEntry.ofProperties(AmbientConfig.PID, properties).id();
        lane = ThreadLane.start("ambient-" + id.name());
        events = new SilenceEvents(id.name(), lane, InstantSource.system());
        refusals = new ProblemBoard(context);
        findings = new ProblemBoard(context);
    }

    @Activate
    @Modified
    void configure(Map<String, Object> properties) {
        Settings settings = new Settings(AmbientConfig.class, ConfigEntry.ofProperties(AmbientConfig.PID, properties));
        AmbientSettings wanted =
                AmbientSettings.read(settings, ConfigDirectory.of(context).orElse(Path.of("")));
        refusals.show(settings.problems());
        if (!settings.problems().isEmpty()) {
            return;
        }
        AmbientSource source = running == null ? start(wanted) : running.source();
        boolean moved = !wanted.address().equals(address);
        if (moved) {
            disconnect.run();
        }
        source.use(wanted);
        if (moved) {
            address = wanted.address();
            disconnect = connect(wanted.address(), source);
        }
    }

    @Deactivate
    void deactivate(int reason) {
        if (running != null) {
            running.registration().unregister();
        }
        disconnect.run();
        lane.close();
        if (reason == ComponentConstants.DEACTIVATION_REASON_CONFIGURATION_DELETED) {
            events.sensorDeleted();
        }
        refusals.close();
        findings.close();
    }

    /** The sensor sets levels with or without a journal. */
    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    synchronized void setJournal(Journal present) {
        journal = present;
        passJournal();
    }

    synchronized void unsetJournal(Journal gone) {
        if (gone.equals(journal)) {
            journal = null;
            passJournal();
        }
    }

    private synchronized void passJournal() {
        Running current = running;
        Journal present = journal;
        if (current != null) {
            lane.execute(Lane.Priority.COMMAND, () -> {
                if (events.use(present)) {
                    current.source().wasSilent();
                }
            });
        }
    }

    private AmbientSource start(AmbientSettings settings) {
        AmbientSource source = new AmbientSource(id.name(), settings, lane, events::silenceChanged);
        Running started = new Running(source, context.registerService(LevelSource.class, source, null));
        synchronized (this) {
            running = started;
            passJournal();
        }
        source.start();
        auditLater(source);
        return source;
    }

    /** Returns what ends it. */
    private Runnable connect(SensorAddress to, AmbientSource source) {
        if (to instanceof SensorAddress.OnTopic topic) {
            return context.registerService(BridgeExtension.class, new TopicSensor(topic, source::accept), null)
                    ::unregister;
        }
        // A read may hang with its bus, and the other lane must still notice the silence.
        ThreadLane reader = ThreadLane.start("ambient-" + id.name() + "-iio");
        IioSensor sensor = new IioSensor(to, IioSensor.DEVICES);
        reader.execute(Lane.Priority.POLL, () -> poll(sensor, reader, source));
        return reader::close;
    }

    private static void poll(IioSensor sensor, Lane reader, AmbientSource source) {
        try {
            source.accept(sensor.read());
        } finally {
            reader.schedule(Lane.Priority.POLL, POLL_PAUSE.toNanos(), () -> poll(sensor, reader, source));
        }
    }

    private void auditLater(AmbientSource source) {
        lane.schedule(Lane.Priority.POLL, CoverageAudit.PERIOD.toNanos(), () -> {
            auditLater(source);
            List<Problem> problems =
                    new ArrayList<>(CoverageAudit.of(displays, sources).problems(source, id.fileName()));
            source.trouble()
                    .ifPresent(why ->
                            problems.add(new Problem(id.fileName(), "", "the sensor gives no usable value: " + why)));
            findings.show(problems);
        });
    }
}
