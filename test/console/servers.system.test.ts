import { describe, expect, test } from "vitest";
import { ejabberd, embedded, prosody } from "../servers/index.ts";
import { answer, chromium, heading, inChat, newPage, say, show, signIn, stage, useBrowser } from "./stage.ts";

describe.skipIf(!chromium)("the console", () => {
  useBrowser();

  for (const kind of [embedded, prosody, ejabberd]) {
    test.skipIf(!kind.available())(`takes a question to the expert and back on ${kind.name}`, async () => {
      const { server, web, askAda } = await stage({ kind });
      const ada = await server.account("ada");
      const page = await newPage();
      await page.goto(web.url);
      await signIn(page, { ...ada, password: "wrong" });
      await page.getByText("The name or the password is wrong.").waitFor();
      await signIn(page, ada);

      await say(page, "How long do refunds take?");
      await page.getByRole("list", { name: "Sources" }).getByText("returns.md").waitFor();
      expect(await page.getByRole("log").locator("strong").textContent()).toBe("five working days");
      await say(page, "Do we ship to Iceland?");
      await page.getByRole("link", { name: "Answer in the inbox" }).click();
      await heading(page, "Do we ship to Iceland?");
      await answer(page, "Yes, by boat.");
      await inChat(page, "The expert says: Yes, by boat.");

      await show(page, "Team");
      await page.getByText("LLMBehaviour").waitFor();
      await page.getByRole("link", { name: "ada@localhost asked assistant" }).first().click();
      await expect
        .poll(() => page.getByRole("list", { name: "Timeline" }).locator(".step").allTextContents())
        .toEqual([
          "assistant@localhostagent",
          "custommodel",
          "retrieve_documentstool",
          "docs@localhostagent",
          "custommodel",
          "ask_human_experttool",
          "ada@localhostperson",
          "custommodel",
        ]);

      await show(page, "Inbox");
      const reply = askAda({ kind: "text", question: "Still there?" });
      await heading(page, "Still there?");
      await Promise.all([page.getByText("Reconnecting to the XMPP server").waitFor(), server.restart()]);
      await answer(page, "Yes.");
      expect((await reply).body).toBe("Yes.");
    });
  }
});
