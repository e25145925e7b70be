package io.backlight.cli;

import io.backlight.api.Text;
import io.backlight.cli.admin.DiagnoseVerb;
import io.backlight.cli.admin.LogsVerb;
import io.backlight.cli.admin.RestartVerb;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.verb.BreakVerb;
import io.backlight.cli.verb.ConfigVerbs;
import io.backlight.cli.verb.GetVerb;
import io.backlight.cli.verb.GlobalOptions;
import io.backlight.cli.verb.HistoryVerb;
import io.backlight.cli.verb.ListVerb;
import io.backlight.cli.verb.MendVerb;
import io.backlight.cli.verb.PackVerb;
import io.backlight.cli.verb.PlanVerb;
import io.backlight.cli.verb.SetVerb;
import io.backlight.cli.verb.UpdateVerb;
import io.backlight.cli.verb.WatchVerb;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.EnvironmentDefaults;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code bin/backlight}. */
@CommandLine.Command(
        name = "backlight",
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = true,
        description = "Commands and watches displays through their gateways' MQTT broker.",
        subcommands = {
            ListVerb.class,
            GetVerb.class,
            SetVerb.class,
            PlanVerb.class,
            WatchVerb.class,
            HistoryVerb.class,
            ConfigVerbs.class,
            PackVerb.class,
            UpdateVerb.class,
            LogsVerb.class,
            DiagnoseVerb.class,
            RestartVerb.class,
            BreakVerb.class,
            MendVerb.class
        },
        footer = {
            "",
            "The options from --url to --timeout can also be set as BACKLIGHT_URL, BACKLIGHT_TLS_CA and so on.",
            "Exit status: 0 done, 1 refused or not found, 2 bad usage, 3 no answer, or only part of one."
        })
public final class Backlight implements GlobalOptions {
    @Mixin
    final BrokerOptions broker = new BrokerOptions();

    @Option(names = "--json", scope = ScopeType.INHERIT, order = 19, description = "Print JSON, one value to a line.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 30,
            description = "Print this text.")
    boolean help;

    @Option(names = "--version", versionHelp = true, order = 31, description = "Print the version.")
    boolean version;

    public static void main(String[] arguments) {
        // The connection tells the log why the broker refused something.
        System.setProperty("java.util.logging.SimpleFormatter.format", "%5$s%n");
        System.exit(commandLine().execute(arguments));
    }

    @Override
    public BrokerOptions broker() {
        return broker;
    }

    @Override
    public boolean json() {
        return json;
    }

    static CommandLine commandLine() {
        CommandLine line = new CommandLine(new Backlight())
                // Not System.out, which would hide a closed pipe from the writer around it.
                .setOut(new PrintWriter(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8))
                .registerConverter(DisplayAddress.class, DisplayAddress::parse)
                .setExpandAtFiles(false)
                .setDefaultValueProvider(new EnvironmentDefaults(System.getenv()))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((problem, arguments) -> {
                    CommandLine verb = problem.getCommandLine();
                    verb.getErr()
                            .println("backlight: " + Text.oneLine(String.valueOf(problem.getMessage())) + "; see '"
                                    + verb.getCommandSpec().qualifiedName() + " --help'");
                    return VerbFailure.USAGE;
                });
        // A step down, such as -10%, looks like an option.
        Objects.requireNonNull(line.getSubcommands().get("set")).setUnmatchedOptionsArePositionalParams(true);
        line.getCommandSpec()
                .version("backlight " + Backlight.class.getPackage().getImplementationVersion());
        return line;
    }
}
