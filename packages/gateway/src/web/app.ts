import { join } from "node:path";
import { isRecord, packageRoot, ThreadbusError } from "@threadbus/core";
import express, { type Express, type Router } from "express";
import type { SessionInfo } from "../protocol.ts";
import type { Credentials, Sessions } from "../sessions.ts";
import type { Settings } from "../settings.ts";
import { answerFailures } from "./failure.ts";
import { checkHost, checkOrigin, cookieFor, HEADERS, tokenOf } from "./guard.ts";

export function createApp(settings: Settings, sessions: Sessions): Express {
  const app = express();
  app.disable("x-powered-by");
  // Behind a proxy, the client's address is the one that the proxy adds to X-Forwarded-For.
  app.set("trust proxy", settings.publicUrl ? 1 : false);
  app.use((request, response, next) => {
    response.set(HEADERS);
    checkHost(request, settings);
    if (request.method !== "GET" && request.method !== "HEAD") checkOrigin(request, settings);
    next();
  });
  app.use("/api/session", sessionRoutes(settings, sessions));
  app.use(pageRoutes());
  app.use(answerFailures(settings.logger, "There is no such page."));
  return app;
}

function sessionRoutes(settings: Settings, sessions: Sessions): Router {
  const { domain, notice } = settings;
  const info = (token: string | undefined): SessionInfo => {
    const session = sessions.find(token);
    return session ? { domain, notice, jid: session.desk.jid } : { domain };
  };
  return express
    .Router()
    .use((_request, response, next) => {
      response.set("Cache-Control", "no-store");
      next();
    })
    .get("/", (request, response) => void response.json(info(tokenOf(request, settings))))
    .post("/", express.json({ limit: "8kb" }), async (request, response) => {
      const token = await sessions.signIn(readSignIn(request.body), request.ip ?? "");
      sessions.find(tokenOf(request, settings))?.end();
      response.set("Set-Cookie", cookieFor(request, settings, token)).json(info(token));
    })
    .delete("/", (request, response) => {
      sessions.find(tokenOf(request, settings))?.end();
      response.set("Set-Cookie", cookieFor(request, settings)).json(info(undefined));
    });
}

function readSignIn(body: unknown): Credentials | { token: string } {
  const { jid, password, token } = isRecord(body) ? body : ({} as Record<string, unknown>);
  if (typeof token === "string") return { token };
  if (typeof jid === "string" && typeof password === "string" && password !== "") return { jid, password };
  throw new ThreadbusError("invalid_input", "Give your name and your password.");
}

function pageRoutes(): Router {
  const folder = join(packageRoot(), "dist", "ui");
  return express
    .Router()
    .use("/assets", express.static(join(folder, "assets"), { immutable: true, maxAge: "1y" }))
    .use(express.static(folder))
    .get("/", () => {
      throw new ThreadbusError("missing_dependency", "The console's page is not built. Run `npm run build`.");
    });
}
