<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.backlight</groupId>
    <artifactId>backlight-features</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>backlight-fleet</artifactId>
  <name>Backlight Gateway fleet client</name>

  <dependencies>
    <dependency>
      <groupId>io.backlight</groupId>
      <artifactId>backlight-support</artifactId>
    </dependency>
    <dependency>
      <groupId>io.backlight</groupId>
      <artifactId>backlight-mqtt-connection</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.cmpn</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
