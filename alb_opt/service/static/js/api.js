// Calls to the service. All go through fetch, because links and EventSource cannot carry a token.
import { $, el } from "./dom.js";
import { keepToken, token } from "./token.js";

export class Refused extends Error {}
export class Unreachable extends Error {}

/** Browsers see a request through after its window has closed, if it is small. */
const MOST_KEPT_ALIVE = 30_000;
let signingIn = null;

export async function call(path, { method, body, signal, keepalive } = {}) {
  const sent = token();
  const json = body && !(body instanceof FormData);
  const content = json ? new Blob([JSON.stringify(body)]) : body;
  const response = await fetch(`v1/${path}`, {
    method: method ?? (body ? "POST" : "GET"),
    headers: {
      ...(sent && { Authorization: `Bearer ${sent}` }),
      ...(json && { "Content-Type": "application/json" }),
    },
    body: content,
    keepalive: keepalive && content.size < MOST_KEPT_ALIVE,
    signal,
  }).catch((error) => {
    throw signal?.aborted ? error : new Unreachable("The service cannot be reached. Is it still running?");
  });
  if (response.status === 401 && (await (signingIn ??= signIn(sent)))) return call(path, { method, body, signal });
  if (!response.ok) {
    const { detail } = await response.json().catch(() => ({}));
    throw Object.assign(new Refused(detail ?? `The service answered ${response.status}.`), { status: response.status });
  }
  return response;
}

export const ask = async (path, options) => (await call(path, options)).json();

/** The service's own name for the file comes first. */
export async function download(path, filename) {
  const response = await call(path);
  const given = response.headers.get("Content-Disposition")?.split("UTF-8''")[1];
  saveFile(await response.blob(), given ? decodeURIComponent(given) : filename);
}

export function saveFile(blob, filename) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Yields [name, data] for each server-sent event, until the stream ends or breaks. */
export async function* events(path, signal) {
  const reader = (await call(path, { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const { done, value } = await reader.read().catch(() => ({ done: true }));
    signal.throwIfAborted();
    if (done) return;
    const messages = (rest + value).split("\n\n");
    rest = messages.pop();
    for (const message of messages) {
      const [, name, data] = message.match(/^event: (.*)\ndata: (.*)$/) ?? [];
      if (name) yield [name, JSON.parse(data)];
    }
  }
}

/** Says whether there is another token to try: one that was typed, or that the printed address brought to any window. */
async function signIn(refused) {
  const dialog = $("#sign-in");
  $(".notice", dialog).hidden = !refused;
  dialog.returnValue = "";
  dialog.showModal();
  const asking = new AbortController();
  for (const event of ["storage", "hashchange"]) {
    addEventListener(event, () => token() !== refused && dialog.close(), { signal: asking.signal });
  }
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  asking.abort();
  signingIn = null;
  if (dialog.returnValue) keepToken($("input", dialog).value);
  return Boolean(dialog.returnValue) || token() !== refused;
}
