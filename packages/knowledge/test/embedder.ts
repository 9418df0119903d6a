/** Words that mean the same share a dimension, so that meaning and spelling can be told apart in tests. */
const MEANINGS = [
  /refund|money|reimburs/g,
  /ship|parcel|deliver/g,
  /password|login|sign in/g,
  /holiday|vacation|leave/g,
  /cat|kitten/g,
];

export function meanings(texts) {
  return texts.map((text) => [...MEANINGS.map((words) => text.toLowerCase().match(words)?.length ?? 0), 0.1]);
}

/** The same embedder, with a name, and a list of all the texts that it was given. */
export function countingEmbedder(model = "meanings") {
  const texts = [];
  const embed = (batch) => {
    texts.push(...batch);
    return meanings(batch);
  };
  return { model, texts, embed };
}
