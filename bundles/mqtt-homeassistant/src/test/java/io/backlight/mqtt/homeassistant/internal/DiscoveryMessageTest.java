package io.backlight.mqtt.homeassistant.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.display.DisplayInfo;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DiscoveryMessageTest {
    private static Map<String, Object> component(String key, String... abilities) throws JsonException {
        DisplayInfo info = new DisplayInfo(
                "ISL97673", "b", 0x2C, List.of(), Channels.first(6), Map.of(), List.of(abilities), Map.of());
        byte[] payload = new DiscoveryMessage("r/gw", "r/gw/display/lobby", "lobby", info, "1").payload("gw");
        return Json.members(
                Json.members(Json.parseObject(payload).get("components"), "components")
                        .get(key),
                key);
    }

    @Test
    void anyNameGivesATopicThatHomeAssistantTakesAndNoOtherNameHas() {
        List<String> topics = Stream.of("hall_1", "hall.1", "hallé1", "hallü1", "大厅", "门厅")
                .map(name -> DiscoveryMessage.topic("ha", "gw.example", name))
                .toList();

        assertThat(topics).doesNotHaveDuplicates().allMatch(topic -> topic.matches("ha/device/[\\w-]+/[\\w-]+/config"));
        assertThat(DiscoveryMessage.topic("ha", "gw-1", "hall_1")).isEqualTo("ha/device/gw-1/hall_1/config");
    }

    @Test
    void aDisplayThatOnlySwitchesOffersNothingElse() throws JsonException {
        assertThat(component("light", "state"))
                .containsEntry("supported_color_modes", List.of("onoff"))
                .containsEntry("brightness", false)
                .containsEntry("transition", false);
        assertThat(component("retry", "state")).containsEntry("enabled_by_default", false);
        assertThat(component("retry", "state", "retry")).containsEntry("enabled_by_default", true);
    }
}
