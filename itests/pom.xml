<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.backlight</groupId>
    <artifactId>backlight-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>backlight-itests</artifactId>
  <packaging>pom</packaging>
  <name>Backlight Gateway integration tests</name>

  <modules>
    <module>harness</module>
    <module>benchmarks</module>
    <module>archive</module>
    <module>osgi</module>
  </modules>

  <profiles>
    <profile>
      <id>system</id>
      <modules>
        <module>system</module>
      </modules>
    </profile>
  </profiles>
</project>
