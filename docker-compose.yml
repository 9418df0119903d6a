# The help desk on Prosody, with the console and Ollama. See docs/compose.md.
#
#   docker compose up
#   docker compose exec console cat /secrets/accounts/passwords/you    # then sign in at http://127.0.0.1:8080
#
# COMPOSE_PROFILES=ejabberd,postgres,chroma adds any of those services, and moves the agents onto them.

x-confined: &confined
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: &logging
    driver: json-file
    options: { max-size: 10m, max-file: "3" }

x-models: &models
  THREADBUS_MODEL: ${THREADBUS_MODEL:-ollama/qwen3:4b}
  THREADBUS_EMBEDDER: ${THREADBUS_EMBEDDER-ollama/nomic-embed-text}
  OLLAMA_HOST: http://ollama:11434

x-environment: &environment
  <<: *models
  OPENAI_API_KEY: ${OPENAI_API_KEY:-}
  ANTHROPIC_API_KEY: ${ANTHROPIC_API_KEY:-}
  GEMINI_API_KEY: ${GEMINI_API_KEY:-}
  OPENROUTER_API_KEY: ${OPENROUTER_API_KEY:-}
  THREADBUS_LOG: ${THREADBUS_LOG:-warn}
  THREADBUS_TEAM: /opt/threadbus/docker/team.yaml
  PROFILES: ${COMPOSE_PROFILES:-}
  XMPP_DOMAIN: ${XMPP_DOMAIN:-localhost}
  XMPP_SERVICE: xmpp://prosody:5222
  EJABBERD_SERVICE: xmpp://ejabberd:5222
  CHROMA_SERVICE: http://chroma:8000
  POSTGRES_ADDRESS: postgres:5432
  POSTGRES_PASSWORD_FILE: /secrets/postgres/password
  ACCOUNTS_DIR: /secrets/accounts
  STATE_DIR: /data
  DOCS_DIR: /docs
  LISTEN_HOST: 0.0.0.0
  CONSOLE_PORT: "8080"
  CONSOLE_PUBLIC_URL: ${CONSOLE_PUBLIC_URL:-}

x-team: &team
  <<: *confined
  build: { context: ., target: threadbus }
  environment: *environment
  volumes:
    - state:/data
    - accounts:/secrets/accounts:ro
    - postgres-password:/secrets/postgres:ro
    - ${TEAM_FILE:-./docker/team.yaml}:/opt/threadbus/docker/team.yaml:ro
    - ${DOCS:-./examples/handbook}:/docs:ro
  depends_on:
    prosody: { condition: service_healthy }
    models: { condition: service_completed_successfully }
  restart: unless-stopped
  stop_grace_period: 30s

x-xmpp: &xmpp
  <<: *confined
  environment:
    XMPP_DOMAIN: ${XMPP_DOMAIN:-localhost}
  depends_on:
    secrets: { condition: service_completed_successfully }
  ulimits:
    nofile: 65536
  restart: unless-stopped

services:
  secrets:
    <<: *confined
    build: { context: ., target: threadbus }
    command: [make-secrets]
    environment:
      <<: *environment
      XMPP_CERTS: /secrets/tls
    volumes:
      - accounts:/secrets/accounts
      - postgres-password:/secrets/postgres
      - tls:/secrets/tls
      - ${TEAM_FILE:-./docker/team.yaml}:/opt/threadbus/docker/team.yaml:ro
    healthcheck: { disable: true }

  prosody:
    <<: *xmpp
    build: { context: ., target: prosody }
    ports: ["127.0.0.1:${XMPP_PORT:-5222}:5222"]
    volumes: ["prosody:/data", "accounts:/secrets/accounts:ro", "tls:/secrets/tls:ro"]

  ollama:
    <<: *confined
    image: ollama/ollama:0.12.3
    volumes: ["ollama:/root/.ollama"]
    healthcheck: { test: [CMD, ollama, list], interval: 5s, start_period: 60s }
    restart: unless-stopped

  # Downloads those of the two models that are Ollama's, unless it has them.
  models:
    <<: *confined
    image: ollama/ollama:0.12.3
    environment: *models
    entrypoint: [sh, -ec]
    command:
      - |
        for model in $$THREADBUS_MODEL $$THREADBUS_EMBEDDER; do
          name=$${model#ollama/}
          [ "$$name" = "$$model" ] || ollama show "$$name" >/dev/null 2>&1 || ollama pull "$$name"
        done
    depends_on:
      ollama: { condition: service_healthy }

  docs:
    <<: *team
    command: [threadbus, up, --wait, 2m, --only, docs]

  assistant:
    <<: *team
    command: [threadbus, up, --wait, 2m, --only, assistant]

  console:
    <<: *team
    command: [threadbus, up, --only, console]
    ports: ["127.0.0.1:${CONSOLE_PORT:-8080}:8080"]

  ejabberd:
    <<: *xmpp
    profiles: [ejabberd]
    build: { context: ., target: ejabberd }
    ports: ["127.0.0.1:${EJABBERD_PORT:-5322}:5222"]
    volumes: ["ejabberd:/data", "accounts:/secrets/accounts:ro", "tls:/secrets/tls:ro"]

  # It keeps its capabilities, since its entry point starts as root and then changes user.
  postgres:
    profiles: [postgres]
    logging: *logging
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: threadbus
      POSTGRES_DB: threadbus
      POSTGRES_PASSWORD_FILE: /secrets/postgres/password
    volumes: ["postgres:/var/lib/postgresql/data", "postgres-password:/secrets/postgres:ro"]
    depends_on:
      secrets: { condition: service_completed_successfully }
    healthcheck: { test: [CMD, pg_isready, -h, 127.0.0.1, -U, threadbus], interval: 5s, start_period: 60s }
    restart: unless-stopped

  # More processes of the assistant, beside the first.
  replica:
    <<: *team
    profiles: [postgres]
    command: [threadbus, up, --wait, 2m, --only, assistant]
    environment:
      <<: *environment
      NEEDS_PROFILE: postgres
    deploy:
      replicas: ${REPLICAS:-2}

  chroma:
    <<: *confined
    profiles: [chroma]
    image: chromadb/chroma:1.5.9
    entrypoint: [chroma]
    command: [run, --path, /data, --host, 0.0.0.0, --port, "8000"]
    volumes: ["chroma:/data"]
    healthcheck: { test: [CMD, bash, -c, "</dev/tcp/127.0.0.1/8000"], interval: 5s, start_period: 60s }
    restart: unless-stopped

volumes:
  accounts:
  tls:
  postgres-password:
  state:
  prosody:
  ejabberd:
  ollama:
  postgres:
  chroma:
