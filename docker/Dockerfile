# Neo4j with the tempomatch procedures. Build it from the project's root:
#   docker build -f docker/Dockerfile -t tempomatch .
FROM neo4j:5.26.30-community-trixie

# Debian drops old versions of its packages, so a pinned one would stop building.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --no-install-recommends -y python3 python3-venv \
    && rm -rf /var/lib/apt/lists/*

COPY pyproject.toml README.md LICENSE docker/install.sh /usr/src/tempomatch/
COPY core /usr/src/tempomatch/core
COPY cypher /usr/src/tempomatch/cypher
COPY loaders /usr/src/tempomatch/loaders
COPY plugin /usr/src/tempomatch/plugin
RUN PIP_NO_CACHE_DIR=1 sh /usr/src/tempomatch/install.sh /opt/tempomatch "$NEO4J_HOME"

ENV PATH="$PATH:/opt/tempomatch/bin" \
    NEO4J_dbms_usage__report_enabled=false \
    NEO4J_client_allow__telemetry=false \
    NEO4J_server_bolt_telemetry_enabled=false
