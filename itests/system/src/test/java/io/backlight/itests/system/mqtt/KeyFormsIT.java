package io.backlight.itests.system.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Keys under a passphrase, as OpenSSL writes them. {@code --check} deciphers each, and signs with a PEM key. */
class KeyFormsIT {
    private static final int BRIDGES_PER_CHECK = 8;
    private static final String P12 = "pkcs12 -export -in rsa.crt -inkey rsa.key -certfile ca.crt";

    private record Form(String command, String writtenWith, String readWith, String problem) {}

    private final Pki pki = new Pki();
    private final List<Form> forms = new ArrayList<>();

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw").simulated("lobby", "ISL97673");

    @Test
    void eachFormOpensOrIsRefusedWithItsReason() {
        pki.authority("ca");
        pki.issue("rsa", Pki.RSA, "ca", 2, "extendedKeyUsage=clientAuth");
        pki.issue("ec", Pki.EC, "ca", 2, "extendedKeyUsage=clientAuth");
        Sandbox.write(pki.file("ascii"), " two words #");
        Sandbox.write(pki.file("wide"), "pässwörd€");
        for (String command : List.of(
                "pkey -in rsa.key -aes256",
                "pkey -in ec.key -des3",
                "pkcs8 -topk8 -in ec.key -v2 aes128 -v2prf hmacWithSHA1",
                "pkcs8 -topk8 -in ec.key -v2 aes192 -v2prf hmacWithSHA512",
                "rsa -in rsa.key -traditional -des3",
                "ec -in ec.key -aes256")) {
            forms.add(new Form(command, "wide", "wide", ""));
        }
        forms.add(new Form("pkcs8 -topk8 -in ec.key -v1 PBE-SHA1-3DES", "ascii", "ascii", ""));
        forms.add(new Form(P12, "ascii", "ascii", ""));
        forms.add(new Form(P12 + " -legacy", "ascii", "ascii", ""));
        forms.add(new Form(P12, "", "", ""));
        forms.add(new Form(P12, "ascii", "", "name it in 'tls.password.file'"));
        forms.add(new Form(P12, "wide", "ascii", "does not open with the passphrase"));
        forms.add(new Form(P12 + " -nokeys", "ascii", "ascii", "holds 0 private keys"));
        forms.add(new Form("pkey -in ec.key -aes256", "ascii", "wide", "does not open with the passphrase"));
        forms.add(new Form("ec -in ec.key -aes256", "ascii", "wide", "does not open with the passphrase"));
        forms.add(new Form("pkcs8 -topk8 -in ec.key -scrypt", "ascii", "ascii", "convert it with"));

        for (int i = 0; i < forms.size(); i += BRIDGES_PER_CHECK) {
            check(forms.subList(i, i + BRIDGES_PER_CHECK));
        }
    }

    private void check(List<Form> batch) {
        Map<String, Form> byName = new HashMap<>();
        for (Form form : batch) {
            String name = "k" + byName.size();
            byName.put(name, form);
            pki.openssl(form.command() + " -out " + name + " -passout "
                    + (form.writtenWith().isEmpty() ? "pass:" : "file:" + form.writtenWith()));
            gateway.configure(
                    "backlight.mqtt-" + name,
                    "url = mqtts://127.0.0.1:1",
                    "root = " + name,
                    form.command().startsWith("pkcs12")
                            ? "tls.pkcs12 = " + pki.file(name)
                            : "tls.key = " + pki.file(name) + "\ntls.cert = "
                                    + pki.file(form.command().contains("rsa.key") ? "rsa.crt" : "ec.crt"),
                    form.readWith().isEmpty() ? "" : "tls.password.file = " + pki.file(form.readWith()));
        }

        var result = gateway.check();

        assertThat(result.status() == 0)
                .as(result.output())
                .isEqualTo(batch.stream().allMatch(form -> form.problem().isEmpty()));
        assertThat(result.output()).doesNotContain("two words", "pässwörd");
        byName.forEach((name, form) -> {
            List<String> problems = result.output()
                    .lines()
                    .filter(line -> line.contains("mqtt-" + name + ".cfg") && line.contains("tls."))
                    .toList();
            if (form.problem().isEmpty()) {
                assertThat(problems).as(form.toString()).isEmpty();
            } else {
                assertThat(problems)
                        .as(form.toString())
                        .singleElement()
                        .asString()
                        .contains(form.problem());
            }
        });
    }
}
