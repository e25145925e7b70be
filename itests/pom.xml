<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.backlight</groupId>
    <artifactId>backlight-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>backlight-itests</artifactId>
  <packaging>pom</packaging>
  <name>Backlight Gateway integration tests</name>

  <modules>
    <module>hivemq</module>
    <module>harness</module>
    <module>benchmarks</module>
    <module>fuzz</module>
    <module>archive</module>
    <module>hub</module>
    <module>osgi</module>
    <module>containers</module>
  </modules>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <!-- Lets -Dit.test name a test of one module. -->
    <failsafe.failIfNoSpecifiedTests>false</failsafe.failIfNoSpecifiedTests>
  </properties>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <configuration>
            <skipIfEmpty>true</skipIfEmpty>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <configuration>
            <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dfile.encoding=UTF-8</argLine>
            <environmentVariables>
              <LC_ALL>C.UTF-8</LC_ALL>
            </environmentVariables>
            <redirectTestOutputToFile>true</redirectTestOutputToFile>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <profile>
      <id>system</id>
      <modules>
        <module>system</module>
      </modules>
    </profile>
  </profiles>
</project>
