import type { Agent } from "@threadbus/bus";
import type { Logger } from "@threadbus/core";
import express, { type Express } from "express";
import { answerFailures } from "../web/failure.ts";
import { askRoute } from "./ask.ts";
import type { Metrics } from "./metrics.ts";

interface Parts {
  agents: Agent[];
  ask: { agent: Agent; token: string } | undefined;
  logger: Logger;
}

export function createApp({ agents, ask, logger }: Parts, metrics: Metrics): Express {
  const app = express().disable("x-powered-by").disable("etag");
  const probe = (path: string, holds: (agent: Agent) => boolean): void => {
    app.get(path, (_request, response) => {
      const ok = agents.every(holds);
      response
        .status(ok ? 200 : 503)
        .json({ ok, agents: Object.fromEntries(agents.map(({ jid, status }) => [jid, status])) });
    });
  };
  // An agent that is reconnecting mends itself. Only one that has stopped needs its process restarted.
  probe("/healthz", ({ status }) => status !== "stopped");
  probe("/readyz", ({ status }) => status === "online");
  app.get("/metrics", async (_request, response) => {
    response.type(metrics.contentType).send(await metrics.text());
  });
  if (ask) app.use("/ask", askRoute(ask.agent, ask.token, logger));
  return app.use(answerFailures(logger));
}
