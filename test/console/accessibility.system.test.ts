import axe from "axe-core";
import { describe, expect, test } from "vitest";
import { helpDesk } from "./office.ts";
import { answer, chromium, heading, newPage, press, rows, say, show, signIn, stage, useBrowser } from "./stage.ts";

const RICH =
  "# Times\n\nSee [this](https://example.com).\n\n| Region | Days |\n|---|--:|\n| EU | 3 |\n\n- [x] `one`\n\n> two";
const script = (request) => (request.messages.at(-1).content === "A table" ? RICH : helpDesk(request));

describe.skipIf(!chromium)("every view", () => {
  useBrowser();

  test("keeps the theme that was chosen against the system's", async () => {
    const page = await (await stage()).open("ada", "Chat", { colorScheme: "light" });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await press(page, "Switch between light and dark");
    await page.reload();
    expect(await background()).not.toBe(light);
    await press(page, "Switch between light and dark");
    expect(await background()).toBe(light);
  });

  test.each([
    ["a desktop", 1200],
    ["a phone", 360],
  ])(
    "fits %s and has no axe-core finding, in light and in dark",
    async (_, width) => {
      const { server, web, askAda } = await stage({ script, notice: "Running without a model." });
      const page = await newPage({ viewport: { width, height: 800 }, reducedMotion: "reduce" });
      const findings = [];
      const check = async (view) => {
        for (const colorScheme of ["light", "dark"]) {
          await page.emulateMedia({ colorScheme });
          const { violations } = await page.evaluate(() =>
            window.axe.run({ preload: false, resultTypes: ["violations"] }),
          );
          findings.push(
            ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => [view, colorScheme, id, html])),
          );
        }
        const spills = (element) => element.scrollWidth > element.clientWidth;
        for (const pane of await page.locator("html, .bar, .detail, .list-body, .messages").all()) {
          if (await pane.evaluate(spills)) findings.push([view, "scrolls sideways"]);
        }
      };
      await page.goto(`${web.url}/#token=old`);
      await page.evaluate(axe.source);
      await page.getByText("This sign-in link has expired").waitFor();
      await check("sign-in");
      await signIn(page, await server.account("ada"));
      await page.getByText("Searches the handbook").waitFor();
      await check("new chat");
      await say(page, "A table");
      await page.getByRole("table").waitFor();
      await say(page, "How long do refunds take?");
      await page.getByRole("button", { name: "returns.md" }).click();
      await say(page, "Do we ship to Iceland?");
      await page.getByRole("link", { name: "Answer in the inbox" }).waitFor();
      await check("chat");
      await page.getByRole("link", { name: "Answer in the inbox" }).click();
      await press(page, "Send answer");
      await page.getByRole("alert").waitFor();
      await check("question");
      await answer(page, "Yes.");
      await page.getByText("The expert says").waitFor();
      await show(page, "Inbox");
      await heading(page, "Nothing is waiting for you");
      await check("empty inbox");

      for (const question of [
        { kind: "choice", question: "Which?", choices: ["red", "long".repeat(40)] },
        { kind: "approval", question: "May I?", tool: "refund", arguments: { order: "long".repeat(40), amount: 80 } },
      ]) {
        askAda(question);
        await show(page, "Inbox");
        await rows(page).getByText(question.question).waitFor();
        await check("open questions");
        await rows(page).getByText(question.question).click();
        await heading(page, question.question);
        await check(question.kind);
      }
      await page.goto(`${web.url}/#/history`);
      await page.getByRole("link", { name: "Iceland" }).click();
      await heading(page, "Your answer");
      await check("history");
      await show(page, "Team");
      await page.getByText("LLMBehaviour").waitFor();
      await check("team");
      await page.getByRole("link", { name: "asked assistant" }).first().click();
      await page.getByRole("list", { name: "Timeline" }).waitFor();
      await web.stop();
      await page.getByText("Reconnecting to the console").waitFor();
      await check("timeline, reconnecting");
      expect(findings).toEqual([]);
    },
    240_000,
  );
});
