package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import java.util.Map;
import picocli.CommandLine;

@CommandLine.Command(name = "get", description = "Ask a display for its state.")
public final class GetVerb extends DisplayVerb {
    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        output.reply(client.ask(resolve(client, display).topic("get"), Map.of()));
    }
}
