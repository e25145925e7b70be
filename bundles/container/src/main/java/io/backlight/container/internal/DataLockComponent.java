package io.backlight.container.internal;

import io.backlight.api.DataLock;
import io.backlight.support.folder.DataDirectory;
import io.backlight.support.lane.ThreadLane;
import io.backlight.support.log.ProblemBoard;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Offers the {@link DataLock}: at once under the launcher, which holds the folder itself, or else as the guard says. */
@Component(
        immediate = true,
        service = {})
public final class DataLockComponent {
    private static final String LOCKED_BY_LAUNCHER = "backlight.data.locked";

    private final Deque<Runnable> teardown = new ArrayDeque<>();

    @Activate
    public DataLockComponent(BundleContext context) {
        if (Boolean.parseBoolean(context.getProperty(LOCKED_BY_LAUNCHER))) {
            teardown.push(offer(context));
            return;
        }
        teardown.push(ReleaseSeparator.start(context)::close);
        ProblemBoard problems = new ProblemBoard(context);
        ProblemBoard folderProblems = new ProblemBoard(context);
        ThreadLane lane = ThreadLane.start("data-lock");
        // The container may be between stopping an older release and starting it again, so that gets its quiet time
        // too.
        AtomicBoolean olderStopped = new AtomicBoolean();
        SoleGatewayGuard guard = new SoleGatewayGuard(
                lane,
                new FolderLock(DataDirectory.of(context)),
                new DataMigration(DataDirectory.inStorage(context), DataDirectory.of(context)),
                () -> Namesakes.among(context.getBundles())
                        .or(() -> olderStopped.get() ? Optional.empty() : Namesakes.idleOlder(context.getBundles())),
                () -> {
                    Namesakes.stopSuperseded(context.getBundles());
                    olderStopped.set(true);
                },
                () -> offer(context),
                problems::show);
        SynchronousBundleListener listener = event -> {
            // This holds up the older bundle's start until the gateway has let go of the bus and the data.
            if (event.getType() == BundleEvent.STARTING
                    && Namesakes.superseded(context.getBundles()).contains(event.getBundle())) {
                guard.close();
            }
            guard.reconsider();
        };
        context.addBundleListener(listener);
        teardown.push(() -> {
            context.removeBundleListener(listener);
            lane.close();
            guard.close();
            problems.close();
            folderProblems.close();
        });
        KarafEtcWatch.start(lane, context, folderProblems::show);
        guard.reconsider();
    }

    @Deactivate
    void deactivate() {
        teardown.forEach(Runnable::run);
    }

    private static Runnable offer(BundleContext context) {
        ServiceRegistration<DataLock> lock = context.registerService(DataLock.class, new DataLock() {}, null);
        lock.setProperties(FrameworkUtil.asDictionary(Map.of(DataLock.OPEN, true)));
        return () -> {
            lock.setProperties(FrameworkUtil.asDictionary(Map.of(DataLock.OPEN, false)));
            lock.unregister();
        };
    }
}
