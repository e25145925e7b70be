package io.backlight.itests.system.chaos;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** What one display should be like, going by what the test has done to it. */
final class ExpectedPanel {
    /** What is left of the current after each thermal shutdown since the last reset. */
    private static final double[] DERATING = {1, 0.76, 0.53, 0.3};

    final String name;
    final String chip;
    final String bus;
    final String at;
    final int channels;
    final TreeSet<Integer> broken = new TreeSet<>();

    /** Each level of light that it should have had, in order. */
    final List<Double> levels = new ArrayList<>(List.of(0.0));

    int brightness;
    boolean hot;
    int shutdowns;

    ExpectedPanel(String name, String chip, String bus, String at) {
        this.name = name;
        this.chip = chip;
        this.bus = bus;
        this.at = at;
        channels = chip.equals("ISL97635") ? 8 : 6;
    }

    /** The register's value for the brightness. In integers, since 2.55 * 90 falls just short of the half. */
    int pwm() {
        return (255 * brightness + 50) / 100;
    }

    double light() {
        return hot ? 0 : pwm() / 255.0 * DERATING[Math.min(shutdowns, DERATING.length - 1)];
    }

    /** Notes that the light should now change to this. */
    void expect(double light) {
        if (!SimRecord.isSame(light, levels.get(levels.size() - 1))) {
            levels.add(light);
        }
    }
}
