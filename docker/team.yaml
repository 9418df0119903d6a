# yaml-language-server: $schema=../team.schema.json
# The help desk of docker-compose.yml. Each container runs a part of it, and bin/threadbus sets the variables that
# depend on the profiles.
server:
  domain: ${XMPP_DOMAIN}
  service: ${XMPP_SERVICE}
  ca: ${ACCOUNTS_DIR}/ca.pem

passwords: ${ACCOUNTS_DIR}/passwords
stateDir: ${STATE_DIR}
# Without the profile postgres, each agent has a SQLite file in stateDir.
store: ${STORE:-}
# Compose waits 30 s before it kills.
drain: 20s

models:
  main: ${THREADBUS_MODEL}

knowledge:
  handbook:
    paths: ${DOCS_DIR}
    refresh: 1m
    embedder: ${THREADBUS_EMBEDDER:-}
    url: ${CHROMA_URL:-}

agents:
  assistant:
    description: Answers from the documents, and asks an expert when they are silent.
    provider: main
    systemPrompt: >-
      You are a help desk. Search the documents before you answer, and answer briefly from what they say.
      When they do not answer the question, ask the human expert; never guess.
    tools:
      - { kind: retrieval, retrievalAgentJid: docs }
      - { kind: human, experts: [you], rememberIn: docs }
  docs:
    kind: retrieval
    description: Searches the documents.
    retriever: handbook
    writers: [assistant, you]

people:
  you:

operators: [you]

console:
  host: ${LISTEN_HOST}
  port: ${CONSOLE_PORT}
  publicUrl: ${CONSOLE_PUBLIC_URL:-}

operations:
  host: ${LISTEN_HOST}
  port: ${OPERATIONS_PORT}
