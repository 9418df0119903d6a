import { Agent } from "threadbus";
import { describe, expect, test } from "vitest";
import { chromium, heading, inChat, press, running, say, show, stage, useBrowser } from "./stage.ts";

const parrot = ({ messages }) => messages.at(-1).content;

describe.skipIf(!chromium)("the chat", () => {
  useBrowser();

  test("an answer streams in from any agent, and goes on through a reload", async () => {
    const { open, server } = await stage();
    const poet = running(new Agent(await server.account("poet")));
    let turn;
    let finish;
    poet.onRequest((_, given) => {
      turn = given;
      turn.stream("Roses are ");
      return new Promise((resolve) => {
        finish = resolve;
      });
    });
    await poet.start();
    const page = await open("ada", "Chat");
    await page.getByText("Another agent").click();
    await page.getByLabel("The agent's address").fill("poet");
    await say(page, "A poem");
    await inChat(page, "Roses are");
    await page.getByRole("textbox", { name: "Message" }).fill("Next thought");
    await page.reload();
    await inChat(page, "Roses are");
    turn.stream("red");
    await inChat(page, "Roses are red");
    turn.restartStream();
    turn.stream("Violets");
    await inChat(page, /^Violets$/);
    finish("Violets are blue.");
    await inChat(page, "Violets are blue.");
    expect(await page.getByRole("textbox", { name: "Message" }).inputValue()).toBe("Next thought");
  });

  test("the stop button withdraws the question that the agent had put to an expert", async () => {
    const { open } = await stage();
    const [ada, bob] = [await open("ada", "Inbox"), await open("bob", "Chat")];
    await say(bob, "Do we ship to Iceland?");
    await heading(ada, "Do we ship to Iceland?");
    await inChat(bob, "Asking an expert");
    await press(bob, "Stop");
    await inChat(bob, "You stopped this answer.");
    await ada.getByText("the asker no longer needs it").waitFor();
    await say(bob, "How long do refunds take?");
    await inChat(bob, "five working days");
    bob.once("dialog", (dialog) => dialog.accept());
    await press(bob, "Delete this chat");
    await bob.getByText("Your chats appear here.").waitFor();
  });

  test("markup from people, models and questions stays text, and loads nothing", async () => {
    const { open, web, askAda } = await stage({ script: parrot, notice: "<b>notice</b>" });
    const page = await open("ada", "Chat");
    const loaded = [];
    page.on("request", (request) => loaded.push(request.url()));
    const html = `<img src="${web.url}/seen" onerror="document.title='ran'"><script>document.title='ran'</script>`;
    const links = ["[one](javascript:alert(1))", "[two](JAVA&#115;cript:alert(1))", "[three](data:text/html,x)"];
    const picture = `![chart](${web.url}/seen.png)`;
    await say(
      page,
      [html, `Inline <b>bold</b> &amp; \`<i>&amp;\``, ...links, "[four](/api/session)", picture].join("\n\n"),
    );
    await page.getByRole("link", { name: "[Image: chart]" }).waitFor();
    const shown = await page.locator(".markdown").innerText();
    expect(shown.split(/\n+/)).toEqual([
      html,
      "Inline <b>bold</b> & <i>&amp;",
      "one",
      "two",
      "three",
      "four",
      "[Image: chart]",
    ]);
    expect(await page.locator(".markdown a").count()).toBe(1);
    const elements = () => page.locator("main :is(img, script, b, i), aside b").count();
    expect(await elements()).toBe(0);

    askAda({
      kind: "approval",
      question: html,
      context: html,
      tool: html,
      arguments: { [html]: "a\u202eb\u{e0100}\u3164" },
    });
    await show(page, "Inbox");
    await heading(page, /^<img/);
    expect(await page.getByRole("definition").textContent()).toBe("a\\u202eb\\udb40\\udd00\\u3164");
    expect([await elements(), loaded.filter((url) => url.includes("seen"))]).toEqual([0, []]);
  });

  test("the Enter that confirms an input method's word sends nothing, and Arabic starts at the right", async () => {
    const { open } = await stage({ script: parrot });
    const page = await open("ada", "Chat");
    const field = page.getByRole("textbox", { name: "Message" });
    await field.fill("مرحبا");
    await field.dispatchEvent("keydown", { key: "Enter", keyCode: 229 });
    await field.pressSequentially("!");
    await field.press("Enter");
    const paragraph = page.locator(".markdown p", { hasText: "مرحبا!" });
    const markComesLast = await paragraph.evaluate(({ firstChild: text }) => {
      const left = (at) => {
        const range = new Range();
        range.setStart(text, at);
        range.setEnd(text, at + 1);
        return range.getBoundingClientRect().left;
      };
      return left(5) < left(0);
    });
    expect(markComesLast).toBe(true);
  });

  test("a quoted document's wrapped lines are joined, and an address keeps its lines", async () => {
    const wrapped = "Refunds take five working days from the day that the return reaches\nthe warehouse.";
    const { open } = await stage({ script: [`${wrapped}\n\nAda Lane 1\nOslo`] });
    const page = await open("ada", "Chat");
    await say(page, "Where?");
    await expect
      .poll(() => page.locator(".markdown p").allInnerTexts())
      .toEqual([wrapped.replace("\n", " "), "Ada Lane 1\nOslo"]);
  });

  test("Markdown that is too deep, too wide or too tangled to draw is shown as it was written", async () => {
    const script = [
      `${">".repeat(900)} deep`,
      `${"|a".repeat(3000)}\n${"|-".repeat(3000)}${"\nx".repeat(3000)}`,
      "**a* ".repeat(9000).trim(),
    ];
    const { open } = await stage({ script });
    const page = await open("ada", "Chat");
    for (const text of script) {
      await say(page, "Go on");
      await expect
        .poll(async () => (await page.locator(".markdown > .plain").last().textContent()) === text)
        .toBe(true);
    }
  });
});
