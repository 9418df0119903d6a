// Models that serve both sides: a Python agent's request has the same `messages` as a Threadbus one's.
export const lastText = ({ messages }) => messages.at(-1).content;

/** Says all that the user has said in this conversation. */
export const recite = ({ messages }) =>
  messages
    .filter(({ role }) => role === "user")
    .map(({ content }) => content)
    .join("|");

/** Calls one tool, with arguments made of the user's message, and answers with its result. */
export const viaTool = (name, argumentsFor) => (request) =>
  request.messages.at(-1).role === "tool"
    ? lastText(request)
    : { toolCalls: [{ name, arguments: argumentsFor(lastText(request)) }] };
