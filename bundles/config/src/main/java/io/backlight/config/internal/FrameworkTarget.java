package io.backlight.config.internal;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.gateway.GatewayIdentity;
import io.backlight.config.internal.gateway.GatewayValidator;
import io.backlight.config.internal.load.ConfigTarget;
import io.backlight.config.internal.validation.ValidatorSet;
import io.backlight.support.log.ProblemBoard;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationEvent;
import org.osgi.service.cm.SynchronousConfigurationListener;

/** The {@link ConfigTarget} in an OSGi framework. The gateway gets its id once the first configurations are in place. */
final class FrameworkTarget implements ConfigTarget, AutoCloseable {
    private final BundleContext context;
    private final Supplier<ValidatorSet> rules;
    private final AdminMirror mirror;
    private final GatewayIdentity identity;
    private final ProblemBoard board;
    private final ProblemBoard clashes;
    private @Nullable ServiceRegistration<?> listener;
    private Runnable beforeIdentity = () -> {};

    FrameworkTarget(BundleContext context, ConfigurationAdmin admin, Supplier<ValidatorSet> rules) {
        this.context = context;
        this.rules = rules;
        mirror = new AdminMirror(admin);
        identity = new GatewayIdentity(context);
        board = new ProblemBoard(context);
        clashes = new ProblemBoard(context);
    }

    /** Has the action run once the configurations are in place, before the id lets a bridge start. */
    void beforeIdentity(Runnable action) {
        beforeIdentity = action;
    }

    /** Runs the action whenever another has changed a configuration that may be ours. */
    void watch(Runnable action) {
        listener = context.registerService(
                SynchronousConfigurationListener.class,
                event -> {
                    if ((event.getType() != ConfigurationEvent.CM_LOCATION_CHANGED) && mirror.noticeChange()) {
                        action.run();
                    }
                },
                null);
        mirror.noticeChange();
    }

    @Override
    public List<ConfigEntry> edits() throws IOException {
        return mirror.edits();
    }

    @Override
    public NavigableMap<ConfigId, ConfigEntry> external() {
        return mirror.external();
    }

    @Override
    public ValidatorSet rules() {
        return rules.get();
    }

    @Override
    public boolean isStarting() {
        return context.getBundle(0).getState() == Bundle.STARTING;
    }

    @Override
    public void apply(NavigableMap<ConfigId, ConfigEntry> inForce, Set<ConfigId> except) throws IOException {
        mirror.apply(inForce, except);
        clashes.show(mirror.clashes(inForce.keySet()));
        // A bridge starts once there is an id, and takes a display that Config Admin lacks for a deleted one.
        if (except.stream().filter(inForce::containsKey).allMatch(mirror::holds)) {
            beforeIdentity.run();
            identity.follow(mirror.read(GatewayValidator.PID));
        }
    }

    @Override
    public void show(List<Problem> problems) {
        board.show(problems);
    }

    @Override
    public void close() {
        if (listener != null) {
            listener.unregister();
        }
        clashes.close();
        identity.close();
        board.close();
    }
}
