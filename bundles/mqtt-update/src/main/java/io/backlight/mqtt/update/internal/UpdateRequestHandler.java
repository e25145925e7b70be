package io.backlight.mqtt.update.internal;

import io.backlight.api.InstalledUpdate;
import io.backlight.mqtt.update.internal.config.UpdateSettings;
import io.backlight.mqtt.update.internal.protocol.UpdateException;
import io.backlight.mqtt.update.internal.protocol.UpdateException.Code;
import io.backlight.mqtt.update.internal.protocol.UpdateReplies;
import io.backlight.mqtt.update.internal.protocol.UpdateRequest;
import io.backlight.mqtt.update.internal.transfer.IncomingPackage;
import io.backlight.mqtt.update.internal.trial.DisplayCheck;
import io.backlight.mqtt.update.internal.trial.LauncherClient;
import io.backlight.mqtt.update.internal.trial.LauncherStatus;
import io.backlight.mqtt.update.internal.trial.TrialDemands;
import io.backlight.mqtt.update.internal.verify.SignedPackage;
import io.backlight.mqtt.update.internal.verify.TrustedSigners;
import io.backlight.support.log.Log;
import io.backlight.support.update.UpdateJson;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Carries out the requests, one at a time. Called on the lane, which it holds while it waits for disk and chips. */
final class UpdateRequestHandler {
    private static final Log LOG = Log.of(UpdateRequestHandler.class);

    private final LauncherClient launcher;
    private final IncomingPackage incoming;
    private final DisplayCheck displays;
    private final Supplier<UpdateSettings> settings;
    private final InstantSource clock;

    UpdateRequestHandler(
            LauncherClient launcher,
            IncomingPackage incoming,
            DisplayCheck displays,
            Supplier<UpdateSettings> settings,
            InstantSource clock) {
        this.launcher = launcher;
        this.incoming = incoming;
        this.displays = displays;
        this.settings = settings;
        this.clock = clock;
    }

    /** Gives the body of the reply. */
    Map<String, ?> serve(String bridge, UpdateRequest request) throws UpdateException {
        try {
            return switch (request.action()) {
                case STATUS -> status(request.hasAttempt() ? request.attempt() : "");
                case OFFER -> offer(request);
                case PIECE ->
                    Map.of("received", incoming.append(request.sha256(), request.bytes("offset"), request.data()));
                case INSTALL -> install(bridge, request.attempt(), request.sha256());
                case REVERT -> revert(bridge, request.attempt());
            };
        } catch (IOException e) {
            incoming.discard();
            throw new UpdateException(
                    Code.UNAVAILABLE, "the package cannot be stored (" + e + "); check the gateway's disk");
        }
    }

    private Map<String, ?> status(String attempt) {
        LauncherStatus status = launcher.status();
        Map<String, Object> body = new HashMap<>();
        body.put("busy", status.isBusy());
        body.put("set", status.set());
        body.put("trialSeconds", settings.get().trial().toSeconds());
        status.running().ifPresent(update -> body.put("update", UpdateJson.members(update)));
        if (!attempt.isEmpty()) {
            body.put("attempt", attempt);
            body.put("result", attempt.equals(status.attempt()) ? "trial" : "unknown");
            status.resultOf(attempt).ifPresent(result -> {
                body.put("result", result.result());
                body.put("detail", UpdateReplies.shortened(result.detail()));
            });
        }
        return body;
    }

    private Map<String, ?> offer(UpdateRequest request) throws UpdateException, IOException {
        trustedSigners();
        return Map.of(
                "received",
                incoming.offer(
                        request.sha256(), request.bytes("size"), settings.get().maxBytes()));
    }

    private Map<String, ?> install(String bridge, String attempt, String sha256) throws UpdateException, IOException {
        if (isNew(attempt)) {
            UpdateSettings now = settings.get();
            Path file = incoming.whole(sha256);
            SignedPackage signed;
            try {
                signed = SignedPackage.verify(file, trustedSigners(), now.maxBytes(), clock.instant());
                signed.unpack(launcher.status().staging());
            } catch (UpdateException refusal) {
                LOG.warn("Update refused: " + refusal.getMessage());
                throw refusal;
            } finally {
                incoming.discard();
            }
            LOG.info("Update " + signed.name() + " " + signed.version() + " through " + bridge + " is verified");
            launcher.install(
                    attempt,
                    now.trial(),
                    new TrialDemands(bridge, now.steady(), displays.answering()),
                    new InstalledUpdate(signed.name(), signed.version(), sha256, true));
        }
        return status(attempt);
    }

    /** Whoever goes back may be giving up a driver on purpose, so only the broker has to return. */
    private Map<String, ?> revert(String bridge, String attempt) throws UpdateException {
        if (isNew(attempt)) {
            UpdateSettings now = settings.get();
            launcher.revert(attempt, now.trial(), new TrialDemands(bridge, now.steady(), Set.of()));
        }
        return status(attempt);
    }

    private boolean isNew(String attempt) throws UpdateException {
        LauncherStatus status = launcher.status();
        if (attempt.equals(status.attempt()) || status.resultOf(attempt).isPresent()) {
            return false;
        } else if (status.isBusy()) {
            throw new UpdateException(Code.BUSY, "another update is on trial; try again once it is kept or undone");
        }
        return true;
    }

    /** Read at each use, so that a certificate taken out of the file counts for nothing from then on. */
    private TrustedSigners trustedSigners() throws UpdateException {
        Path file = settings.get()
                .trust()
                .orElseThrow(() -> new UpdateException(
                        Code.UNTRUSTED, "the gateway trusts no signer; set 'trust' in its backlight.update.cfg"));
        try {
            return TrustedSigners.read(file);
        } catch (IOException e) {
            throw new UpdateException(Code.UNTRUSTED, "the gateway's 'trust' cannot be used: " + e.getMessage());
        }
    }
}
