package io.backlight.cli.update;

import io.backlight.api.Text;
import io.backlight.cli.update.GatewayOutcome.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Goes through the waves, and stops after the first in which a gateway fails. */
public record Rollout(GatewayStep change, GatewayStep skip, int parallel, Consumer<String> progress) {
    /** What is done with one gateway. Called on several threads at once. */
    public interface GatewayStep {
        GatewayOutcome run(String gateway) throws InterruptedException;
    }

    /** Gives an outcome for each gateway, wave by wave. */
    public List<List<GatewayOutcome>> run(List<List<String>> waves) throws InterruptedException {
        ExecutorService threads = Executors.newFixedThreadPool(parallel);
        try {
            AtomicBoolean stopped = new AtomicBoolean();
            List<List<GatewayOutcome>> outcomes = new ArrayList<>();
            for (List<String> wave : waves) {
                if (!stopped.get() && waves.size() > 1) {
                    progress.accept("wave " + (outcomes.size() + 1) + " of " + waves.size() + ": " + wave.size()
                            + (wave.size() == 1 ? " gateway" : " gateways"));
                }
                List<GatewayOutcome> ofWave = new ArrayList<>();
                for (Future<GatewayOutcome> each : threads.invokeAll(wave.stream()
                        .<Callable<GatewayOutcome>>map(gateway -> () -> take(gateway, stopped))
                        .toList())) {
                    ofWave.add(each.get());
                }
                if (ofWave.stream().anyMatch(GatewayOutcome::hasFailed)) {
                    stopped.set(true);
                }
                outcomes.add(ofWave);
            }
            return outcomes;
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        } finally {
            threads.shutdownNow();
        }
    }

    /** A package that one gateway had to undo is not started on any more, even of the same wave. */
    private GatewayOutcome take(String gateway, AtomicBoolean stopped) throws InterruptedException {
        if (stopped.get()) {
            return skip.run(gateway);
        }
        GatewayOutcome outcome = change.run(gateway);
        if (outcome.verdict() == Verdict.UNDONE) {
            stopped.set(true);
        }
        progress.accept(gateway + ": " + Text.keyword(outcome.verdict()));
        return outcome;
    }
}
