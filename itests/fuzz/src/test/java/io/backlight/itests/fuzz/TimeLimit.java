package io.backlight.itests.fuzz;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Holds one input to a time of the processor, which a busy machine does not lengthen. */
record TimeLimit(Duration processorTime) {
    static final TimeLimit USUAL = new TimeLimit(Duration.ofSeconds(2));

    /** By the clock, for an input that never returns. */
    static final int HANG_SECONDS = 60;

    Optional<String> check(FuzzTarget target, byte[] input) throws Exception {
        long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        Optional<String> refusal = target.check(input);
        long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
        if (nanos > processorTime.toNanos()) {
            throw new AssertionError(
                    input.length + " bytes took " + TimeUnit.NANOSECONDS.toMillis(nanos) + " ms of the processor");
        }
        return refusal;
    }
}
