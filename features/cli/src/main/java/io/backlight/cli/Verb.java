package io.backlight.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What the verbs share: connecting, and turning a failure into a message and an exit status. */
abstract class Verb implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    /** Refuses bad usage before anything is connected. */
    void check() throws Failure {}

    abstract void run(Session session, Output output) throws Failure;

    @Override
    public final Integer call() {
        Backlight top = (Backlight) spec.root().userObject();
        Output output =
                new Output(spec.commandLine().getOut(), spec.commandLine().getErr(), top.json);
        try {
            check();
            try (Session session = new Session(top.broker)) {
                run(session, output);
            }
            return 0;
        } catch (Failure failure) {
            output.note(String.valueOf(failure.getMessage()));
            return failure.status();
        }
    }

    /** A full name is taken as it is, so that it needs neither retained messages nor the right to read them. */
    static Target resolve(Session session, Target target) throws Failure {
        return target.gateway().isEmpty() ? Fleet.find(session, target).target() : target;
    }
}
