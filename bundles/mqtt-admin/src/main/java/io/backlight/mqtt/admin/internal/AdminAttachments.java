package io.backlight.mqtt.admin.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.config.Configurations;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.mqtt.admin.internal.action.AdminAction;
import io.backlight.mqtt.admin.internal.action.ContainerLog;
import io.backlight.mqtt.admin.internal.action.DiagnoseAction;
import io.backlight.mqtt.admin.internal.action.LogsAction;
import io.backlight.mqtt.admin.internal.action.RestartAction;
import io.backlight.mqtt.admin.internal.protocol.SecretMask;
import io.backlight.support.diagnosis.ServiceLookup;
import io.backlight.support.folder.ConfigDirectory;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.Log;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.osgi.framework.BundleContext;

/** Joins the actions to the framework's services, and to the launcher's if there is one. Thread-safe. */
final class AdminAttachments {
    private static final Log LOG = Log.of(AdminAttachments.class);

    private final ServiceLookup services;
    private final SecretMask mask;
    private final RestartAction restart;

    AdminAttachments(BundleContext context) {
        services = new ServiceLookup(context);
        mask = new SecretMask(ConfigDirectory.of(context).orElse(Path.of("")));
        restart = new RestartAction(this::launcherRestart, DataDirectory.of(context), InstantSource.system());
    }

    BridgeExtension.Attachment attach(Bridge bridge) {
        ThreadLane lane = ThreadLane.start("admin-" + bridge.name());
        Optional<Supplier<List<String>>> launcherLog = launcherLog();
        Optional<ContainerLog> containerLog =
                launcherLog.isPresent() ? Optional.empty() : Optional.of(ContainerLog.open());
        LOG.info("The bridge " + bridge.name() + " takes requests under " + bridge.adminTopic(""));
        lane.execute(Lane.Priority.COMMAND, this::freshMask);
        Map<String, AdminAction> actions = Map.of(
                "logs", new LogsAction(launcherLog.orElseGet(containerLog::orElseThrow)),
                "diagnose", new DiagnoseAction(services, lane),
                "restart", restart);
        return new AdminTopics(bridge, lane, actions, this::freshMask, () -> {
            containerLog.ifPresent(ContainerLog::close);
            lane.close();
        });
    }

    private SecretMask freshMask() {
        for (Configurations configurations : services.all(Configurations.class)) {
            mask.learn(configurations.inForce().values());
            mask.learn(configurations.external().values());
        }
        return mask;
    }

    @SuppressWarnings("unchecked")
    private Optional<Supplier<List<String>>> launcherLog() {
        return services.all(Supplier.class, "(backlight.log.lines=true)").stream()
                .findAny()
                .map(found -> (Supplier<List<String>>) found);
    }

    @SuppressWarnings("unchecked")
    private Optional<Callable<Runnable>> launcherRestart() {
        return services.all(Callable.class, "(backlight.restart=true)").stream()
                .findAny()
                .map(found -> (Callable<Runnable>) found);
    }
}
