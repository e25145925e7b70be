<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.backlight</groupId>
    <artifactId>backlight-itests</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>backlight-hub-tests</artifactId>
  <name>Backlight Gateway hub tests</name>

  <dependencies>
    <dependency>
      <groupId>io.backlight</groupId>
      <artifactId>backlight-harness</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.backlight</groupId>
      <artifactId>backlight-hub</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.cmpn</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Without it, only the tests of the store run, and only on SQLite. -->
    <profile>
      <id>system</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <systemPropertyVariables>
                <hub.databases>sqlite,15,18</hub.databases>
              </systemPropertyVariables>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <configuration>
              <systemPropertyVariables>
                <hub.databases>sqlite,15,18</hub.databases>
              </systemPropertyVariables>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>integration-test</goal>
                  <goal>verify</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
