package io.backlight.cli.verb;

import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.InvalidOptionException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Turns a failure into a message and an exit status. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    abstract void execute(BrokerOptions options, Printer output) throws VerbFailure;

    @Override
    public final Integer call() {
        GlobalOptions top = (GlobalOptions) spec.root().userObject();
        Printer output =
                new Printer(spec.commandLine().getOut(), spec.commandLine().getErr(), top.json());
        try {
            execute(top.broker(), output);
            return 0;
        } catch (InvalidOptionException usage) {
            output.note(String.valueOf(usage.getMessage()));
            return VerbFailure.USAGE;
        } catch (VerbFailure failure) {
            output.note(String.valueOf(failure.getMessage()));
            return failure.status();
        }
    }
}
