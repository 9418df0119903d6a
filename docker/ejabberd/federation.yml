# ejabberd.yml with federation: start ejabberd with this file in its place.
# The other server must show a certificate for its domain. Agents still admit only whom their `allow` names.
define_macro:
  FEDERATION_PORT: 5269
  # The authorities that other servers' certificates are checked against.
  FEDERATION_CA: /etc/ssl/certs/ca-certificates.crt

include_config_file:
  /etc/ejabberd/ejabberd.yml:
    disallow:
      - s2s_access

s2s_access: all
s2s_use_starttls: required
ca_file: FEDERATION_CA

listen:
  - module: ejabberd_s2s_in
    ip: INTERFACE
    port: FEDERATION_PORT
    max_stanza_size: 524288
