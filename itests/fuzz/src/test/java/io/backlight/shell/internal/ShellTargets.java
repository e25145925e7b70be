package io.backlight.shell.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import java.nio.file.Path;
import java.util.List;

public final class ShellTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(FuzzTarget.of(
                        "shell-command",
                        16 * FuzzTarget.KIB,
                        IllegalArgumentException.class,
                        input ->
                                TypedCommand.of(new String(input, UTF_8).lines().toList()))
                .accepting("100\nfor\n10min", "auto", "+10\nfade\n1.5\nchannels\n0 - 2,left\npwm\n0x10")
                .refusing("on\noff"));
    }
}
