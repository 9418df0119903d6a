import type { Agent } from "@threadbus/bus";
import type { Logger } from "@threadbus/core";
import express, { type Express, type Response } from "express";
import { answerFailures } from "../web/failure.ts";
import { askRoute } from "./ask.ts";
import type { Metrics } from "./metrics.ts";
import type { Probes, Verdict } from "./probes.ts";

interface Parts {
  probes: Probes;
  metrics: Metrics;
  ask: { agent: Agent; token: string } | undefined;
  logger: Logger;
}

export function createApp({ probes, metrics, ask, logger }: Parts): Express {
  const app = express().disable("x-powered-by").disable("etag");
  const tell = (response: Response, verdict: Verdict): void =>
    void response.status(verdict.ok ? 200 : 503).json(verdict);
  app.get("/healthz", (_request, response) => tell(response, probes.health));
  app.get("/readyz", (_request, response) => tell(response, probes.readiness));
  app.get("/metrics", async (_request, response) => {
    response.type(metrics.contentType).send(await metrics.text());
  });
  if (ask) app.use("/ask", askRoute(ask.agent, ask.token, logger));
  const asking = ask ? ", or POST /ask" : ". The option `ask` opens POST /ask";
  return app.use(answerFailures(logger, `There is no such route. Use GET /healthz, /readyz or /metrics${asking}.`));
}
