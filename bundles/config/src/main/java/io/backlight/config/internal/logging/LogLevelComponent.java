package io.backlight.config.internal.logging;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import io.backlight.support.log.LogLevels;
import io.backlight.support.log.LogLevels.Threshold;
import io.backlight.support.log.ProblemBoard;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.Designate;

/** Follows {@code backlight.log.cfg}, and is the shell's command {@code backlight:loglevel}. */
@Component(
        immediate = true,
        configurationPid = LogConfig.PID,
        service = LogLevelComponent.class,
        property = {"osgi.command.scope=backlight", "osgi.command.function=loglevel"})
@Designate(ocd = LogConfig.class)
public final class LogLevelComponent {
    private final BundleContext context;
    private final ProblemBoard board;
    private final LogLevelControl control = new LogLevelControl(
            (delay, task) -> CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(task));

    @Activate
    public LogLevelComponent(BundleContext context, Map<String, Object> properties) {
        this.context = context;
        board = new ProblemBoard(context);
        configure(properties);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        Settings settings = new Settings(LogConfig.class, ConfigEntry.ofProperties(LogConfig.PID, properties));
        LogSettings wanted = LogSettings.read(settings, LogValidator.bundles(context));
        board.show(settings.problems());
        if (settings.problems().isEmpty()) {
            control.configure(wanted);
        }
    }

    @Deactivate
    void deactivate() {
        control.close();
        board.close();
    }

    /** Lists each bundle with its level. */
    public String loglevel() {
        Map<String, Threshold> levels = LogLevels.get();
        return LogValidator.bundles(context).stream()
                .map(bundle -> String.format("%-20s %s", bundle, Text.keyword(LogLevels.of(bundle, levels))))
                .collect(Collectors.joining("\n"));
    }

    /** Sets the level of one bundle, or of {@code all}, until the configuration changes or the gateway restarts. */
    public String loglevel(String bundle, String level) {
        String name = LogSettings.nameOf(bundle);
        LogSettings.objection(name, LogValidator.bundles(context)).ifPresent(why -> {
            throw new IllegalStateException(why);
        });
        control.set(
                name,
                Threshold.parse(level)
                        .orElseThrow(() -> new IllegalStateException(
                                Text.quote(level) + " is no level; use warn, info, debug or trace")));
        return loglevel();
    }
}
