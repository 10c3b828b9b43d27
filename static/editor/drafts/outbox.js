// Sends drafts to the server. One that has not arrived waits in local storage, under its owner's id.

const GONE = 410;
// A browser refuses a larger request that is to outlive its page.
const MAX_KEEPALIVE_BYTES = 60_000;

const prefix = (owner) => `pressmark.draft.${owner}.`;
const keyOf = (fields) => prefix(fields.get("draft.owner")) + fields.get("draft.tab");

// Signing in again in another tab changes the token, so the cookie is read afresh each time.
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];

export function post(url, fields) {
  const body = new URLSearchParams(fields);
  body.delete("csrfmiddlewaretoken");
  const headers = { "HX-Request": "true", "X-CSRFToken": csrfToken() ?? "" };
  const keepalive = body.toString().length < MAX_KEEPALIVE_BYTES;
  return fetch(url, { method: "POST", body, headers, keepalive }).catch(() => Response.error());
}

// Storage can be full or forbidden.
function withStorage(act) {
  try {
    return act(localStorage) ?? true;
  } catch {
    return false;
  }
}

export const enqueue = (fields) => withStorage((storage) => storage.setItem(keyOf(fields), fields));
export const dequeue = (fields) => withStorage((storage) => storage.removeItem(keyOf(fields)));

export async function send(url, fields) {
  const response = await post(url, fields);
  const isLatest = withStorage((storage) => storage.getItem(keyOf(fields)) === fields.toString());
  if ((response.ok || response.status === GONE) && isLatest) dequeue(fields);
  return response;
}

// Sends this owner's waiting drafts, and returns the URLs of those that arrived.
export async function flushOutbox(url, owner) {
  const queued = withStorage((storage) => Object.entries(storage)) || [];
  const delivered = [];
  for (const [, fields] of queued.filter(([key]) => key.startsWith(prefix(owner)))) {
    const response = await send(url, new URLSearchParams(fields));
    if (response.ok) delivered.push((await response.json()).url);
  }
  return delivered;
}
