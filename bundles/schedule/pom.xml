<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.backlight</groupId>
    <artifactId>backlight-bundles</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>backlight-schedule</artifactId>
  <name>Backlight Gateway schedules</name>

  <dependencies>
    <dependency>
      <groupId>io.backlight</groupId>
      <artifactId>backlight-api</artifactId>
    </dependency>
    <dependency>
      <groupId>io.backlight</groupId>
      <artifactId>backlight-support</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.shredzone.commons</groupId>
      <artifactId>commons-suncalc</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.backlight</groupId>
      <artifactId>backlight-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
