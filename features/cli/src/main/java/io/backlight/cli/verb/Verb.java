package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.fleet.Fleet;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.BrokerOptions;

/** A subcommand that goes through the broker. */
public abstract class Verb extends Subcommand {
    /** Refuses bad usage before anything is connected. */
    protected void check() throws VerbFailure {}

    protected abstract void run(BrokerClient client, Printer output) throws VerbFailure;

    @Override
    final void execute(BrokerOptions options, Printer output) throws VerbFailure {
        check();
        try (BrokerClient client = new BrokerClient(options)) {
            run(client, output);
        }
    }

    /** A full name is taken as it is, so that it needs neither retained messages nor the right to read them. */
    protected static DisplayAddress resolve(BrokerClient client, DisplayAddress target) throws VerbFailure {
        return target.gateway().isEmpty() ? Fleet.find(client, target).target() : target;
    }
}
