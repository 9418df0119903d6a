-- Prosody 0.12 for Threadbus agents: TLS required, registration closed, no federation unless it is given a port.
--
-- Environment variable     Default
-- XMPP_DOMAIN              localhost
-- XMPP_INTERFACE           every interface
-- XMPP_PORT                5222 (STARTTLS)
-- XMPP_DIRECT_TLS_PORT     5223
-- XMPP_WEBSOCKET_PORT      5281 (wss, at /xmpp-websocket)
-- XMPP_CERTS               /etc/prosody/certs, which holds DOMAIN.crt and DOMAIN.key
-- XMPP_DATA                /var/lib/prosody
-- XMPP_REGISTRATION        closed; "open" lets anyone who reaches a port create an account
-- XMPP_FEDERATION_PORT     unset; a port, usually 5269, turns federation on
-- XMPP_FEDERATION_CA       the system's authorities; a PEM file that other servers' certificates are checked against
-- XMPP_DNS                 the system's resolver; ADDRESS or ADDRESS@PORT of a private one
-- XMPP_LOG_LEVEL           info
-- XMPP_RUN_AS_ROOT         unset; "true" lets Prosody run as root

local domain = ENV_XMPP_DOMAIN or "localhost"
local certs = ENV_XMPP_CERTS or "/etc/prosody/certs"
local identity = { certificate = certs .. "/" .. domain .. ".crt", key = certs .. "/" .. domain .. ".key" }
local addresses = ENV_XMPP_INTERFACE and { ENV_XMPP_INTERFACE } or { "*", "::" }

data_path = ENV_XMPP_DATA or "/var/lib/prosody"
run_as_root = ENV_XMPP_RUN_AS_ROOT == "true"
log = { { levels = { min = ENV_XMPP_LOG_LEVEL or "info" }, to = "console" } }

-- The module "limits" stays out: at its usual 10 kB/s, a message of 100 KB takes ten seconds.
modules_enabled = { "disco", "ping", "roster", "saslauth", "smacks", "tls", "websocket" }
modules_disabled = ENV_XMPP_FEDERATION_PORT and {} or { "s2s", "s2s_auth_certs" }

interfaces = addresses
c2s_ports = { tonumber(ENV_XMPP_PORT or 5222) }
c2s_direct_tls_ports = { tonumber(ENV_XMPP_DIRECT_TLS_PORT or 5223) }
http_ports = {}
https_ports = { tonumber(ENV_XMPP_WEBSOCKET_PORT or 5281) }
https_interfaces = addresses
http_default_host = domain

certificates = certs
ssl = identity
c2s_direct_tls_ssl = identity
https_ssl = identity
c2s_require_encryption = true
-- The seconds in which a connection must sign in.
c2s_timeout = 60

-- The other server must show a certificate for its domain. Agents still admit only whom their `allow` names.
s2s_ports = { tonumber(ENV_XMPP_FEDERATION_PORT or "") }
s2s_secure_auth = true
s2s_ssl = { certificate = identity.certificate, key = identity.key, cafile = ENV_XMPP_FEDERATION_CA }
unbound = ENV_XMPP_DNS and { forward = ENV_XMPP_DNS, resolvconf = false }

authentication = "internal_hashed"
allow_registration = ENV_XMPP_REGISTRATION == "open"

-- With Nagle's algorithm, the second of two stanzas waits some 40 ms. The send buffer holds a burst for a slow reader.
-- A client whose machine has died looks online for up to twice read_timeout, which is 840 s by default.
network_settings = { nagle = false, tcp_backlog = 1024, max_send_buffer_size = 128 * 1024 * 1024, read_timeout = 120 }
-- The default collector runs so often that it halves the rate of stanzas.
gc = { mode = "incremental", threshold = 400, speed = 200 }
c2s_stanza_size_limit = 256 * 1024
-- Past this many unacknowledged stanzas, Prosody drops the oldest and tells nobody.
smacks_max_queue_size = 50000
-- The offline messages of one account.
storage_archive_item_limit = 100000

VirtualHost(domain)
modules_enabled = ENV_XMPP_REGISTRATION == "open" and { "register_ibr" } or {}
