# yaml-language-server: $schema=../team.schema.json
# The help desk that `threadbus demo` runs. `threadbus up examples/help-desk.yaml` runs it too.
stateDir: memory

server:
  port: 0

models:
  main: auto

knowledge:
  handbook:
    paths: [handbook]

agents:
  assistant:
    kind: llm
    description: Answers from the documents, and asks an expert when they are silent.
    provider: main
    systemPrompt: >-
      You are a help desk. Search the documents before you answer, and answer briefly from what they say.
      When they do not answer the question, ${WHEN_SILENT:-ask the human expert}; never guess.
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
