// Calls to the service. Paths are relative, so that the page works wherever it is mounted.

export class Failure extends Error {
  // `status` is 0 if no answer came.
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

export function get(path, parameters, signal) {
  return call(`${path}?${new URLSearchParams(parameters)}`, { signal });
}

export function send(method, path, body, signal) {
  const headers = { "content-type": "application/json" };
  return call(path, { method, headers, body: JSON.stringify(body), signal });
}

async function call(url, options) {
  const response = await fetch(url, options).catch(() => null);
  const answer = await response?.json().catch(() => undefined);
  // An answer that was overtaken must never be shown, even if all of it has come.
  options.signal?.throwIfAborted();
  if (!response) throw new Failure("The search service cannot be reached.", 0);
  if (response.status === 204 || (response.ok && answer !== undefined)) return answer;
  const cause = answer?.detail ?? `The search service answered ${response.status}.`;
  throw new Failure(cause, response.status);
}

// Returns a function that cancels the work it was last called for, and gives a signal for the next.
export function turns() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
