<?xml version="1.0" encoding="UTF-8"?>
<features name="backlight-${project.version}" xmlns="http://karaf.apache.org/xmlns/features/v1.6.0">
  <feature name="backlight" version="${project.version}" description="The whole gateway">
    <feature version="${project.version}">backlight-linux</feature>
    <feature version="${project.version}">backlight-simulator</feature>
    <feature version="${project.version}">backlight-homeassistant</feature>
    <feature version="${project.version}">backlight-sparkplug</feature>
    <feature version="${project.version}">backlight-remote-config</feature>
    <feature version="${project.version}">backlight-shell</feature>
  </feature>

  <feature name="backlight-core" version="${project.version}" description="Displays, faults and the MQTT bridge">
    <feature>scr</feature>
    <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-core/${jackson.version}</bundle>
    <bundle>mvn:io.backlight/backlight-api/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-container/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-config/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-driver-isl976xx/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-display/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-journal/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-fault-monitor/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-transport-mux/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-mqtt-connection/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-mqtt-bridge/${project.version}</bundle>
  </feature>

  <feature name="backlight-linux" version="${project.version}" description="I2C, GPIO and PWM on Linux">
    <feature version="${project.version}">backlight-core</feature>
    <bundle dependency="true">mvn:com.pi4j/pi4j-core/${pi4j.version}</bundle>
    <bundle dependency="true">mvn:net.java.dev.jna/jna/${jna.version}</bundle>
    <bundle>mvn:io.backlight/backlight-transport-pi4j/${project.version}</bundle>
  </feature>

  <feature name="backlight-simulator" version="${project.version}" description="Simulated chips">
    <feature version="${project.version}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-transport-sim/${project.version}</bundle>
  </feature>

  <feature name="backlight-homeassistant" version="${project.version}" description="Home Assistant discovery">
    <feature version="${project.version}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-mqtt-homeassistant/${project.version}</bundle>
  </feature>

  <feature name="backlight-sparkplug" version="${project.version}" description="Sparkplug B edge node">
    <feature version="${project.version}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-mqtt-sparkplug/${project.version}</bundle>
  </feature>

  <feature name="backlight-remote-config" version="${project.version}" description="Configuration over MQTT">
    <feature version="${project.version}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-mqtt-remote-config/${project.version}</bundle>
  </feature>

  <feature name="backlight-shell" version="${project.version}" description="The backlight: commands">
    <feature version="${project.version}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-shell/${project.version}</bundle>
  </feature>
</features>
