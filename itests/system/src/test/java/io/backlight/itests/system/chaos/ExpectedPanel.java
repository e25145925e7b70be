package io.backlight.itests.system.chaos;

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

    /** Each level of light that was asked for, against those in the simulator's record. */
    final ExpectedSequence<Double> levels;

    /** Each change of fault in the simulator's record, against the events in the hub. */
    final ExpectedSequence<String> faults;

    int brightness;
    boolean hot;
    // These count since the last reset.
    int shutdowns;
    int mendings;
    private double lastExpected;

    ExpectedPanel(String name, String chip, String bus, String at) {
        this.name = name;
        this.chip = chip;
        this.bus = bus;
        this.at = at;
        channels = chip.equals("ISL97635") ? 8 : 6;
        levels = new ExpectedSequence<>("the light of " + name, SimRecord::isSame);
        faults = new ExpectedSequence<>("the hub's events of " + name, String::equals);
    }

    /** The register's value for the brightness. In integers, since 2.55 * 90 falls just short of the half. */
    int pwm() {
        return (255 * brightness + 50) / 100;
    }

    double light() {
        return hot ? 0 : pwm() / 255.0 * DERATING[Math.min(shutdowns, DERATING.length - 1)];
    }

    boolean mayHaveAnOldLatch() {
        return shutdowns > 0 || (mendings > 0 && broken.isEmpty());
    }

    /** Notes that the light should now change to this. */
    void expect(double light) {
        if (!SimRecord.isSame(light, lastExpected)) {
            levels.expect(light);
            lastExpected = light;
        }
    }
}
