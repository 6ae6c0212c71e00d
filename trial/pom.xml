<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.widestat</groupId>
    <artifactId>widestat-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>widestat-trial</artifactId>
  <description>The trial of a graphics card, which the portable archive carries.</description>

  <properties>
    <widestat.internal>true</widestat.internal>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.widestat</groupId>
      <artifactId>widestat-kernels</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.widestat</groupId>
      <artifactId>widestat-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-engine</artifactId>
      <version>${junit.platform.version}</version>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
      <version>${junit.platform.version}</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>widestat-trial</finalName>
    <plugins>
      <plugin>
        <!-- What the conformance suite needs besides the program. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>test-libraries</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeGroupIds>org.junit,org.assertj,org.opentest4j,org.apiguardian</includeGroupIds>
              <outputDirectory>${project.build.directory}/program</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
