<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.backlight</groupId>
    <artifactId>backlight-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>backlight-bundles</artifactId>
  <packaging>pom</packaging>
  <name>Backlight Gateway bundles</name>

  <modules>
    <module>api</module>
    <module>support</module>
    <module>testkit</module>
    <module>container</module>
    <module>config</module>
    <module>transport-sim</module>
    <module>transport-mux</module>
    <module>transport-pi4j</module>
    <module>driver-isl976xx</module>
    <module>display</module>
    <module>schedule</module>
    <module>ambient</module>
    <module>journal</module>
    <module>fault-monitor</module>
    <module>mqtt-connection</module>
    <module>mqtt-bridge</module>
    <module>mqtt-admin</module>
    <module>mqtt-homeassistant</module>
    <module>mqtt-remote-config</module>
    <module>mqtt-update</module>
    <module>mqtt-sparkplug</module>
    <module>shell</module>
    <module>kura</module>
  </modules>

  <dependencies>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.annotation</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.cmpn</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- bnd copies support packages in only where they are absent, so an earlier build's copy would be shipped. -->
        <artifactId>maven-clean-plugin</artifactId>
        <executions>
          <execution>
            <id>remove-support-copy</id>
            <phase>initialize</phase>
            <goals>
              <goal>clean</goal>
            </goals>
            <configuration>
              <excludeDefaultDirectories>true</excludeDefaultDirectories>
              <filesets>
                <fileset>
                  <directory>${project.build.outputDirectory}/io/backlight/support</directory>
                </fileset>
                <fileset>
                  <!-- So would the descriptor of a component or configuration that has since been renamed. -->
                  <directory>${project.build.outputDirectory}/OSGI-INF</directory>
                </fileset>
              </filesets>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <version>7.1.0</version>
        <executions>
          <execution>
            <goals>
              <goal>bnd-process</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestFile>${project.build.outputDirectory}/META-INF/MANIFEST.MF</manifestFile>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
