package io.backlight.cli;

import java.util.Map;
import picocli.CommandLine;

@CommandLine.Command(name = "get", description = "Ask a display for its state.")
final class GetVerb extends DisplayVerb {
    @Override
    void run(Session session, Output output) throws Failure {
        output.reply(session.ask(resolve(session, display).topic("get"), Map.of()));
    }
}
