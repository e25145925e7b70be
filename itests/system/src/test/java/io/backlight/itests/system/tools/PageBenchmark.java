package io.backlight.itests.system.tools;

import static io.backlight.itests.harness.Wait.patiently;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.SyntheticFleet;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/**
 * Times the page against a synthetic fleet on Mosquitto; {@code itests/benchmarks/run-page} runs it. It lies here for
 * {@link Browser}, so that only the system tests need Selenium.
 */
public final class PageBenchmark {
    private static final int USUAL_RUNS = 5;
    private static final int FRAMES = 300;

    /** Chromium reports no task that is shorter. */
    private static final int LONG_TASK_MILLIS = 50;

    /** Notes when each stage is first on the screen, in milliseconds from the start of the navigation. */
    private static final String STAGES = """
            window.reached = {};
            const stages = {
              usable: () => document.querySelector('#displays li:first-child .card.fault'),
              complete: () => document.querySelector('#totals[data-coverage=complete]'),
            };
            new MutationObserver(() => {
              for (const [name, holds] of Object.entries(stages)) {
                if (!holds()) continue;
                delete stages[name];
                requestAnimationFrame(() => setTimeout(() => reached[name] = performance.now()));
              }
            }).observe(document, { subtree: true, childList: true, attributeFilter: ['class', 'data-coverage'] });
            """;

    private static final String WATCH_TASKS = """
            (() => {
              window.longest = { task: 0, frame: 0 };
              new PerformanceObserver(tasks => {
                for (const { duration } of tasks.getEntries()) longest.task = Math.max(longest.task, duration);
              }).observe({ type: 'longtask' });
              const watch = before => requestAnimationFrame(() => {
                const now = performance.now();
                longest.frame = Math.max(longest.frame, now - before);
                watch(now);
              });
              watch(performance.now());
            })()""";

    /** From top to bottom in so many frames, each of which has only new rows. */
    private static final String SCROLL = """
            void (async frames => {
              const list = document.getElementById('displays');
              for (window.scrolled = 0; scrolled < frames; scrolled++) {
                list.scrollTop = (list.scrollHeight * (scrolled + 1)) / frames;
                await new Promise(requestAnimationFrame);
              }
            })(arguments[0])""";

    /** A task is reported after it has ended. */
    private static final String TAKE_LONGEST = """
            new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(() => {
              resolve([longest.task, longest.frame]);
              longest = { task: 0, frame: 0 };
            })))""";

    private final Map<String, List<Double>> millis = new LinkedHashMap<>();
    private final int runs;
    private String chromium = "";

    private PageBenchmark(int runs) {
        this.runs = runs;
    }

    public static void main(String[] arguments) {
        if (arguments.length > 1 || (arguments.length == 1 && !arguments[0].matches("[1-9][0-9]?"))) {
            System.err.println("usage: run-page [RUNS], with 1 to 99 runs");
            System.exit(2);
        }
        PrintStream out = System.out;
        // The harness copies the logs of all processes there.
        System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        PageBenchmark benchmark =
                new PageBenchmark(arguments.length == 0 ? USUAL_RUNS : Integer.parseInt(arguments[0]));
        benchmark.measure(250, 1000, false);
        benchmark.measure(2500, 20_000, true);
        benchmark.print(out);
        System.exit(0);
    }

    private void measure(int gateways, int queueLimit, boolean use) {
        int port = Sandbox.freePort();
        String displays = String.format(Locale.ROOT, "%,d displays", gateways * SyntheticFleet.DISPLAYS.size());
        try (Mosquitto broker = Mosquitto.started(
                        "listener " + port + " " + Sandbox.LOOPBACK,
                        "protocol websockets",
                        "socket_domain ipv4",
                        "max_queued_messages " + queueLimit);
                SyntheticFleet fleet = new SyntheticFleet(broker.port()).announce(gateways)) {
            for (int run = 0; run < runs; run++) {
                try (Browser page = new Browser()) {
                    chromium = page.version();
                    page.runInEachPage(STAGES);
                    page.open("broker=ws://" + Sandbox.LOOPBACK + ":" + port);
                    add(displays + ": usable, with a fault on top", awaitStage(page, "usable"));
                    add(displays + ": complete", awaitStage(page, "complete"));
                    page.awaitText("#totals", displays, gateways / SyntheticFleet.FAULT_PERIOD + " with faults");
                    if (use) {
                        scrollAndSearch(page, gateways, displays);
                    }
                    List<String> errors = page.errors();
                    if (!errors.isEmpty()) {
                        throw new IllegalStateException("the page raised " + errors);
                    }
                }
            }
        }
    }

    private void scrollAndSearch(Browser page, int gateways, String displays) {
        page.evaluate(WATCH_TASKS);
        // Having seen no long task must mean that there was none.
        page.evaluate("setTimeout(() => { for (const end = performance.now() + 100; performance.now() < end; ); })");
        patiently().until(() -> (Boolean) page.evaluate("longest.task >= 90"));
        page.evaluate(TAKE_LONGEST);

        page.evaluate(SCROLL, FRAMES);
        // In parts, as a slow machine may need more than one wait's patience for all.
        for (int part = 1; part <= 10; part++) {
            int frames = FRAMES * part / 10;
            patiently().until(() -> number(page.evaluate("scrolled")) >= frames);
        }
        page.find(".card[data-key='" + SyntheticFleet.gateway(gateways - 1) + "/platform']");
        addLongest(page, displays + ", scrolling");

        WebElement search = page.find("#search");
        type(page, search, "gw00500/ lob");
        page.awaitCount(".card", 1);
        search.sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE);
        page.awaitCount("#shown:empty", 1);
        type(page, search, "failed");
        page.awaitText("#shown", gateways / SyntheticFleet.FAULT_PERIOD + " of");
        addLongest(page, displays + ", searching");
    }

    /** At a typist's pace, so that the page searches after each key. */
    private static void type(Browser page, WebElement field, String text) {
        text.chars().forEach(key -> {
            field.sendKeys(Character.toString(key));
            page.evaluate("new Promise(resolve => setTimeout(resolve, 150))");
        });
    }

    private static Object awaitStage(Browser page, String stage) {
        return patiently().until(() -> page.evaluate("reached[arguments[0]] ?? 0", stage), at -> number(at) > 0);
    }

    private void addLongest(Browser page, String activity) {
        List<?> longest = (List<?>) page.evaluate(TAKE_LONGEST);
        add(activity + ": the longest task", longest.get(0));
        add(activity + ": the longest time between frames", longest.get(1));
    }

    private void add(String measure, Object value) {
        millis.computeIfAbsent(measure, unused -> new ArrayList<>()).add(number(value));
    }

    private void print(PrintStream out) {
        out.printf(
                "%d cores, Chromium %s%n%n| Measure | Median of %d | Worst |%n|---|---|---|%n",
                Runtime.getRuntime().availableProcessors(), chromium, runs);
        millis.forEach((measure, values) -> {
            values.sort(Comparator.naturalOrder());
            out.printf("| %s | %s | %s |%n", measure, words(values.get(runs / 2)), words(values.get(runs - 1)));
        });
    }

    /** Only a task can be 0, where none was reported. */
    private static String words(double millis) {
        return millis == 0 ? "under " + LONG_TASK_MILLIS + " ms" : String.format(Locale.ROOT, "%,.0f ms", millis);
    }

    private static double number(Object value) {
        return ((Number) value).doubleValue();
    }
}
