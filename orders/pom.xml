<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.ridgelet</groupId>
    <artifactId>ridgelet-parent</artifactId>
    <version>0.4.0</version>
  </parent>
  <artifactId>orders</artifactId>
  <name>Ridgelet orders</name>
  <description>From weights and a book to checked orders.</description>
  <dependencies>
    <dependency>
      <groupId>dev.ridgelet</groupId>
      <artifactId>schemas</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.ridgelet</groupId>
      <artifactId>market-files</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
