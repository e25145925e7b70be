package io.backlight.mqtt.update.internal.verify;

import io.backlight.api.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.GeneralSecurityException;
import java.security.cert.CertPath;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The certificates of {@code trust}. A signer counts if it is among them, or an authority among them vouches for it. */
public final class TrustedSigners {
    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN CERTIFICATE-----.*?(?:-----END CERTIFICATE-----|\\z)", Pattern.DOTALL);
    private static final Set<String> CODE_SIGNING_OR_ANY = Set.of("1.3.6.1.5.5.7.3.3", "2.5.29.37.0");

    private final List<X509Certificate> certificates;

    private TrustedSigners(List<X509Certificate> certificates) {
        this.certificates = certificates;
    }

    /** The message of a failure is for the user, and shows nothing that the file holds. */
    public static TrustedSigners read(Path file) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file) || Files.size(file) > MAX_FILE_BYTES) {
            String shown = file.toString().contains("-----") ? "the pasted text" : file.toString();
            throw new IOException(shown + " is not a file of up to 1 MiB that this user can read; check the path");
        }
        List<X509Certificate> found = new ArrayList<>();
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            for (Matcher block = BLOCK.matcher(Files.readString(file, StandardCharsets.ISO_8859_1)); block.find(); ) {
                found.add((X509Certificate) factory.generateCertificate(
                        new ByteArrayInputStream(block.group().getBytes(StandardCharsets.ISO_8859_1))));
            }
        } catch (CertificateException e) {
            throw new IOException(file + " holds a damaged certificate; copy it anew", e);
        }
        if (found.isEmpty()) {
            throw new IOException(file + " holds no certificate; it needs whole 'BEGIN CERTIFICATE' blocks");
        }
        return new TrustedSigners(found);
    }

    /** Why this signer does not count, if it does not. */
    Optional<String> objection(CodeSigner signer, Instant now) {
        List<? extends Certificate> chain = signer.getSignerCertPath().getCertificates();
        X509Certificate own = (X509Certificate) chain.get(0);
        String who =
                "it is signed by " + Text.quote(own.getSubjectX500Principal().getName());
        try {
            if (!certificates.contains(own) && !isVouchedFor(chain, now)) {
                return Optional.of(
                        who + ", whose certificate is not in 'trust'; sign it with a key whose certificate is");
            }
            own.checkValidity(Date.from(now));
            return certificates.contains(own) || maySignCode(own)
                    ? Optional.empty()
                    : Optional.of(who + ", whose certificate is not for signing code; have one issued for codeSigning");
        } catch (GeneralSecurityException e) {
            return Optional.of(who + ", whose certificate does not hold at " + now + " (" + e.getMessage()
                    + "); renew it, or check the gateway's clock");
        }
    }

    /** Throws if only the dates stand in the way. */
    private boolean isVouchedFor(List<? extends Certificate> chain, Instant now) throws GeneralSecurityException {
        Set<TrustAnchor> authorities = certificates.stream()
                .filter(certificate -> certificate.getBasicConstraints() >= 0)
                .map(certificate -> new TrustAnchor(certificate, null))
                .collect(Collectors.toSet());
        if (authorities.isEmpty()) {
            return false;
        }
        PKIXParameters parameters = new PKIXParameters(authorities);
        parameters.setRevocationEnabled(false);
        parameters.setDate(Date.from(now));
        CertPath path = CertificateFactory.getInstance("X.509")
                .generateCertPath(chain.stream()
                        .takeWhile(certificate -> !certificates.contains(certificate))
                        .toList());
        try {
            CertPathValidator.getInstance("PKIX").validate(path, parameters);
            return true;
        } catch (CertPathValidatorException e) {
            if (e.getReason() == CertPathValidatorException.BasicReason.EXPIRED
                    || e.getReason() == CertPathValidatorException.BasicReason.NOT_YET_VALID) {
                throw e;
            }
            return false;
        }
    }

    /** An authority may also issue certificates for logins, so here the purpose has to be stated. */
    private static boolean maySignCode(X509Certificate certificate) throws CertificateException {
        List<String> purposes = certificate.getExtendedKeyUsage();
        boolean[] usage = certificate.getKeyUsage();
        return purposes != null && !Collections.disjoint(purposes, CODE_SIGNING_OR_ANY) && (usage == null || usage[0]);
    }
}
