import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "../scratch.ts";
import { daemon } from "../servers/daemon.ts";
import { embedded } from "../servers/index.ts";
import { startDocs } from "./office.ts";
import {
  answer,
  chromium,
  heading,
  inChat,
  newPage,
  press,
  rows,
  running,
  say,
  show,
  signIn,
  stage,
  useBrowser,
} from "./stage.ts";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const text = (question) => ({ kind: "text", question });

describe.skipIf(!chromium)("the inbox", () => {
  useBrowser();

  test("of two experts the first to answer wins, and the other keeps their draft", async () => {
    const { open, askAssistant } = await stage({ experts: ["ada@localhost", "bob@localhost"] });
    const [ada, bob] = [await open("ada", "Inbox"), await open("bob", "Inbox")];
    const reply = askAssistant("Do we ship to Iceland?");
    await bob.getByLabel("Your answer").fill("I believe");
    await ada.getByText("for sam@localhost").waitFor();
    await answer(ada, "Yes, by boat.");
    expect(await reply).toBe("The expert says: Yes, by boat.");
    await bob.getByText("Someone else answered first").waitFor();
    expect(await bob.getByLabel("Your unsent draft").inputValue()).toBe("I believe");
    expect(await rows(bob).count()).toBe(0);
    expect(await bob.getByRole("link", { name: "Team" }).count()).toBe(0);
  });

  test("a reload and a second tab show exactly the open questions, with the draft", async () => {
    const { open, askAda } = await stage();
    const page = await open("ada", "Inbox");
    askAda(text("First?"));
    await answer(page, "Done.");
    const reply = askAda(text("Second?"));
    await heading(page, "Second?");
    await page.getByLabel("Your answer").fill("Half a thought");
    await page.reload();
    expect(await page.getByLabel("Your answer").inputValue()).toBe("Half a thought");
    expect(await rows(page).allTextContents()).toEqual([expect.stringContaining("Second?")]);
    expect(page.url()).not.toContain("token");

    const second = await page.context().newPage();
    await second.goto(page.url());
    await press(second, "Send answer");
    expect((await reply).body).toBe("Half a thought");
    await expect.poll(() => rows(page).count()).toBe(0);
    await page.getByRole("link", { name: "History" }).click();
    await page.reload();
    await page.getByRole("link", { name: "First?" }).click();
    await page.getByText("Done.").waitFor();
  });

  test("the gateway and the agent are killed while a question is open, and the answer still arrives", async () => {
    const server = running(await embedded.start());
    running(await startDocs(await server.account("docs")));
    const [account, ada, folder] = [await server.account("assistant"), await server.account("ada"), scratch()];
    const start = async (port) => {
      const settings = JSON.stringify({ account, folder, port });
      const child = daemon([process.execPath, "--import", "tsx", here("office-main.ts"), settings], here("../.."));
      onTestFinished(() => child.end(true));
      return { ...child, port: Number((await child.printed(/^ready (\d+)\n/m))[1]) };
    };
    const first = await start(0);
    const page = await newPage();
    await page.goto(`http://127.0.0.1:${first.port}`);
    await signIn(page, ada);
    await say(page, "Do we ship to Iceland?");
    await page.getByRole("link", { name: "Answer in the inbox" }).click();
    await page.getByLabel("Your answer").fill("Yes, by boat.");

    await first.end(true);
    await page.getByText("Reconnecting to the console").waitFor();
    await press(page, "Send answer");
    await page.getByRole("alert").getByText("There is no connection").waitFor();
    await start(first.port);
    await page.getByText("Your session has ended").waitFor();
    await signIn(page, ada);
    await press(page, "Send answer");
    await inChat(page, "The expert says: Yes, by boat.");
    await show(page, "Inbox");
    await heading(page, "Nothing is waiting for you");
  });

  test("a tool runs as approved, with edited arguments, or not at all", async () => {
    const refunds = [];
    const { open, askAssistant } = await stage({ refunds });
    const page = await open("ada", "Inbox");
    const request = async (order) => {
      const reply = askAssistant(`Refund order ${order}`);
      await page.getByRole("definition").getByText(order).waitFor();
      return { reply };
    };
    const approved = await request("A1");
    expect(refunds).toEqual([]);
    await press(page, "Approve");
    expect(await approved.reply).toContain("refunded 80");

    const edited = await request("B2");
    await press(page, "Edit arguments");
    await page.getByLabel("as JSON").fill('{"order": "B2", "amount": ');
    await press(page, "Approve with changes");
    await page.getByRole("alert").getByText("not valid JSON").waitFor();
    await page.getByLabel("as JSON").fill('{"order": "B2", "amount": 25}');
    await press(page, "Approve with changes");
    expect(await edited.reply).toContain("refunded 25");

    const rejected = await request("C3");
    await page.getByLabel("Reason").fill("Paid back already");
    await press(page, "Reject");
    expect(await rejected.reply).toContain("Paid back already");
    expect(refunds).toEqual([
      { order: "A1", amount: 80 },
      { order: "B2", amount: 25 },
    ]);
  });

  test("neither a double click nor stray typing decides the next approval", async () => {
    const { open, askAda } = await stage();
    const page = await open("ada", "Inbox");
    const first = askAda({ kind: "approval", question: "One?" });
    await heading(page, "One?");
    const second = askAda({ kind: "approval", question: "Two?" });
    await rows(page).nth(1).waitFor();
    await press(page, "Approve");
    await heading(page, "Two?");
    await page.getByRole("button", { name: "Approve" }).dispatchEvent("click", { detail: 2 });
    await page.keyboard.type("a big data set\n");
    await press(page, "Reject");
    expect([(await first).data.answer, (await second).data.answer]).toEqual([{ approved: true }, { approved: false }]);
  });

  test("every kind of question can be answered by keyboard alone", async () => {
    const { open, askAda } = await stage();
    const page = await open("ada", "Inbox");
    const replies = [];
    for (const question of [
      text("Why?"),
      { kind: "choice", question: "Which?", choices: ["red", "blue"] },
      { kind: "edit", question: "Like this?", draft: "Dear all" },
      { kind: "approval", question: "May I?" },
    ]) {
      replies.push(askAda(question));
      await rows(page).getByText(question.question).waitFor();
    }
    const keys = async (title, ...pressed) => {
      await heading(page, title);
      for (const key of pressed) await page.keyboard.press(key);
    };
    await keys("Why?", "j");
    await keys("Which?", "2", "Enter");
    await keys("Like this?", "r", "Control+End", "!", "Control+Enter");
    await keys("May I?", "X", "Enter");
    await keys("Why?", "r", "j", "k", "Control+Enter");
    const answers = (await Promise.all(replies)).map(({ body, data }) => data.answer.approved ?? body);
    expect(answers).toEqual(["jk", "blue", "Dear all!", false]);
  });

  test("a remembered answer serves the next person, until it is forgotten", async () => {
    const { open, askAssistant } = await stage();
    const [ada, bob] = [await open("ada", "Inbox"), await open("bob", "Chat")];
    const first = askAssistant("Do we ship to Iceland?");
    await ada.getByLabel("Remember this answer").check();
    await answer(ada, "Iceland gets parcels by boat.");
    await first;
    const forget = async (page) => {
      await say(page, "Can you ship to Iceland?");
      await page.getByRole("button", { name: "Answer by ada@localhost" }).click();
      page.once("dialog", (dialog) => dialog.accept());
      await press(page, "Forget this answer");
    };
    await forget(bob);
    await bob.getByRole("alert").getByText("may not change").waitFor();
    expect(await bob.getByRole("log").textContent()).toContain("Iceland gets parcels by boat.");
    expect(await rows(ada).count()).toBe(0);

    await show(ada, "Chat");
    await forget(ada);
    await ada.getByText("Forgotten.").waitFor();
    askAssistant("Do we ship to Iceland?");
    await show(ada, "Inbox");
    await heading(ada, "Do we ship to Iceland?");
  });

  test("a question raises the count in the title and, when the page is not in use, a notification", async () => {
    const { open, askAda } = await stage();
    const page = await open("ada", "Chat", { permissions: ["notifications"] });
    await page.evaluate(() => {
      window.raised = [];
      // Playwright gives every page the focus.
      document.hasFocus = () => false;
      window.Notification = class extends Notification {
        constructor(...given) {
          super(...given);
          window.raised.push(this);
        }
      };
    });
    askAda(text("Seen this?"));
    await expect.poll(() => page.title()).toBe("(1) Chat · Threadbus");
    await press(page, "Available");
    await page.getByRole("button", { name: "Away" }).waitFor();
    askAda(text("Asked while away?"));
    await expect.poll(() => page.title()).toBe("(2) Chat · Threadbus");
    const raised = await page.evaluate(() => window.raised.map(({ title, body }) => [title, body]));
    expect(raised).toEqual([["sam has a question", "Seen this?"]]);
    await page.evaluate(() => window.raised[0].dispatchEvent(new Event("click")));
    await heading(page, "Seen this?");
    await page.reload();
    await expect.poll(() => page.title()).toBe("(1) Inbox · Threadbus");
  });

  test("signing out leaves no draft in the browser", async () => {
    const { open, askAda } = await stage();
    const page = await open("ada", "Inbox");
    askAda(text("Why?"));
    await page.getByLabel("Your answer").fill("A private thought");
    const kept = () => page.evaluate(() => JSON.stringify(localStorage));
    expect(await kept()).toContain("A private thought");
    await press(page, "Sign out");
    await heading(page, "Sign in");
    expect([await kept(), await page.context().cookies()]).toEqual(["{}", []]);
  });

  test("an inbox of 1,000 questions draws no more than one of 100, and any of them can be found and answered", async () => {
    const { open, askAda } = await stage();
    const page = await open("ada", "Inbox");
    const replies = [];
    const fill = async (count) => {
      while (replies.length < count)
        replies.push(askAda(text(`Is parcel P${replies.length}Q late?`), { timeoutMs: 600_000 }));
      await page.getByRole("link", { name: `Inbox ${count}` }).waitFor();
      await page.getByLabel("Your answer").waitFor();
      return page.locator("*").count();
    };
    const [few, many] = [await fill(100), await fill(1000)];
    expect(many).toBeLessThan(few * 1.05);
    await page.reload();
    await page.getByRole("button", { name: "Show more (900 left)" }).click();
    await expect.poll(() => rows(page).count()).toBe(200);
    await page.getByRole("searchbox").fill("p987q");
    await expect.poll(() => rows(page).count()).toBe(1);
    await rows(page).click();
    await heading(page, "P987Q");
    await answer(page, "No.");
    expect((await replies[987]).body).toBe("No.");
    await page.getByRole("link", { name: "Inbox 999" }).waitFor();
  });
});
