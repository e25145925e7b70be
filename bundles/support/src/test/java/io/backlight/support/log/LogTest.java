package io.backlight.support.log;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.support.log.LogLevels.Threshold;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LogTest {
    private final List<String> lines = new ArrayList<>();
    private final TreeMap<Long, Runnable> timers = new TreeMap<>();
    private long now = -SECONDS.toNanos(3);
    private System.Logger.Level containerThreshold = System.Logger.Level.ALL;
    private final RepeatLimiter limiter = new RepeatLimiter(() -> now, (delay, task) -> timers.put(now + delay, task));
    private final Log log = new Log(new Recorder(), new BundleLevel("display"), limiter, null);

    @AfterEach
    void forgetLevels() {
        System.clearProperty(LogLevels.PROPERTY);
    }

    @Test
    void theSameTextIsLoggedAFewTimesAndThenCountedThoughNothingFollows() {
        for (int i = 0; i < 3000; i++) {
            log.warn("bad");
        }
        assertThat(lines).hasSize(5).containsOnly("WARNING bad");
        pass(SECONDS.toNanos(10));
        assertThat(lines).hasSize(6).last().isEqualTo("WARNING 2995 more like this in 10 s; the last: bad");
        assertThat(timers).isEmpty();
    }

    @Test
    void aDayOfEverNewTextsTakesFewLinesAndLittleMemoryAndEachIsCounted() {
        int sent = 86_400;
        for (int i = 0; i < sent; i++) {
            log.warn("bad " + i);
            pass(SECONDS.toNanos(1));
        }
        pass(HOURS.toNanos(1));
        assertThat(lines).hasSizeLessThan(420);
        assertThat(limiter.remembered()).isEqualTo(100);
        assertThat(lines.stream()
                        .mapToInt(line -> line.contains("more like") ? Integer.parseInt(line.split(" ", -1)[1]) : 1)
                        .sum())
                .isEqualTo(sent);
    }

    @Test
    void repeatsOfSomeDisplaysDoNotHideTheFirstNewsOfOthers() {
        for (int i = 0; i < 64 * 50; i++) {
            log.warn("Display d" + i / 50 + " is unavailable");
        }
        assertThat(lines.stream().distinct()).hasSize(64);
    }

    @Test
    void aFloodAtOnePlaceInTheCodeLeavesTheOthersAlone() {
        for (int i = 0; i < 1000; i++) {
            log.warn("bad " + i);
        }
        log.warn("news");
        assertThat(lines).hasSize(101).endsWith("WARNING news");
    }

    @Test
    void aSubjectIsLimitedWhateverItsTextsAndHidesNoOtherSubject() {
        for (int i = 0; i < 5640; i++) {
            log.about(i < 5000 ? "plant" : "d" + i).warn("bad " + i);
        }
        assertThat(lines).hasSize(5 + 640);
    }

    @Test
    void aLaterFloodIsLoggedAndCountedPromptlyAgain() {
        for (int flood = 0; flood < 2; flood++) {
            lines.clear();
            for (int i = 0; i < 1000; i++) {
                log.info("bad");
                pass(MILLISECONDS.toNanos(100));
            }
            pass(HOURS.toNanos(2));
            assertThat(lines).startsWith("INFO bad").anyMatch(line -> line.contains("in 10 s"));
        }
    }

    @Test
    void aMessageIsOneLineOfBoundedLength() {
        log.warn("a\nb" + "x".repeat(1_000_000));
        assertThat(lines.get(0)).doesNotContain("\n").hasSizeLessThan(4100);
    }

    @Test
    void detailIsNotEvenBuiltUntilItsBundleIsSwitchedOn() {
        LogLevels.set(Map.of("journal", Threshold.TRACE));
        log.debug(() -> {
            throw new AssertionError("built");
        });
        LogLevels.set(Map.of("all", Threshold.WARN, "display", Threshold.DEBUG));
        log.debug(() -> "decided");
        log.trace(() -> "sent");
        LogLevels.set(Map.of("all", Threshold.WARN));
        log.info("fine");
        log.warn("bad");
        assertThat(lines).containsExactly("DEBUG decided", "WARNING bad");
    }

    @Test
    void detailPassesAContainerThatWouldDropItAndIsNeverLeftOut() {
        containerThreshold = System.Logger.Level.INFO;
        System.setProperty("backlight.log", "trace");
        for (int i = 0; i < 500; i++) {
            log.trace(() -> "sent");
        }
        assertThat(lines).hasSize(500).containsOnly("INFO TRACE sent");
    }

    private void pass(long nanos) {
        now += nanos;
        while (!timers.isEmpty() && timers.firstKey() <= now) {
            timers.pollFirstEntry().getValue().run();
        }
    }

    private final class Recorder implements System.Logger {
        @Override
        public String getName() {
            return "test";
        }

        @Override
        public boolean isLoggable(Level level) {
            return level.getSeverity() >= containerThreshold.getSeverity();
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String message, Throwable cause) {
            lines.add(level + " " + message);
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String message, Object... values) {
            lines.add(level + " " + message);
        }
    }
}
