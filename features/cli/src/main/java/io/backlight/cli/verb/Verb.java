package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.fleet.Fleet;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What the verbs share: connecting, and turning a failure into a message and an exit status. */
abstract class Verb implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    /** Refuses bad usage before anything is connected. */
    void check() throws VerbFailure {}

    abstract void run(BrokerClient client, Printer output) throws VerbFailure;

    @Override
    public final Integer call() {
        GlobalOptions top = (GlobalOptions) spec.root().userObject();
        Printer output =
                new Printer(spec.commandLine().getOut(), spec.commandLine().getErr(), top.json());
        try {
            check();
            try (BrokerClient client = new BrokerClient(top.broker())) {
                run(client, output);
            }
            return 0;
        } catch (VerbFailure failure) {
            output.note(String.valueOf(failure.getMessage()));
            return failure.status();
        }
    }

    /** A full name is taken as it is, so that it needs neither retained messages nor the right to read them. */
    static DisplayAddress resolve(BrokerClient client, DisplayAddress target) throws VerbFailure {
        return target.gateway().isEmpty() ? Fleet.find(client, target).target() : target;
    }
}
