<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.backlight</groupId>
    <artifactId>backlight-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>backlight-features</artifactId>
  <packaging>pom</packaging>
  <name>Backlight Gateway packages and tools</name>

  <modules>
    <module>launcher</module>
    <module>dashboard</module>
    <module>fleet</module>
    <module>cli</module>
    <module>hub</module>
    <module>distribution</module>
    <module>deb</module>
    <module>karaf</module>
    <module>kura</module>
    <module>demo</module>
  </modules>
</project>
