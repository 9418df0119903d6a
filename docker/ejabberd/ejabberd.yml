# ejabberd 23.01 for Threadbus agents: TLS required, registration closed, no federation (see federation.yml).
# What differs between installations is in these macros.
define_macro:
  DOMAIN: localhost
  INTERFACE: "0.0.0.0"
  PORT: 5222
  DIRECT_TLS_PORT: 5223
  WEBSOCKET_PORT: 5281
  # One PEM file with the certificate chain and its key.
  CERTFILE: /etc/ejabberd/ejabberd.pem
  # "all" lets anyone who reaches a port create an account.
  REGISTRATION: none
  LOG_LEVEL: info

hosts:
  - DOMAIN
loglevel: LOG_LEVEL

certfiles:
  - CERTFILE
acme:
  auto: false
# Otherwise the oldest version of TLS is whichever the system's OpenSSL admits.
c2s_protocol_options: [no_sslv3, no_tlsv1, no_tlsv1_1, no_compression, cipher_server_preference]

auth_password_format: scram
disable_sasl_mechanisms:
  - digest-md5
  - X-OAUTH2
# Agents on one machine register from one address.
registration_timeout: infinity
s2s_access: none

# No listener has a shaper: at the usual 3000 B/s, a message of 100 KB takes half a minute.
listen:
  - module: ejabberd_c2s
    ip: INTERFACE
    port: PORT
    starttls_required: true
    max_stanza_size: 262144
    backlog: 1024
  - module: ejabberd_c2s
    ip: INTERFACE
    port: DIRECT_TLS_PORT
    tls: true
    max_stanza_size: 262144
    backlog: 1024
  - module: ejabberd_http
    ip: INTERFACE
    port: WEBSOCKET_PORT
    tls: true
    backlog: 1024
    request_handlers:
      /xmpp-websocket: ejabberd_http_ws

# A session with more stanzas than this waiting to be written is ended.
max_fsm_queue: 100000

shaper_rules:
  # Replicas are resources of one account, and one resource too many evicts the oldest.
  max_user_sessions: 1000
  max_user_offline_messages: 100000

modules:
  mod_disco: {}
  mod_offline:
    access_max_user_messages: max_user_offline_messages
  mod_ping: {}
  mod_register:
    access: REGISTRATION
  mod_roster: {}
  mod_stream_mgmt:
    # What a dead session had not acknowledged goes to the next one instead of bouncing. With "if_offline", it
    # would bounce whenever another replica of the agent is online.
    resend_on_timeout: true
    max_ack_queue: 50000
