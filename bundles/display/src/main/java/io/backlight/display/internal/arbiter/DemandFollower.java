package io.backlight.display.internal.arbiter;

import io.backlight.api.automation.Demand;
import io.backlight.api.automation.LevelSource;
import io.backlight.display.internal.model.AutomationLink;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.Dimmer;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.Scene;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Turns what a schedule or sensor wants into a scene. It sets the state and the level, and leaves the channels. */
record DemandFollower(Dimmer dimmer, long now) {
    /** A fade this close to a ramp is that ramp, asked for again. */
    private static final double SAME_PERCENT = 0.5;

    private static final long SAME_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    ControlState follow(ControlState state, Demand demand) {
        AutomationLink link = Objects.requireNonNull(state.automation());
        Scene scene = state.scene();
        Instant rule = demand.ruleSince();
        if (demand.light() instanceof Demand.Ramp ramp) {
            boolean darkBySensor = demand.control() == LevelSource.Kind.AMBIENT && ramp.targetPercent() == 0;
            link = link.withDarkUnder(darkBySensor ? rule : null);
            return isOn(ramp, scene, link.followed())
                    ? state.withAutomation(link)
                    : state.withScene(sceneFor(ramp, scene)).withAutomation(link.withFollowed(ramp));
        }
        if (demand.light() == Demand.NoLevel.KEEP_LIT && !scene.isLit() && !isSameRule(rule, link.darkUnder())) {
            scene = scene.switched(true).withLevel(dimmer.level(scene.level().brightness(), scene.level()));
        }
        return state.withScene(scene).withAutomation(link.withFollowed(null));
    }

    /** Times are stored to the millisecond. */
    private static boolean isSameRule(@Nullable Instant one, @Nullable Instant other) {
        return one != null && other != null && one.toEpochMilli() == other.toEpochMilli();
    }

    private boolean isOn(Demand.Ramp ramp, Scene scene, Demand.@Nullable Ramp followed) {
        if (ramp.remaining().isZero()) {
            return ramp.equals(followed);
        }
        return scene.motion() instanceof Motion.Fade fade
                && fade.to() == ramp.targetPercent()
                && Math.abs(fade.brightness(now) - ramp.percent()) < SAME_PERCENT
                && Math.abs(fade.remaining(now) - ramp.remaining().toNanos()) < SAME_NANOS;
    }

    private Scene sceneFor(Demand.Ramp ramp, Scene scene) {
        Scene end = scene.switched(ramp.targetPercent() > 0);
        if (!dimmer.canDim()) {
            return end.switched(end.on() || ramp.percent() > 0).withLevel(dimmer.level(100, scene.level()));
        }
        if (end.on()) {
            end = end.withLevel(dimmer.level(ramp.targetPercent(), scene.level()));
        }
        if (ramp.remaining().isZero() || ramp.percent() == ramp.targetPercent()) {
            return end;
        }
        return end.moving(new Motion.Fade(
                dimmer.level(ramp.percent(), end.level()),
                ramp.targetPercent(),
                now,
                ramp.remaining().toNanos()));
    }
}
