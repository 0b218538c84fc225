# Single nodes for development. Security is off, so their ports are published on loopback only.
#
#   docker compose up --wait                             OpenSearch on port 9200
#   docker compose --profile elasticsearch up --wait     and Elasticsearch on port 9201
name: anylipi

x-healthcheck: &healthcheck
  test: ["CMD", "curl", "-fs", "http://localhost:9200/_cluster/health?wait_for_status=yellow"]
  interval: 5s
  timeout: 35s
  retries: 30

services:
  opensearch:
    image: opensearchproject/opensearch:3.8.0
    environment:
      discovery.type: single-node
      cluster.routing.allocation.disk.threshold_enabled: "false"
      DISABLE_SECURITY_PLUGIN: "true"
      DISABLE_INSTALL_DEMO_CONFIG: "true"
      OPENSEARCH_JAVA_OPTS: -Xms1g -Xmx1g
    ports:
      - 127.0.0.1:9200:9200
    volumes:
      - opensearch:/usr/share/opensearch/data
    healthcheck: *healthcheck

  elasticsearch:
    profiles: [elasticsearch]
    image: docker.elastic.co/elasticsearch/elasticsearch:9.1.5
    environment:
      discovery.type: single-node
      cluster.routing.allocation.disk.threshold_enabled: "false"
      xpack.security.enabled: "false"
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    ports:
      - 127.0.0.1:9201:9200
    volumes:
      - elasticsearch:/usr/share/elasticsearch/data
    healthcheck: *healthcheck

volumes:
  opensearch:
  elasticsearch:
