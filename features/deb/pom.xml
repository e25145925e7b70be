<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.backlight</groupId>
    <artifactId>backlight-features</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>backlight-deb</artifactId>
  <packaging>pom</packaging>
  <name>Backlight Gateway Debian package</name>

  <properties>
    <unpacked>${project.basedir}/../distribution/target/gateway</unpacked>
  </properties>

  <dependencies>
    <!-- Puts the archive, whose unpacked form is packaged here, earlier in the build. -->
    <dependency>
      <groupId>io.backlight</groupId>
      <artifactId>backlight-distribution</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.vafer</groupId>
        <artifactId>jdeb</artifactId>
        <version>1.14</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>jdeb</goal>
            </goals>
            <configuration>
              <deb>${project.build.directory}/backlight-gateway_${project.version}_all.deb</deb>
              <skipPOMs>false</skipPOMs>
              <attach>false</attach>
              <dataSet>
                <data>
                  <type>directory</type>
                  <src>${unpacked}</src>
                  <includes>bin/**</includes>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/lib/backlight-gateway</prefix>
                    <filemode>755</filemode>
                  </mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>${unpacked}</src>
                  <excludes>bin/**,config/**,docs/**,README.md,LICENSE</excludes>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/lib/backlight-gateway</prefix>
                  </mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>${unpacked}</src>
                  <includes>config/**,docs/**,README.md,LICENSE</includes>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/doc/backlight-gateway</prefix>
                  </mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>${project.basedir}/src/deb/files</src>
                  <excludes>etc/**</excludes>
                </data>
                <data>
                  <type>directory</type>
                  <src>${project.basedir}/src/deb/files</src>
                  <includes>etc/**</includes>
                  <conffile>true</conffile>
                </data>
                <data>
                  <type>link</type>
                  <linkName>/usr/bin/backlight-gateway</linkName>
                  <linkTarget>../lib/backlight-gateway/bin/backlight-gateway</linkTarget>
                </data>
                <data>
                  <type>link</type>
                  <linkName>/usr/bin/backlight</linkName>
                  <linkTarget>../lib/backlight-gateway/bin/backlight</linkTarget>
                </data>
              </dataSet>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
