import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { listen } from "@threadbus/core";
import { expect, onTestFinished, test } from "vitest";
import { load, one } from "../../test/flows.ts";

/** `answer` gives `[status, body, headers]`, or nothing to stay silent. */
async function serve(answer = () => [200, {}]) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const seen = { method: request.method, url: request.url, headers: request.headers, body: await text(request) };
    const [status, body, headers] = answer(seen, requests.push(seen)) ?? [];
    if (status)
      response
        .writeHead(status, { "content-type": "application/json", "retry-after": "0", ...headers })
        .end(JSON.stringify(body));
  });
  const url = `http://127.0.0.1:${await listen(server, "The test's server", "127.0.0.1", 0)}`;
  onTestFinished(() => void server.close().closeAllConnections());
  return { url, requests };
}

const http = (context, state, options) => one({ type: "http", context }, state, options);

test("the state fills the path, the query and the body, as data", async () => {
  const { url, requests } = await serve(() => [201, { ok: 1 }]);
  const context = {
    url: `$\{API}/users/{id}?q={q}`,
    method: "post",
    headers: { authorization: "env:KEY" },
    params: { tag: "{tags}" },
    body: { n: "{n}", say: "q is {q}" },
  };
  const state = { id: "../@evil/?#", q: 'a&b="c"', tags: ["x", "y"], n: 5 };
  expect(await http(context, state, { env: { API: url, KEY: "Bearer abcdef" } })).toEqual({ ok: 1 });
  expect(requests).toMatchObject([
    {
      method: "POST",
      url: "/users/..%2F%40evil%2F%3F%23?q=a%26b%3D%22c%22&tag=x&tag=y",
      headers: { authorization: "Bearer abcdef", "idempotency-key": expect.any(String) },
      body: '{"n":5,"say":"q is a&b=\\"c\\""}',
    },
  ]);
});

test.each([
  { url: "http://{x}/" },
  { url: "{x}" },
  { url: "http://127.0.0.1{x}" },
  { url: "file:///a" },
  { url: "http://127.0.0.1/", headers: { a: "{x}" } },
])("%o is refused on loading", async (context) => {
  await expect(load([{ type: "http", inputs: "x", context }])).rejects.toThrow("InvalidOption");
});

test.each(["..", "", null])("the path segment %j is refused, and nothing is sent", async (id) => {
  const { url, requests } = await serve();
  await expect(http({ url: `${url}/users/{id}`, method: "DELETE" }, { id })).rejects.toThrow(
    "missing, empty or only dots",
  );
  expect(requests).toEqual([]);
});

test("redirects are followed within the server, and to no other", async () => {
  const other = await serve();
  const { url } = await serve(({ url }) =>
    url === "/new" ? [200, "here"] : [302, "", { location: url === "/old" ? "/new" : other.url }],
  );
  expect(await http({ url: `${url}/old` })).toBe("here");
  await expect(http({ url })).rejects.toThrow("a redirect to another server");
  expect(other.requests).toEqual([]);
});

test.each([
  ["GET", 503, 3],
  ["GET", 404, 1],
  ["POST", 503, 1],
  ["POST", 429, 3],
])("a %s that gets %i is sent %i times", async (method, status, times) => {
  const { url, requests } = await serve(({ url }) => [status, `no ${url}`]);
  const failure = http({ url: `${url}/?key=$\{KEY}`, method }, {}, { env: { KEY: "hunter22" } });
  await expect(failure).rejects.toThrow(`was answered with ${status}: "no /?key=$\{KEY}"`);
  expect(requests).toHaveLength(times);
});

test("silence is a timeout for a GET, and an unknown outcome for a POST", async () => {
  const { url } = await serve(() => undefined);
  const context = { url, timeout_seconds: 0.05, retries: 0 };
  await expect(http(context)).rejects.toMatchObject({ code: "timeout" });
  await expect(http({ ...context, method: "POST" })).rejects.toMatchObject({ code: "outcome_unknown" });
});

test("a server that keeps failing is left alone, and tried again after the cooldown", async () => {
  const { url, requests } = await serve((_, count) => [count <= 4 ? 500 : 200, "back"]);
  const breaking = (cooldown_seconds) =>
    load([{ type: "http", context: { url, retries: 0, failure_threshold: 2, cooldown_seconds } }]);
  const [long, short] = [await breaking(600), await breaking(0.05)];
  for (const workflow of [long, long, short, short]) await workflow.run();
  expect([(await long.run()).error.code, requests.length]).toEqual(["unreachable", 4]);
  await expect.poll(async () => (await short.run()).output).toBe("back");
});

test("a reply over the limit is refused", async () => {
  const { url } = await serve(() => [200, "x".repeat(5000)]);
  await expect(http({ url, max_bytes: 1000 })).rejects.toMatchObject({ code: "too_large" });
});

test("graphql sends the inputs as variables, leaves the query alone, and fails on errors", async () => {
  const { url, requests } = await serve((_, count) => [
    200,
    count === 1 ? { data: { user: 1 } } : { data: null, errors: [{ message: "No such user" }] },
  ]);
  const row = { type: "graphql", context: { url }, prompt: "query($id: ID!) { user(id: $id) {id} }" };
  expect(await one(row, { id: '") {secret}' })).toEqual({ user: 1 });
  expect(JSON.parse(requests[0].body)).toEqual({ query: row.prompt, variables: { id: '") {secret}' } });
  await expect(one(row, { id: 2 })).rejects.toThrow("No such user");
});

test.each([
  ["application/json", '{"name": "{name}"}', '{"name": "\\"<a>&b"}'],
  ["application/soap+xml", "<name>{name}</name>", "<name>&#34;&#60;a&#62;&#38;b</name>"],
  ["application/x-www-form-urlencoded", "name={name}", "name=%22%3Ca%3E%26b"],
  ["text/plain", "Dear {name}", 'Dear "<a>&b'],
  ["application/xml", "{name}", '"<a>&b'],
])("in a body written as %s, %s keeps a value as text", async (type, body, sent) => {
  const { url, requests } = await serve();
  await http({ url, method: "POST", headers: { "Content-Type": type }, body }, { name: '"<a>&b' });
  expect(requests[0].body).toBe(sent);
});

test("a placeholder that no input fills is reported, wherever in the request it stands", async () => {
  const url = "http://127.0.0.1:1/";
  await expect(load([{ type: "http", prompt: `${url}?q={q}` }])).rejects.toThrow("{q} is not among the Input_Fields");
  await expect(load([{ type: "http", prompt: `${url}?key=$\{KEY}` }])).rejects.toThrow("option url");
  const { warnings } = await load([{ type: "http", inputs: "name", context: { url, params: { q: "{nmae}" } } }]);
  expect(warnings).toMatchObject([{ code: "UnknownPlaceholder", column: "Context", hint: "name" }]);
});

test("a POST that the server took and redirected is not sent again when the page behind it is busy", async () => {
  const { url, requests } = await serve(({ method }) =>
    method === "POST" ? [303, {}, { location: "/1" }] : [429, {}],
  );
  await expect(http({ url, method: "POST" })).rejects.toThrow("429");
  expect(requests.map(({ method }) => method)).toEqual(["POST", "GET"]);
});

test.each([{ body: "hi" }, { method: "HEAD", form: { a: 1 } }])(
  "%o is refused, since it cannot be sent",
  async (more) => {
    await expect(load([{ type: "http", context: { url: "http://127.0.0.1", ...more } }])).rejects.toThrow(
      "has no body",
    );
  },
);
