// Calls the service. Paths are relative, so that the page works wherever it is mounted.

export class RequestError extends Error {
  // `status` is 0 if there was no response.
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
  // Never show the response to a cancelled request, even if it arrived in full.
  options.signal?.throwIfAborted();
  if (!response) throw new RequestError("The search service cannot be reached.", 0);
  if (response.status === 204 || (response.ok && answer !== undefined)) return answer;
  const cause = answer?.detail ?? `The search service answered ${response.status}.`;
  throw new RequestError(cause, response.status);
}

// Returns a function that aborts the AbortSignal it returned last, and returns a new one.
export function canceller() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
