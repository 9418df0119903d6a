# yaml-language-server: $schema=../team.schema.json
#
#   threadbus up                                   runs this team
#   threadbus ask assistant "Do you ship abroad?"  asks it, from another terminal in this folder
#   threadbus doctor                               checks all that it depends on
#
# Paths are relative to this file. ${NAME} is a variable, from the environment or from a .env file beside this one.
# Passwords, conversations and indexes are kept in .threadbus.

# The embedded XMPP server runs unless you name another:
# server:
#   service: xmpp://xmpp.example.com:5222
#   domain: example.com

# Processes that run one agent on one PostgreSQL are its replicas:
# store: ${DATABASE_URL}

models:
  # `auto` takes the model of a key that is set, such as OPENAI_API_KEY, else that of a running Ollama.
  # With neither, answers are quotes from the documents. Or name one: openai/gpt-5-nano, ollama/qwen3.
  main:
    model: auto

knowledge:
  handbook:
    # Markdown, text, HTML, PDF, Word, CSV and JSON.
    paths: [handbook]
    # Searches by meaning as well as by keyword:
    # embedder: ollama/nomic-embed-text

agents:
  assistant:
    description: Answers from the documents, and asks an expert when they are silent.
    provider: main
    systemPrompt: >-
      You are a help desk. Search the documents before you answer, and answer briefly from what they say.
      When they do not answer the question, ask the human expert; never guess.
    tools:
      - kind: retrieval
        retrievalAgentJid: docs
      - kind: human
        experts: [you]
        timeout: 5m
        # The answers that an expert marks are found by later searches.
        rememberIn: docs
      # Makes a tool of each function that a module exports:
      # - kind: module
      #   module: tools.ts
    # mcpServers:
    #   - name: crm
    #     url: https://crm.example.com/mcp
    #     headers:
    #       Authorization: Bearer ${CRM_TOKEN}
    # inputGuardrails:
    #   - kind: keyword
    #     blockedKeywords: [password]

  docs:
    kind: retrieval
    description: Searches the documents.
    retriever: handbook
    writers: [assistant, you]

  # The other kinds are coordinator, workflow, module and external:
  # lead:
  #   kind: coordinator
  #   provider: main
  #   subagentIds: [assistant]

# Each person has an account, for the console or any XMPP chat app. `ask` and `chat` sign in as the first.
people:
  you:

# Those who may look into the agents.
operators: [you]

console:
  # Without a port it takes 8080, or a free one.
  host: 127.0.0.1

# Serves /healthz, /readyz and /metrics:
# operations:
#   port: 9464
