package io.backlight.mqtt.update.internal.verify;

import io.backlight.api.Text;
import io.backlight.mqtt.update.internal.protocol.UpdateException;
import io.backlight.mqtt.update.internal.protocol.UpdateException.Code;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import org.osgi.framework.Version;

/**
 * An OSGi deployment package whose every entry a trusted key has signed. The JDK checks all signatures and digests.
 * It judges only the entries that it finds, so what is checked here is that those are all, and who the signer is.
 */
public record SignedPackage(Path file, String name, String version, Set<String> bundles) {
    private static final Pattern NAME = Pattern.compile("[\\w.-]{1,100}");
    private static final int MAX_VERSION_LENGTH = 64;

    public static SignedPackage verify(Path file, TrustedSigners trusted, long maxBytes, Instant now)
            throws UpdateException {
        try {
            PackageLayout layout = PackageLayout.read(file, maxBytes);
            try (JarFile jar = new JarFile(file.toFile(), true)) {
                Manifest manifest = jar.getManifest();
                if (manifest == null || layout.signatureFiles().isEmpty()) {
                    throw new UpdateException(Code.UNTRUSTED, "it is not signed; make it with 'backlight pack'");
                }
                requireSameEntries(manifest, layout);
                for (String signatureFile : layout.signatureFiles()) {
                    requireSameEntries(signedList(jar, signatureFile), layout);
                }
                requireTrusted(signersOfAll(jar, layout), trusted, now);
                return describe(file, manifest, layout);
            }
        } catch (SecurityException e) {
            throw new UpdateException(
                    Code.INVALID_PACKAGE,
                    "it was changed after it was signed (" + Text.oneLine(String.valueOf(e.getMessage()))
                            + "); make the package anew with 'backlight pack'");
        } catch (IOException | IllegalArgumentException e) {
            throw new UpdateException(
                    Code.INVALID_PACKAGE,
                    "it cannot be read as a deployment package (" + Text.oneLine(String.valueOf(e.getMessage()))
                            + "); make one with 'backlight pack'");
        }
    }

    /** Leaves the folder with the bundles and nothing else, under names that do not come from the package. */
    public void unpack(Path folder) throws IOException {
        clear(folder);
        Files.createDirectories(folder);
        try (JarFile jar = new JarFile(file.toFile(), true)) {
            int count = 0;
            for (String bundle : bundles) {
                try (InputStream in = jar.getInputStream(jar.getEntry(bundle))) {
                    Files.copy(in, folder.resolve(++count + ".jar"));
                }
            }
        } catch (IOException e) {
            clear(folder);
            throw e;
        }
    }

    private static void clear(Path folder) throws IOException {
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
                for (Path each : files) {
                    Files.delete(each);
                }
            }
            Files.delete(folder);
        }
    }

    /** The entries that were signed. The manifest may have had others appended since. */
    private static Manifest signedList(JarFile jar, String signatureFile) throws IOException, UpdateException {
        try (InputStream in = jar.getInputStream(jar.getEntry(signatureFile))) {
            Manifest list = new Manifest(in);
            if (list.getMainAttributes().keySet().stream()
                    .noneMatch(header ->
                            header.toString().matches("SHA-?(256|384|512)-Digest-Manifest-Main-Attributes"))) {
                throw PackageLayout.invalid(signatureFile, "does not cover the package's name and version with SHA-2");
            }
            return list;
        }
    }

    private static void requireSameEntries(Manifest list, PackageLayout layout) throws UpdateException {
        for (String listed : list.getEntries().keySet()) {
            if (!layout.bundles().contains(listed)) {
                throw PackageLayout.invalid(listed, "is missing");
            }
        }
        for (String present : layout.bundles()) {
            if (!list.getEntries().containsKey(present)) {
                throw PackageLayout.invalid(present, "was added, and is not signed");
            }
        }
    }

    /** The JDK compares an entry with its digest as it is read, and names its signers only then. */
    private static Set<CodeSigner> signersOfAll(JarFile jar, PackageLayout layout) throws IOException, UpdateException {
        Set<CodeSigner> common = null;
        for (String name : layout.bundles()) {
            JarEntry entry = jar.getJarEntry(name);
            try (InputStream in = jar.getInputStream(entry)) {
                in.transferTo(OutputStream.nullOutputStream());
            }
            List<CodeSigner> signers = entry.getCodeSigners() == null ? List.of() : List.of(entry.getCodeSigners());
            common = common == null ? new LinkedHashSet<>(signers) : common;
            common.retainAll(signers);
        }
        if (common == null) {
            throw new UpdateException(Code.INVALID_PACKAGE, "it holds no bundle; give 'backlight pack' some jars");
        } else if (common.size() < layout.signatureFiles().size()) {
            throw new UpdateException(
                    Code.UNTRUSTED,
                    "a signature in it is damaged, or made with a key or digest that Java holds too weak; sign it anew");
        }
        return common;
    }

    private static void requireTrusted(Set<CodeSigner> signers, TrustedSigners trusted, Instant now)
            throws UpdateException {
        List<String> objections = signers.stream()
                .flatMap(signer -> trusted.objection(signer, now).stream())
                .toList();
        if (objections.size() == signers.size()) {
            throw new UpdateException(Code.UNTRUSTED, objections.get(0));
        }
    }

    private static SignedPackage describe(Path file, Manifest manifest, PackageLayout layout) throws UpdateException {
        Attributes headers = manifest.getMainAttributes();
        String name = Objects.requireNonNullElse(headers.getValue("DeploymentPackage-SymbolicName"), "")
                .strip();
        String version = headers.getValue("DeploymentPackage-Version");
        if (!NAME.matcher(name).matches() || version == null || version.length() > MAX_VERSION_LENGTH) {
            throw PackageLayout.invalid(
                    JarFile.MANIFEST_NAME, "has no proper DeploymentPackage-SymbolicName and -Version");
        }
        for (String entry : layout.bundles()) {
            if (manifest.getAttributes(entry).getValue("Bundle-SymbolicName") == null) {
                throw PackageLayout.invalid(entry, "is no bundle, and an update installs nothing else");
            }
        }
        return new SignedPackage(file, name, Version.parseVersion(version).toString(), layout.bundles());
    }
}
