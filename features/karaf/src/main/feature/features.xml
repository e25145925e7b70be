<?xml version="1.0" encoding="UTF-8"?>
<!--
  Deploying the KAR installs only the first feature, so uninstalling that one removes all. It is content with the parts
  of any later version, so a newer KAR beside this one replaces the bundles, where it would otherwise add a second set.
  With a later schema Karaf would resolve services too, and keep each old bundle as one more provider.
-->
<features name="backlight-${project.version}" xmlns="http://karaf.apache.org/xmlns/features/v1.2.1">
  <feature name="backlight" version="${project.version}" description="The whole gateway">
    <feature version="${this.or.newer}">backlight-linux</feature>
    <feature version="${this.or.newer}">backlight-simulator</feature>
    <feature version="${this.or.newer}">backlight-automation</feature>
    <feature version="${this.or.newer}">backlight-admin</feature>
    <feature version="${this.or.newer}">backlight-homeassistant</feature>
    <feature version="${this.or.newer}">backlight-sparkplug</feature>
    <feature version="${this.or.newer}">backlight-remote-config</feature>
    <feature version="${this.or.newer}">backlight-update</feature>
    <feature version="${this.or.newer}">backlight-shell</feature>
  </feature>

  <feature name="backlight-core" version="${project.version}" install="manual" description="Displays, faults and the MQTT bridge">
    <!-- Karaf's own scr feature is not in its download. These are used only where it has not been installed. -->
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.util.function/1.2.0</bundle>
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.util.promise/1.3.0</bundle>
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.service.component/1.5.1</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.felix/org.apache.felix.scr/2.2.6</bundle>
    <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-core/${jackson.version}</bundle>
    <bundle>mvn:io.backlight/backlight-api/${project.version}</bundle>
    <!-- It starts before the others, to keep them apart from those of 0.1.0. -->
    <bundle start-level="70">mvn:io.backlight/backlight-container/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-config/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-driver-isl976xx/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-display/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-journal/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-fault-monitor/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-transport-mux/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-mqtt-connection/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-mqtt-bridge/${project.version}</bundle>
  </feature>

  <feature name="backlight-linux" version="${project.version}" install="manual" description="I2C, GPIO and PWM on Linux">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle dependency="true">mvn:com.pi4j/pi4j-core/${pi4j.version}</bundle>
    <bundle dependency="true">mvn:net.java.dev.jna/jna/${jna.version}</bundle>
    <bundle>mvn:io.backlight/backlight-transport-pi4j/${project.version}</bundle>
  </feature>

  <feature name="backlight-simulator" version="${project.version}" install="manual" description="Simulated chips">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-transport-sim/${project.version}</bundle>
  </feature>

  <feature name="backlight-automation" version="${project.version}" install="manual" description="Schedules and light sensors">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-ambient/${project.version}</bundle>
    <bundle>mvn:io.backlight/backlight-schedule/${project.version}</bundle>
  </feature>

  <feature name="backlight-admin" version="${project.version}" install="manual" description="Logs and diagnosis over MQTT">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-mqtt-admin/${project.version}</bundle>
  </feature>

  <feature name="backlight-homeassistant" version="${project.version}" install="manual" description="Home Assistant discovery">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-mqtt-homeassistant/${project.version}</bundle>
  </feature>

  <feature name="backlight-sparkplug" version="${project.version}" install="manual" description="Sparkplug B edge node">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-mqtt-sparkplug/${project.version}</bundle>
  </feature>

  <feature name="backlight-remote-config" version="${project.version}" install="manual" description="Configuration over MQTT">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-mqtt-remote-config/${project.version}</bundle>
  </feature>

  <feature name="backlight-update" version="${project.version}" install="manual" description="Tells senders of updates that Karaf manages the bundles">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-mqtt-update/${project.version}</bundle>
  </feature>

  <feature name="backlight-shell" version="${project.version}" install="manual" description="The backlight: commands">
    <feature version="${this.or.newer}">backlight-core</feature>
    <bundle>mvn:io.backlight/backlight-shell/${project.version}</bundle>
  </feature>
</features>
