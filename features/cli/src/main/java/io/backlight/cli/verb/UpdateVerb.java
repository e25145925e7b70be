package io.backlight.cli.verb;

import io.backlight.api.Names;
import io.backlight.api.Text;
import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.fleet.Fleet;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.cli.update.BrokerUpdateLink;
import io.backlight.cli.update.GatewayUpdates;
import io.backlight.cli.update.PackageFile;
import io.backlight.cli.update.Rollout;
import io.backlight.cli.update.RolloutReport;
import io.backlight.cli.update.WavePlan;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.survey.GatewayReader;
import io.backlight.fleet.survey.GatewayReport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        name = "update",
        customSynopsis = {
            "backlight update [OPTIONS] FILE.dp (GATEWAY... | --all)",
            "       backlight update [OPTIONS] --revert (GATEWAY... | --all)"
        },
        description = "Install a signed package on gateways that have remote.admin = true, or go back from one.")
public final class UpdateVerb extends Subcommand {
    private static final int MAX_PARALLEL = 256;
    private static final int MAX_WAIT_SECONDS = 86_400;

    @Parameters(paramLabel = "FILE.dp GATEWAY", arity = "0..*", description = "The package, and then the gateways.")
    List<String> words = List.of();

    @Option(names = "--all", description = "Every gateway that is online.")
    boolean all;

    @Option(
            names = "--waves",
            paramLabel = "SIZES",
            description = "As in 1,10%%,100%%: go on only while each wave succeeds. The last size repeats.")
    String waves = "100%";

    @Option(names = "--revert", description = "Go back to the set of bundles before the last update.")
    boolean revert;

    @Option(names = "--from", paramLabel = "FILE.dp", description = "Revert only where this package runs.")
    @Nullable
    Path from;

    @Option(names = "--parallel", paramLabel = "N", description = "How many gateways of a wave at a time (16).")
    int parallel = 16;

    @Option(
            names = "--wait",
            paramLabel = "SECONDS",
            description = "How long a gateway may be away, beside the time of its trial (120).")
    int waitSeconds = 120;

    @Override
    void execute(BrokerOptions options, Printer output) throws VerbFailure {
        List<String> named = checkUsage();
        WavePlan plan = new WavePlan(waves);
        Optional<PackageFile> file = revert && from == null
                ? Optional.empty()
                : Optional.of(PackageFile.read(from == null ? Path.of(words.get(0)) : from));
        List<String> online = new ArrayList<>(named);
        List<String> offline = new ArrayList<>();
        if (all) {
            findAll(options, output).forEach(gateway -> (gateway.isOffline() ? offline : online).add(gateway.id()));
        }
        try (BrokerUpdateLink link = new BrokerUpdateLink(options)) {
            GatewayUpdates updates =
                    new GatewayUpdates(link, options.timeout(), Duration.ofSeconds(waitSeconds), output::note);
            Rollout.GatewayStep change =
                    gateway -> revert ? updates.revert(gateway, file) : updates.install(gateway, file.orElseThrow());
            RolloutReport report = new RolloutReport(
                    new Rollout(change, updates::skip, parallel, output::note).run(plan.split(online)), offline);
            report.print(output);
            report.requireSuccess();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new VerbFailure(VerbFailure.NO_ANSWER, "interrupted");
        }
    }

    /** Gives the gateways that are named. */
    private List<String> checkUsage() throws VerbFailure {
        require(revert || !words.isEmpty(), "give a package, or --revert");
        require(revert || from == null, "--from goes with --revert");
        List<String> named = words.stream().skip(revert ? 0 : 1).distinct().toList();
        require(all == named.isEmpty(), "name gateways or give --all, one of the two");
        for (String gateway : named) {
            require(!gateway.endsWith(".dp"), Text.quote(gateway) + " stands where a gateway should; see --from");
            require(Names.objection(gateway).isEmpty(), Text.quote(gateway) + " cannot be the id of a gateway");
        }
        require(
                parallel >= 1 && parallel <= MAX_PARALLEL,
                "--parallel is " + parallel + "; it must be 1 to " + MAX_PARALLEL);
        require(
                waitSeconds >= 1 && waitSeconds <= MAX_WAIT_SECONDS,
                "--wait is " + waitSeconds + "; it must be 1 to " + MAX_WAIT_SECONDS);
        return named;
    }

    private static Collection<GatewayReport> findAll(BrokerOptions options, Printer output) throws VerbFailure {
        try (BrokerClient client = new BrokerClient(options)) {
            Fleet fleet = Fleet.read(
                    client,
                    "",
                    GatewayReader.Depth.INFO,
                    found -> !found.gateways().isEmpty());
            if (fleet.shortfall().isPresent() || fleet.gateways().isEmpty()) {
                throw new VerbFailure(
                        VerbFailure.NO_ANSWER,
                        "cannot tell which gateways there are, and sent nothing: "
                                + fleet.shortfall().orElse(fleet.coverage().explanation()));
            } else if (!fleet.coverage().explanation().isEmpty()) {
                output.note(fleet.coverage().explanation());
            }
            return fleet.gateways();
        }
    }

    private static void require(boolean right, String otherwise) throws VerbFailure {
        if (!right) {
            throw new VerbFailure(VerbFailure.USAGE, otherwise + "; see 'backlight update --help'");
        }
    }
}
