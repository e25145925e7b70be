package io.backlight.ambient.internal;

import io.backlight.ambient.internal.level.LevelFade;
import io.backlight.ambient.internal.level.LuxFilter;
import io.backlight.ambient.internal.sensor.SensorAddress;
import io.backlight.ambient.internal.sensor.SensorReading;
import io.backlight.api.Text;
import io.backlight.api.automation.Coverage;
import io.backlight.api.automation.Demand;
import io.backlight.api.bus.Lane;
import io.backlight.support.automation.AbstractLevelSource;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One light sensor, as the displays' arbiter sees it. Readings come from any thread and only leave a mark; the level
 * changes on the lane, at a steady pace, so a sensor that floods the gateway costs no more than one that does not.
 */
final class AmbientSource extends AbstractLevelSource {
    static final Duration REVIEW_PERIOD = Duration.ofMillis(250);

    /** How long a dark display is kept waiting for the first reading. */
    static final Duration FIRST_READING_WAIT = Duration.ofSeconds(3);

    /** Told on the lane how the sensor is doing, whenever that changes. */
    @FunctionalInterface
    interface SilenceListener {
        /** The reason is null for a sensor that gives values. */
        void silenceChanged(@Nullable String reason);
    }

    private record Announced(
            AmbientSettings settings, @Nullable Double percent, boolean pending) {}

    private final Lane lane;
    private final SilenceListener silenceListener;
    private final LuxFilter filter;
    private final long start;
    private volatile AmbientSettings settings;
    private long heardAt;
    private @Nullable Double latestLux;
    private @Nullable String failure;
    private @Nullable LevelFade fade;
    private boolean pending = true;
    private boolean silentBefore;
    private boolean silent;
    private @Nullable Announced announced;
    private @Nullable Boolean toldSilent;

    AmbientSource(String name, AmbientSettings settings, Lane lane, SilenceListener silenceListener) {
        super(Kind.AMBIENT, name);
        this.settings = settings;
        this.lane = lane;
        this.silenceListener = silenceListener;
        filter = new LuxFilter(settings.damping());
        start = lane.nanoTime();
        heardAt = start;
    }

    void start() {
        lane.execute(Lane.Priority.COMMAND, this::reviewAndRepeat);
    }

    /** Another sensor starts afresh, from the level that the last one left. */
    synchronized void use(AmbientSettings edited) {
        if (!edited.address().equals(settings.address())) {
            filter.forget();
            latestLux = null;
            failure = null;
            heardAt = lane.nanoTime();
        }
        filter.use(edited.damping());
        settings = edited;
    }

    /** The sensor was silent when the gateway last ran, so it is not given all its time again. */
    synchronized void wasSilent() {
        silentBefore = latestLux == null;
    }

    synchronized void accept(SensorReading reading) {
        if (reading instanceof SensorReading.Unusable unusable) {
            failure = unusable.reason();
            filter.interrupt();
        } else if (reading instanceof SensorReading.Unrelated unrelated) {
            failure = unrelated.reason();
        } else if (reading instanceof SensorReading.Lux value
                && !(value.replayed() && (latestLux != null || silent || silentBefore))) {
            // A retained value is better than none at a start, but is no sign that the sensor lives.
            heardAt = lane.nanoTime();
            latestLux = value.lux();
            failure = null;
            silent = false;
            silentBefore = false;
            filter.add(value.lux(), heardAt);
        }
    }

    /** Why a sensor gives no level, once it has had its time; so a wrong name shows long before the event. */
    synchronized Optional<String> trouble() {
        return silent || (latestLux == null && failure != null && !pending)
                ? Optional.of(silenceReason())
                : Optional.empty();
    }

    @Override
    public Coverage coverage() {
        return settings.coverage();
    }

    @Override
    public synchronized Demand demand(@Nullable Demand sensor) {
        Demand.Light none = pending ? Demand.NoLevel.PENDING : Demand.NoLevel.KEEP;
        String subject = "sensor " + Text.quote(name());
        String reason;
        if (silent) {
            reason = subject + " is silent: " + silenceReason();
        } else {
            reason = subject
                    + (latestLux == null
                            ? " has given no value yet"
                            : " reads " + Text.number(Math.round(latestLux * 10) / 10.0) + " lux");
        }
        return new Demand(Kind.AMBIENT, fade == null ? none : fade.at(lane.nanoTime()), reason, null, null);
    }

    @Override
    public List<String> describe() {
        return List.of(demand(null).reason());
    }

    private void reviewAndRepeat() {
        lane.schedule(Lane.Priority.COMMAND, REVIEW_PERIOD.toNanos(), this::reviewAndRepeat);
        Announced now;
        Boolean isSilent;
        String reason;
        synchronized (this) {
            review(lane.nanoTime());
            now = new Announced(settings, fade == null ? null : fade.toPercent(), pending);
            isSilent = (silent || latestLux != null) ? silent : null;
            reason = silent ? silenceReason() : null;
        }
        if (!now.equals(announced)) {
            announced = now;
            announce();
        }
        if (isSilent != null && !isSilent.equals(toldSilent)) {
            toldSilent = isSilent;
            silenceListener.silenceChanged(reason);
        }
    }

    private void review(long now) {
        boolean waited = now - start >= FIRST_READING_WAIT.toNanos();
        if (now - heardAt >= settings.silentAfter().toNanos() || (silentBefore && waited)) {
            silent = true;
            filter.forget();
        }
        OptionalDouble lux = filter.settle(now);
        Double percent = silent ? settings.silentPercent() : null;
        if (lux.isPresent()) {
            percent = settings.curve().percentAt(lux.getAsDouble());
        }
        if (percent == null && silent) {
            // A display may have moved on since the last reading, and is to keep what it has.
            fade = null;
        } else if (percent != null && (fade == null || fade.toPercent() != percent)) {
            fade = fade == null ? LevelFade.steady(percent, now) : fade.toward(percent, now);
        }
        pending = fade == null && !waited && !silent;
    }

    private String silenceReason() {
        if (failure != null) {
            return failure;
        }
        return settings.address() instanceof SensorAddress.OnTopic on
                ? "nothing comes on " + Text.quote(on.topic())
                : "reading it does not return";
    }
}
