FROM eclipse-temurin:17.0.16_8-jdk-noble AS build
WORKDIR /src
COPY . .
RUN ./mvnw -B -q -Dquick -DskipTests package

# Not Alpine: RocksDB needs the C++ runtime, which this image has.
FROM eclipse-temurin:17.0.16_8-jre-noble
RUN useradd --uid 10001 --no-create-home halley && install -d -o halley /var/lib/halley
COPY --from=build /src/app/target/lib /opt/halley/lib
COPY --from=build /src/app/target/halley.jar /opt/halley/
USER 10001
ENV HALLEY_DATA_DIR=/var/lib/halley MALLOC_ARENA_MAX=2
ENTRYPOINT ["java", "-XX:+UseSerialGC", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/halley/halley.jar"]
CMD ["--help"]
