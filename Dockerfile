# The last stage is Threadbus. The targets prosody and ejabberd are its XMPP servers, from the Debian packages that
# the tests run. All three run as user 1000, and so can share the volumes of secrets.

FROM node:20.20.2-bookworm-slim AS build
WORKDIR /src
COPY . .
RUN node scripts/setup.mjs
RUN node docker/prune.mjs && chmod +x docker/bin/*

FROM debian:12-slim AS xmpp
RUN useradd --uid 1000 --create-home xmpp
# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o 1000 -g 1000 -m 700 /data /secrets/accounts /secrets/tls
COPY docker /opt/threadbus/docker
RUN chmod +x /opt/threadbus/docker/bin/*
ENV ACCOUNTS_DIR=/secrets/accounts XMPP_CERTS=/secrets/tls XMPP_DATA=/data XMPP_DOMAIN=localhost
ENV XMPP_INTERFACE=0.0.0.0 XMPP_PORT=5222 XMPP_DIRECT_TLS_PORT=5223 XMPP_WEBSOCKET_PORT=5281
WORKDIR /data
VOLUME /data
EXPOSE 5222 5223 5281
HEALTHCHECK --interval=5s --start-period=60s CMD ["bash", "-c", "</dev/tcp/127.0.0.1/$XMPP_PORT"]

FROM xmpp AS prosody
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates lua-unbound prosody && rm -rf /var/lib/apt/lists/*
USER 1000:1000
CMD ["/opt/threadbus/docker/bin/run-prosody"]

FROM xmpp AS ejabberd
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates ejabberd && rm -rf /var/lib/apt/lists/*
USER 1000:1000
CMD ["/opt/threadbus/docker/bin/run-ejabberd"]

FROM node:20.20.2-bookworm-slim AS threadbus
RUN apt-get update && apt-get install -y --no-install-recommends openssl && rm -rf /var/lib/apt/lists/*
RUN install -d -o 1000 -g 1000 -m 700 /data /secrets/accounts /secrets/postgres /secrets/tls
WORKDIR /opt/threadbus
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/package.json /src/LICENSE /src/team.schema.json ./
COPY --from=build /src/bin bin
COPY --from=build /src/dist dist
COPY --from=build /src/docker docker
COPY --from=build /src/examples examples
ENV NODE_ENV=production PATH=/opt/threadbus/docker/bin:$PATH OPERATIONS_PORT=9464
WORKDIR /data
USER 1000:1000
VOLUME /data
EXPOSE 8080 9464
HEALTHCHECK --interval=10s --start-period=5m CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.OPERATIONS_PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["threadbus", "up"]
