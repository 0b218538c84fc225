// Asks the service to transliterate texts, in requests that are each small enough to be quick.

import { send } from "./requests.js";

// Returns the texts in the script `to`. One request has `most` characters at most.
export async function transliterate(texts, to, most, signal) {
  const piece = RegExp(`[^]{1,${most - 1}}(?:\\s|$)|[^]{1,${most}}`, "gu");
  const batches = [[]];
  let size = 0;
  for (const [position, text] of texts.entries()) {
    for (const part of text.match(piece) ?? []) {
      if (size && size + part.length > most) {
        batches.push([]);
        size = 0;
      }
      batches.at(-1).push({ position, part });
      size += part.length;
    }
  }
  const converted = texts.map(() => "");
  for (const batch of batches) {
    const body = { texts: batch.map(({ part }) => part), to };
    const parts = await send("POST", "page/transliterate", body, signal);
    for (const [n, { position }] of batch.entries()) converted[position] += parts[n];
  }
  return converted;
}
