// Scripts for a model, and the outcome of a request as one text.

export const said = ({ messages }) => messages.filter(({ role }) => role === "user").map(({ content }) => content);

/** Answers with all that the user has said in the conversation. */
export const recite = (request) => said(request).join("|");

export const lastText = ({ messages }) => messages.at(-1).content;

/** The reply's body, or the error's code. */
export const outcome = (promise) => promise.then(({ body }) => body).catch((error) => error.code);
