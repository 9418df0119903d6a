// What a browser test stands on: a server, the office's agents, a console, and pages that must raise no error.
import { Agent } from "threadbus";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { program } from "../installed.ts";
import { embedded } from "../servers/index.ts";
import { launch } from "./chromium.ts";
import { startAssistant, startDocs, startOfficeConsole } from "./office.ts";

export const chromium = program("chromium");
let browser;

export function useBrowser() {
  beforeAll(async () => {
    browser = await launch(chromium);
  });
  afterAll(() => browser?.close());
}

/** A browser of its own. An uncaught error, or anything that the content security policy blocks, fails the test. */
export async function newPage(options = {}) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 800 }, ...options });
  const faults = [];
  context.setDefaultTimeout(45_000);
  context.on("weberror", (fault) => faults.push(fault.error().stack));
  context.on("console", (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return context.newPage();
}

/** Stops it when the test ends. */
export function running(thing) {
  onTestFinished(() => thing.stop({ drainMs: 0 }));
  return thing;
}

export async function stage({ kind = embedded, notice, ...assistant } = {}) {
  const server = running(await kind.start());
  running(await startDocs(await server.account("docs")));
  running(await startAssistant(await server.account("assistant"), assistant));
  const web = running(await startOfficeConsole(server, { notice }));
  const sam = running(new Agent(await server.account("sam")));
  await Promise.all([sam.start(), server.account("ada")]);
  return {
    server,
    web,
    /** Sam asks the assistant. */
    askAssistant: (text) => sam.request("assistant@localhost", text).then(({ body }) => body, String),
    /** Sam asks Ada directly. The outcome is the reply or the error. */
    askAda: (data, options) =>
      sam.request("ada@localhost", data.question, { data, question: true, ...options }).catch((error) => error),
    async open(name, view, options) {
      const page = await newPage(options);
      await page.goto(web.signInLink(await server.account(name)));
      await show(page, view);
      return page;
    },
  };
}

export const show = (page, view) => page.getByRole("navigation", { name: "Views" }).getByText(view).click();
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const heading = (page, name) => page.getByRole("heading", { name }).waitFor();
export const inChat = (page, text) => page.getByRole("log").getByText(text).waitFor();
export const rows = (page) => page.getByRole("region", { name: "Open questions" }).getByRole("listitem");

export async function say(page, text) {
  await page.getByRole("button", { name: "Send", exact: true }).waitFor();
  await page.getByRole("textbox", { name: "Message" }).fill(text);
  await page.keyboard.press("Enter");
}

export async function answer(page, text) {
  await page.getByLabel("Your answer").fill(text);
  await press(page, "Send answer");
}

export async function signIn(page, { jid, password }) {
  await page.getByLabel("Account").fill(jid);
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
}
