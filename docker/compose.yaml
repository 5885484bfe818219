# Neo4j with the tempomatch procedures, and the dashboard. See docs/server.md.
name: tempomatch

x-build: &build
  context: ..
  dockerfile: docker/Dockerfile

services:
  neo4j:
    build: *build
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to 8 or more characters, with no slash}"
      NEO4J_server_memory_heap_max__size: ${TEMPOMATCH_HEAP:-2g}
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - data:/data
    healthcheck:
      test:
        - CMD-SHELL
        - NEO4J_USERNAME=neo4j NEO4J_PASSWORD="$${NEO4J_AUTH#*/}" cypher-shell "RETURN 1"
      interval: 15s
      timeout: 15s
      retries: 5
      start_period: 60s
    stop_grace_period: 2m
    restart: unless-stopped

  dashboard:
    build: *build
    user: neo4j
    entrypoint: [tini, -g, --, tempomatch]
    command: [serve, --host, 0.0.0.0, --port, "8765", --allow-host, dashboard]
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?}
      TEMPOMATCH_TOKEN: ${TEMPOMATCH_TOKEN:?Set TEMPOMATCH_TOKEN to 16 or more characters}
    ports:
      - 127.0.0.1:8765:8765
    depends_on:
      neo4j:
        condition: service_healthy
    healthcheck:
      test: [CMD, wget, --quiet, --output-document=-, "http://127.0.0.1:8765/api/health"]
      interval: 15s
      timeout: 5s
      start_period: 30s
    restart: unless-stopped

volumes:
  data:
