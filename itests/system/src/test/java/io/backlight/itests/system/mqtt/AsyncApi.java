package io.backlight.itests.system.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.paho.mqttv5.common.util.MqttTopicValidator;

/** The AsyncAPI document, made stricter: an object may have no member that the document does not describe. */
final class AsyncApi {
    private final JsonNode document = Sandbox.io(() -> new YAMLMapper()
            .readTree(Checkout.root().resolve("docs/asyncapi.yaml").toFile()));

    AsyncApi() {
        for (JsonNode schema : document.at("/components/schemas")) {
            if (schema.has("properties")) {
                ((ObjectNode) schema).put("additionalProperties", false);
            }
        }
    }

    Set<String> channels() {
        return document.path("channels").propertyStream().map(Map.Entry::getKey).collect(Collectors.toSet());
    }

    String channelOf(String topic) {
        return channels().stream()
                .filter(name -> MqttTopicValidator.isMatched(
                        channel(name).path("address").asText().replaceAll("\\{\\w+}", "+"), topic))
                .findAny()
                .orElseThrow(() -> new AssertionError("No channel has the topic " + topic));
    }

    boolean isRetained(String channel) {
        return document.at("/operations/" + channel + "/bindings/mqtt/retain").asBoolean();
    }

    Set<ValidationMessage> violations(String topic, String payload) {
        String reference = channel(channelOf(topic))
                .path("messages")
                .elements()
                .next()
                .path("$ref")
                .asText();
        JsonNode message = document.at(reference.substring(1));
        ObjectNode schema = ((ObjectNode) document).objectNode();
        schema.putArray("allOf").add(message.path("payload"));
        schema.set("components", document.path("components"));
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
                .getSchema(schema)
                .validate(message.has("contentType") ? new TextNode(payload) : Jsons.strict(payload));
    }

    private JsonNode channel(String name) {
        return document.path("channels").path(name);
    }
}
