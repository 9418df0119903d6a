import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { http, openTab, signIn, startSite } from "../test/site.ts";
import { startConsole } from "./index.ts";

const tokenIn = (link) => new URL(link).hash.replace("#token=", "");

function skipAhead(ms) {
  const now = Date.now;
  const spy = vi.spyOn(Date, "now").mockImplementation(() => now() + ms);
  onTestFinished(() => spy.mockRestore());
}

describe("starting", () => {
  const options = { domain: "localhost", service: "xmpp://127.0.0.1:5222", agents: [], port: 0 };

  test.each([
    [{ domain: "a@b" }, /domain "a@b" is not one/],
    [{ service: "http://127.0.0.1" }, /is not an xmpp:/],
    [{ agents: ["two words"] }, /not an XMPP address/],
    [{ agents: "bot@localhost" }, /`agents` is not a list/],
    [{ store: "postgres://127.0.0.1/console" }, /SQLite file/],
    [{ publicUrl: "desk.example.com" }, /publicUrl/],
    [{ port: 70_000 }, /cannot use port/],
  ])("refuses %o at once", async (bad, message) => {
    const failure = { code: "invalid_input", message: expect.stringMatching(message) };
    await expect(startConsole({ ...options, ...bad })).rejects.toMatchObject(failure);
  });

  test("refuses a store that is no database, and a port that is in use", async () => {
    const store = join(scratch(), "notes.txt");
    writeFileSync(store, "These are someone's notes, and no database.");
    await expect(startConsole({ ...options, store })).rejects.toMatchObject({ code: "store_failed" });
    const { web } = await startSite();
    await expect(startConsole({ ...options, port: web.port })).rejects.toMatchObject({ code: "address_in_use" });
  });

  test("serves the page under a policy that admits only its own files, with under 100 KB of script", async () => {
    const { web } = await startSite();
    const page = await http(web, "GET", "/");
    expect(page.headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(page.text).not.toMatch(/https?:/);
    const script = await http(web, "GET", /src="\.(.*?\.js)"/.exec(page.text)[1]);
    expect(script.status).toBe(200);
    expect(gzipSync(script.text).length).toBeLessThan(100_000);
    expect((await http(web, "GET", "/assets/../../../package.json")).status).toBe(404);
  });
});

describe("signing in", () => {
  test("takes a name alone, in any case, and keeps the session in an HttpOnly cookie", async () => {
    const { web, server } = await startSite({ notice: "No model." });
    const { cookie, headers } = await signIn(web, { ...(await server.account("ada")), jid: " Ada " });
    expect(headers["set-cookie"][0]).toMatch(/; HttpOnly; SameSite=Strict$/);
    const { json } = await http(web, "GET", "/api/session", { headers: { cookie: `other=1; ${cookie}` } });
    expect(json).toEqual({ jid: "ada@localhost", domain: "localhost", notice: "No model." });
    expect((await http(web, "GET", "/api/session")).json).toEqual({ domain: "localhost" });
    expect((await http(web, "GET", "/api/session")).json.jid).toBeUndefined();
  });

  test("says the same of a wrong password and of an unknown name, also while the account is signed in", async () => {
    const site = await startSite();
    await site.tab("ada");
    for (const jid of ["ada", "nobody"]) {
      const refusal = { status: 401, cookie: undefined, json: { message: "The name or the password is wrong." } };
      expect(await signIn(site.web, { jid, password: "guess" })).toMatchObject(refusal);
    }
  });

  test("refuses an account of another domain, and says when the server is down", async () => {
    const { web, server } = await startSite();
    const foreign = await signIn(web, { jid: "ada@example.com", password: "p" });
    expect(foreign).toMatchObject({ status: 400, json: { message: expect.stringContaining("localhost only") } });
    const ada = await server.account("ada");
    await server.stop();
    expect(await signIn(web, ada)).toMatchObject({ status: 503, json: { code: "unreachable" } });
  });

  test("tries five of many parallel guesses, then refuses even the right password for a while", async () => {
    const { web, server } = await startSite();
    const [ada, bob] = [await server.account("ada"), await server.account("bob")];
    const guess = (_, n) => signIn(web, { ...ada, password: `guess ${n}` }, { "x-forwarded-for": `client-${n}` });
    const guesses = await Promise.all(Array.from({ length: 9 }, guess));
    expect(guesses.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429, 429, 429]);
    expect((await signIn(web, ada)).json.message).toBe("Too many failed sign-ins. Try again in 5 min.");
    expect((await signIn(web, bob)).status).toBe(200);
    skipAhead(5 * 60_000);
    expect((await signIn(web, ada)).status).toBe(200);
  });

  test("a link works from two browsers, and not after twelve hours", async () => {
    const { web, server } = await startSite();
    const token = tokenIn(web.signInLink(await server.account("ada")));
    const [first, second] = await Promise.all([signIn(web, { token }), signIn(web, { token })]);
    expect([first.json.jid, second.json.jid]).toEqual(["ada@localhost", "ada@localhost"]);
    expect(first.cookie).not.toBe(second.cookie);
    expect((await signIn(web, { token: token.slice(1) })).status).toBe(401);
    skipAhead(12 * 3_600_000);
    expect((await signIn(web, { token })).json.message).toMatch(/link has expired/);
  });

  test("signing out ends that browser's tabs and cookie, and leaves another browser signed in", async () => {
    const site = await startSite();
    const [laptop, phone] = [await site.tab("ada"), await site.tab("ada")];
    await http(site.web, "DELETE", "/api/session", { headers: { cookie: laptop.cookie } });
    expect((await laptop.closed).reason).toBe("Signed out.");
    await expect(openTab(site.web, laptop.cookie)).rejects.toThrow("401");
    expect(await phone.call("history")).toEqual({ items: [] });
  });

  test("signing in with a changed password ends the sessions of the old one", async () => {
    const site = await startSite();
    const old = await site.tab("ada");
    await site.server.account("ada", { password: "a new password" });
    const fresh = await site.tab("ada");
    expect((await old.closed).reason).toBe("Signed out.");
    expect(fresh.hello.status.linked).toBe(true);
  });

  test("removing an account ends its sessions", async () => {
    const site = await startSite();
    const tab = await site.tab("ada");
    await site.server.removeAccount("ada");
    expect((await tab.closed).reason).toBe("Signed out.");
    await expect(openTab(site.web, tab.cookie)).rejects.toThrow("401");
  });

  test("no password, link or cookie reaches the store, the log or an error, or outlives a restart", async () => {
    const folder = scratch();
    const lines = [];
    const log = (fields, text) => lines.push(JSON.stringify(fields), text, String(fields.err));
    const logger = { debug: log, info: log, warn: log, error: log, child: () => logger };
    const site = await startSite({ store: join(folder, "console.db"), logger });
    const ada = await site.server.account("ada");
    const token = tokenIn(site.web.signInLink(ada));
    const { cookie } = await signIn(site.web, { token });
    const broken = await http(site.web, "POST", "/api/session", { body: `{"password": ${ada.password}` });
    expect(broken.json).toEqual({
      code: "invalid_input",
      message: expect.stringMatching(/^The body is not a JSON object/),
    });
    await site.restart();

    const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
    const written = [...lines, ...files.map(({ name }) => readFileSync(join(folder, name), "latin1"))].join();
    expect(written).toContain("ada@localhost");
    for (const secret of [ada.password, token, cookie.split("=")[1]]) expect(written).not.toContain(secret);
    expect((await signIn(site.web, { token })).status).toBe(401);
    await expect(openTab(site.web, `threadbus-${site.web.port}=${cookie.split("=")[1]}`)).rejects.toThrow("401");
  });
});

describe("other sites", () => {
  test("can neither sign in, sign out nor open the socket", async () => {
    const site = await startSite();
    const { web } = site;
    const { cookie } = await site.tab("ada");
    const ada = await site.server.account("ada");
    for (const origin of ["https://other.example", `http://127.0.0.1:${web.port + 1}`, "null", undefined]) {
      expect((await signIn(web, ada, { origin })).status).toBe(403);
      expect((await http(web, "DELETE", "/api/session", { headers: { cookie, origin } })).status).toBe(403);
      await expect(openTab(web, cookie, { origin: origin ?? "" })).rejects.toThrow("403");
    }
  });

  test("get nothing through a name of their own that points at the console", async () => {
    const site = await startSite();
    const { cookie } = await site.tab("ada");
    const headers = { host: `other.example:${site.web.port}`, origin: `http://other.example:${site.web.port}` };
    expect((await http(site.web, "GET", "/api/session", { headers })).status).toBe(403);
    await expect(openTab(site.web, cookie, headers)).rejects.toThrow("403");
  });

  test("behind a proxy, only the public origin counts and the cookie is Secure", async () => {
    const { web, server } = await startSite({ publicUrl: "https://desk.example/help" });
    const ada = await server.account("ada");
    const proxied = { host: "desk.example", origin: "https://desk.example" };
    expect(web.signInLink(ada)).toMatch(/^https:\/\/desk\.example\/help\/#token=[\w-]{43}$/);
    expect((await signIn(web, ada)).status).toBe(403);
    const { cookie, headers } = await signIn(web, ada, proxied);
    expect(headers["set-cookie"][0]).toMatch(/^__Host-threadbus=.*; Secure$/);
    expect((await (await openTab(web, cookie, proxied)).event("hello")).jid).toBe("ada@localhost");
  });
});

describe("limits", () => {
  test("a bad call gets an error and the tab goes on; a frame that is no call, or too large, closes it", async () => {
    const site = await startSite();
    const tab = await site.tab("ada");
    await expect(tab.call("constructor")).rejects.toThrow("no such call");
    await expect(tab.call("answer", { id: 7 })).rejects.toThrow("The id is refused");
    await expect(tab.call("say", { agent: "bot@localhost", text: " " })).rejects.toThrow("must not be blank");
    await expect(tab.call("say", { agent: "bot@localhost", text: "x".repeat(200_001) })).rejects.toThrow("200,000");
    tab.socket.send("[]");
    expect((await tab.closed).code).toBe(1008);
    const second = await openTab(site.web, tab.cookie);
    second.socket.on("error", () => {}).send("x".repeat(2 * 2 ** 20 + 1));
    expect((await second.closed).code).toBe(1009);
    expect((await signIn(site.web, { jid: "ada", password: "x".repeat(9000) })).status).toBe(413);
  });

  test("one person's calls and tabs are limited, and another's are not touched", async () => {
    const site = await startSite();
    const [ada, bob] = [await site.tab("ada"), await site.tab("bob")];
    const results = await Promise.allSettled(Array.from({ length: 310 }, () => ada.call("ping")));
    expect(results.filter(({ status }) => status === "rejected")).toHaveLength(10);
    await bob.call("ping");
    for (let tabs = 1; tabs < 20; tabs++) await openTab(site.web, ada.cookie);
    expect((await (await openTab(site.web, ada.cookie)).closed).reason).toMatch(/open in 20 tabs/);
  });
});
