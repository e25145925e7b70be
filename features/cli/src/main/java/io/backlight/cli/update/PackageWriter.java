package io.backlight.cli.update;

import io.backlight.api.Text;
import io.backlight.cli.model.VerbFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyStore;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import jdk.security.jarsigner.JarSigner;
import jdk.security.jarsigner.JarSignerException;

/** Writes an OSGi deployment package, and has the JDK's jar signer sign it. */
public final class PackageWriter {
    private static final String NAME = "Bundle-SymbolicName";
    private static final String VERSION = "Bundle-Version";
    private static final Pattern NAME_FORM = Pattern.compile("(?=.{1,100}$)[\\w-]+(\\.[\\w-]+)*");
    private static final Pattern VERSION_FORM =
            Pattern.compile("\\d{1,9}(\\.\\d{1,9}(\\.\\d{1,9}(\\.[\\w-]{1,30})?)?)?");

    private final SortedMap<String, PackedBundle> bundles = new TreeMap<>();

    /** A jar, and the bundle that it says it is. */
    public record PackedBundle(Path file, String name, String version) {
        String entry() {
            return "bundles/" + name + ".jar";
        }
    }

    /** Takes at least one jar. */
    public PackageWriter(List<Path> jars) throws VerbFailure {
        for (Path jar : jars) {
            PackedBundle bundle = read(jar);
            PackedBundle other = bundles.put(bundle.name(), bundle);
            if (other != null) {
                throw usage(other.file() + " and " + jar + " are both " + bundle.name() + "; give one of them");
            }
        }
    }

    /** In the order of their names. */
    public List<PackedBundle> bundles() {
        return List.copyOf(bundles.values());
    }

    /** The file appears whole or not at all. */
    public void write(Path file, String name, String version, KeyStore.PrivateKeyEntry key) throws VerbFailure {
        requireForms("the package", name, version);
        Path unsigned = Path.of(file + ".unsigned");
        Path signed = Path.of(file + ".signed");
        try {
            try {
                writeUnsigned(unsigned, name, version);
                sign(unsigned, signed, key);
                Files.move(signed, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(unsigned);
                Files.deleteIfExists(signed);
            }
        } catch (IOException e) {
            throw new VerbFailure(VerbFailure.REFUSED, "cannot write " + file + " (" + e + "); check its folder");
        }
    }

    private void writeUnsigned(Path file, String name, String version) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("DeploymentPackage-SymbolicName", name);
        manifest.getMainAttributes().putValue("DeploymentPackage-Version", version);
        for (PackedBundle bundle : bundles.values()) {
            Attributes section = new Attributes();
            section.putValue(NAME, bundle.name());
            section.putValue(VERSION, bundle.version());
            manifest.getEntries().put(bundle.entry(), section);
        }
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(file), manifest)) {
            for (PackedBundle bundle : bundles.values()) {
                out.putNextEntry(new JarEntry(bundle.entry()));
                Files.copy(bundle.file(), out);
            }
        }
    }

    private static void sign(Path unsigned, Path signed, KeyStore.PrivateKeyEntry key) throws IOException, VerbFailure {
        try (ZipFile in = new ZipFile(unsigned.toFile());
                OutputStream out = Files.newOutputStream(signed)) {
            new JarSigner.Builder(key).signerName("UPDATE").build().sign(in, out);
        } catch (JarSignerException | IllegalArgumentException e) {
            throw usage("cannot sign with this key (" + e.getMessage() + "); use an EC, RSA or Ed25519 key");
        }
    }

    private static PackedBundle read(Path file) throws VerbFailure {
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            Manifest manifest = jar.getManifest();
            Attributes headers = manifest == null ? new Attributes() : manifest.getMainAttributes();
            String name = headers.getValue(NAME);
            if (name == null) {
                throw usage(file + " has no " + NAME + "; a package holds only OSGi bundles");
            }
            PackedBundle bundle = new PackedBundle(
                    file,
                    name.split(";", 2)[0].strip(),
                    Objects.requireNonNullElse(headers.getValue(VERSION), "0.0.0")
                            .strip());
            requireForms(file.toString(), bundle.name(), bundle.version());
            return bundle;
        } catch (IOException e) {
            throw usage(file + " cannot be read as a jar (" + e + "); give the jars of bundles");
        }
    }

    private static void requireForms(String what, String name, String version) throws VerbFailure {
        if (!NAME_FORM.matcher(name).matches()) {
            throw usage(what + " has the name " + Text.quote(name)
                    + "; it must be up to 100 letters, digits, '_' or '-', with dots between");
        } else if (!VERSION_FORM.matcher(version).matches()) {
            throw usage(what + " has the version " + Text.quote(version) + "; it must be like 1.2.0 or 1.2.0.beta");
        }
    }

    private static VerbFailure usage(String message) {
        return new VerbFailure(VerbFailure.USAGE, message);
    }
}
