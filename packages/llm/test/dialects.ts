// Each vendor's wire format, from the server's side. `read` refuses what the vendor refuses, and gives the request in
// one common form; `write` gives the chunks of a reply, of which the last `ending` say that it is whole.

export class Refusal extends Error {}

function demand(condition, message) {
  if (!condition) throw new Refusal(message);
}

function onlyFields(object, known) {
  for (const field of Object.keys(object)) demand(known.split(" ").includes(field), `Unrecognized argument: ${field}`);
}

const sse = (data, event) => `${event ? `event: ${event}\n` : ""}data: ${JSON.stringify(data)}\n\n`;
const pieces = (text) => text?.match(/.{1,5}/gsu) ?? [];
const embed = (text) => [text.length, Number.parseInt(text, 10) || 0];

export const SIGNATURE = "c2lnbmVk+/==";

export const openai = {
  model: "openai/gpt-5-test",
  root: "/v1",
  chatPath: "/v1/chat/completions",
  embedPath: "/v1/embeddings",
  keyOf: (headers) => headers.authorization?.replace("Bearer ", ""),
  error: (message) => ({ error: { message, type: "invalid_request_error" } }),
  badKey: (key) => [401, `Incorrect API key provided: ${key}.`],
  overflow: "This model's maximum context length is 8192 tokens. However, your messages resulted in 9000 tokens.",
  streamError: sse({ error: { message: "The server had an error" } }),
  ending: 3,
  read(body) {
    demand(!("max_tokens" in body), "Unsupported parameter: 'max_tokens' is not supported with this model.");
    const fields = "temperature max_completion_tokens tools tool_choice parallel_tool_calls response_format seed";
    onlyFields(body, `model messages stream stream_options ${fields}`);
    demand(body.tools?.length !== 0, "[] is too short - 'tools'");
    demand(body.tools || !("tool_choice" in body || "parallel_tool_calls" in body), "only allowed with 'tools'");
    for (const tool of body.tools ?? []) demand(/^[\w-]{1,64}$/.test(tool.function.name), "Invalid function name");
    const format = body.response_format?.json_schema;
    demand(!format || format.schema.type === "object", "schema must be a JSON Schema of 'type: \"object\"'");
    demand(!format?.strict || format.schema.additionalProperties === false, "'additionalProperties' must be false");
    let open = [];
    for (const message of body.messages) {
      if (message.role === "tool") {
        demand(open.includes(message.tool_call_id), "role 'tool' must respond to a preceding 'tool_calls'");
        open = open.filter((id) => id !== message.tool_call_id);
        continue;
      }
      demand(open.length === 0, "'tool_calls' must be followed by tool messages responding to each id");
      demand(message.tool_calls?.length !== 0, "Invalid 'tool_calls': empty array");
      open = message.tool_calls?.map((call) => call.id) ?? [];
      for (const call of message.tool_calls ?? []) demand(call.id.length <= 40, "Invalid id: string too long");
    }
    demand(open.length === 0, "'tool_calls' must be followed by tool messages responding to each id");
    const of = (role) => body.messages.filter((message) => message.role === role).map(({ content }) => content);
    return {
      system: of("system")[0],
      user: of("user"),
      results: of("tool"),
      tools: body.tools?.map((tool) => tool.function.name) ?? [],
      forced: body.tool_choice?.function?.name,
      schema: format?.schema,
      temperature: body.temperature,
      maxTokens: body.max_completion_tokens,
    };
  },
  chunk: (delta, finish_reason = null) => sse({ choices: [{ index: 0, delta, finish_reason }] }),
  write({ text, reasoning, calls = [], truncated }) {
    const { chunk } = openai;
    return [
      chunk({ role: "assistant", content: "" }),
      ...pieces(reasoning).map((piece) => chunk({ reasoning_content: piece })),
      ...pieces(text).map((content) => chunk({ content })),
      ...calls.flatMap(([name, args], index) => [
        chunk({ tool_calls: [{ index, id: `call_${index}`, type: "function", function: { name, arguments: "" } }] }),
        ...pieces(JSON.stringify(args)).map((piece) =>
          chunk({ tool_calls: [{ index, function: { arguments: piece } }] }),
        ),
      ]),
      chunk({}, truncated ? "length" : calls.length > 0 ? "tool_calls" : "stop"),
      sse({ choices: [], usage: { prompt_tokens: 11, completion_tokens: 7 } }),
      "data: [DONE]\n\n",
    ];
  },
  embed({ input }) {
    demand(input.length <= 2048 && !input.includes(""), "'$.input' is invalid");
    return { data: input.map((text, index) => ({ index, embedding: embed(text) })).reverse() };
  },
};

export const ollama = {
  model: "ollama/qwen-test",
  root: "",
  chatPath: "/api/chat",
  embedPath: "/api/embed",
  contentType: "application/x-ndjson",
  keyOf: openai.keyOf,
  error: (error) => ({ error }),
  badKey: () => [401, "unauthorized"],
  overflow: "the input length exceeds the context length",
  streamError: `${JSON.stringify({ error: "model runner has unexpectedly stopped" })}\n`,
  ending: 1,
  read(body) {
    for (const call of body.messages.flatMap((message) => message.tool_calls ?? [])) {
      demand(typeof call.function.arguments === "object", "json: cannot unmarshal string into tool_calls.arguments");
    }
    const of = (role) => body.messages.filter((message) => message.role === role).map(({ content }) => content);
    return {
      system: of("system")[0],
      user: of("user"),
      results: of("tool"),
      tools: body.tools?.map((tool) => tool.function.name) ?? [],
      forced: /Call the tool (\w+)/.exec(body.messages.at(-1).content)?.[1],
      schema: body.format,
      temperature: body.options.temperature,
      maxTokens: body.options.num_predict,
    };
  },
  write({ text, reasoning, calls = [], truncated, inputTokens = 11 }) {
    const line = (message, rest) =>
      `${JSON.stringify({ message: { role: "assistant", content: "", ...message }, done: false, ...rest })}\n`;
    const done_reason = truncated ? "length" : "stop";
    return [
      ...pieces(reasoning).map((thinking) => line({ thinking })),
      ...pieces(text).map((content) => line({ content })),
      ...calls.map(([name, args]) => line({ tool_calls: [{ function: { name, arguments: args } }] })),
      line({}, { done: true, done_reason, prompt_eval_count: inputTokens, eval_count: 7 }),
    ];
  },
  embed: ({ input }) => ({ embeddings: input.map(embed) }),
};

export const anthropic = {
  model: "anthropic/claude-test",
  root: "",
  chatPath: "/v1/messages",
  keyOf: (headers) => headers["x-api-key"] ?? openai.keyOf(headers),
  error: (message) => ({ type: "error", error: { type: "invalid_request_error", message } }),
  badKey: () => [401, "invalid x-api-key"],
  overflow: "prompt is too long: 210000 tokens > 200000 maximum",
  streamError: sse({ type: "error", error: { type: "overloaded_error", message: "Overloaded" } }, "error"),
  ending: 2,
  read(body) {
    onlyFields(body, "model messages stream max_tokens system temperature tools tool_choice output_config thinking");
    demand(body.max_tokens > 0, "max_tokens: Field required");
    demand(body.messages[0].role === "user", 'first message must use the "user" role');
    const schema = body.output_config?.format?.schema;
    demand(!schema || schema.additionalProperties === false, "'additionalProperties' must be explicitly set to false");
    const all = body.messages.flatMap((message) => message.content);
    const ofType = (blocks, type) => blocks.filter((block) => block.type === type);
    const ids = ofType(all, "tool_use").map((block) => block.id);
    demand(new Set(ids).size === ids.length, "`tool_use` ids must be unique");
    demand(ids.length === 0 || body.tools, "Requests which include `tool_use` blocks must define `tools`");
    for (const id of ids) demand(/^[\w-]+$/.test(id), "tool_use.id: String should match pattern");
    for (const block of ofType(all, "text")) demand(block.text.trim(), "text content blocks must be non-empty");
    for (const block of ofType(all, "tool_use")) demand(typeof block.input === "object", "input: should be an object");
    for (const block of ofType(all, "thinking")) demand(block.signature === SIGNATURE, "Invalid `signature`");
    for (const [position, { role, content }] of body.messages.entries()) {
      demand(/^(user|assistant)$/.test(role) && content.length > 0, "messages must have a role and content");
      const asked = ofType(body.messages[position - 1]?.content ?? [], "tool_use").map((block) => block.id);
      const answered = content.slice(0, asked.length).map((block) => block.tool_use_id);
      demand(`${asked}` === `${answered}`, "`tool_use` ids were found without `tool_result` blocks immediately after");
      demand(ofType(content, "tool_result").length === asked.length, "unexpected `tool_use_id` in `tool_result`");
    }
    const fromUser = body.messages.flatMap(({ role, content }) => (role === "user" ? content : []));
    return {
      system: body.system,
      user: ofType(fromUser, "text").map(({ text }) => text),
      results: ofType(all, "tool_result").map(({ content }) => content),
      tools: body.tool_choice?.type === "none" ? [] : (body.tools?.map((tool) => tool.name) ?? []),
      forced: body.tool_choice?.name,
      schema,
      temperature: body.temperature,
      maxTokens: body.max_tokens === 8192 ? undefined : body.max_tokens,
    };
  },
  write({ text, reasoning, calls = [], truncated, reason }) {
    const event = (type, fields) => sse({ type, ...fields }, type);
    const thoughts = pieces(reasoning).map((thinking) => ({ type: "thinking_delta", thinking }));
    const blocks = [
      reasoning && [
        { type: "thinking", thinking: "", signature: "" },
        ...thoughts,
        { type: "signature_delta", signature: SIGNATURE },
      ],
      reasoning && [{ type: "redacted_thinking", data: "b3BhcXVl" }],
      text && [{ type: "text", text: "" }, ...pieces(text).map((piece) => ({ type: "text_delta", text: piece }))],
      ...calls.map(([name, args], position) => [
        { type: "tool_use", id: `toolu_${position}`, name, input: {} },
        ...pieces(JSON.stringify(args).replace(/^{}$/, "")).map((partial_json) => ({
          type: "input_json_delta",
          partial_json,
        })),
      ]),
    ].filter(Boolean);
    const stop_reason = reason ?? (truncated ? "max_tokens" : calls.length > 0 ? "tool_use" : "end_turn");
    return [
      event("message_start", { message: { usage: { input_tokens: 4, cache_read_input_tokens: 7, output_tokens: 1 } } }),
      ...blocks.flatMap(([content_block, ...deltas], index) => [
        event("content_block_start", { index, content_block }),
        ...deltas.map((delta) => event("content_block_delta", { index, delta })),
        event("content_block_stop", { index }),
      ]),
      event("message_delta", { delta: { stop_reason }, usage: { output_tokens: 7 } }),
      event("message_stop"),
    ];
  },
};

export const google = {
  model: "google/gemini-test",
  root: "",
  chatPath: "/v1beta/models/gemini-test:streamGenerateContent?alt=sse",
  embedPath: "/v1beta/models/gemini-test:batchEmbedContents",
  keyOf: (headers) => headers["x-goog-api-key"],
  error: (message) => ({ error: { code: 400, message, status: "INVALID_ARGUMENT" } }),
  badKey: () => [400, "API key not valid. Please pass a valid API key."],
  overflow: "The input token count (1200000) exceeds the maximum number of tokens allowed (1048576).",
  streamError: sse({ candidates: [{ finishReason: "MALFORMED_FUNCTION_CALL" }] }),
  ending: 1,
  read(body) {
    onlyFields(body, "contents systemInstruction tools toolConfig generationConfig");
    const config = body.generationConfig ?? {};
    demand(!(body.tools && config.responseMimeType), "Function calling with a response mime type is unsupported");
    demand(
      body.contents[0].role === "user",
      "Please ensure that function call turn comes immediately after a user turn",
    );
    for (const [position, { role, parts }] of body.contents.entries()) {
      demand(/^(user|model)$/.test(role) && parts.length > 0, "contents.parts must not be empty");
      const calls = body.contents[position - 1]?.parts.filter((part) => part.functionCall) ?? [];
      const responses = parts.filter((part) => part.functionResponse);
      demand(calls.length === responses.length, "function response parts must equal the function call parts");
      const signed = [SIGNATURE, "skip_thought_signature_validator"].includes(calls[0]?.thoughtSignature);
      demand(calls.length === 0 || signed, "Function call is missing a thought_signature in functionCall parts");
    }
    const parts = body.contents.flatMap(({ role, parts }) => (role === "user" ? parts : []));
    return {
      system: body.systemInstruction?.parts[0].text,
      user: parts.flatMap((part) => part.text ?? []),
      results: parts.flatMap((part) => Object.values(part.functionResponse?.response ?? {})),
      tools: body.tools?.[0].functionDeclarations.map((tool) => tool.name) ?? [],
      forced: body.toolConfig?.functionCallingConfig.allowedFunctionNames?.[0],
      schema: config.responseJsonSchema,
      temperature: config.temperature,
      maxTokens: config.maxOutputTokens,
    };
  },
  write({ text, reasoning, calls = [], truncated, reason }) {
    const chunk = (part, rest, usageMetadata) =>
      sse({ candidates: [{ content: { role: "model", parts: [part] }, ...rest }], usageMetadata });
    const usage = { promptTokenCount: 11, candidatesTokenCount: 5, thoughtsTokenCount: 2 };
    return [
      ...pieces(reasoning).map((piece) => chunk({ text: piece, thought: true })),
      ...pieces(text).map((piece) => chunk({ text: piece })),
      ...calls.map(([name, args], position) =>
        chunk({ functionCall: { name, args }, thoughtSignature: position === 0 ? SIGNATURE : undefined }),
      ),
      chunk({ text: "" }, { finishReason: reason ?? (truncated ? "MAX_TOKENS" : "STOP") }, usage),
    ];
  },
  embed({ requests }) {
    demand(requests.length <= 100, "at most 100 requests can be in one batch");
    return { embeddings: requests.map(({ content }) => ({ values: embed(content.parts[0].text) })) };
  },
};
