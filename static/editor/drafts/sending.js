// Drafts on their way to the server. One that has not arrived waits in this browser, under its owner's number.

const GONE = 410;
// A browser refuses a larger request that is to outlive its page.
const MOST_KEPT_ALIVE = 60_000;

const prefix = (owner) => `pressmark.draft.${owner}.`;
const keyOf = (fields) => prefix(fields.get("draft.owner")) + fields.get("draft.tab");

// Signing in again in another tab changes the token, so the cookie is read afresh each time.
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];

export function post(url, fields) {
  const body = new URLSearchParams(fields);
  body.delete("csrfmiddlewaretoken");
  const headers = { "HX-Request": "true", "X-CSRFToken": csrfToken() ?? "" };
  const keepalive = body.toString().length < MOST_KEPT_ALIVE;
  return fetch(url, { method: "POST", body, headers, keepalive }).catch(() => Response.error());
}

// Storage can be full or forbidden.
function stored(act) {
  try {
    return act(localStorage) ?? true;
  } catch {
    return false;
  }
}

export const hold = (fields) => stored((storage) => storage.setItem(keyOf(fields), fields));
export const release = (fields) => stored((storage) => storage.removeItem(keyOf(fields)));

export async function send(url, fields) {
  const response = await post(url, fields);
  const isLatest = stored((storage) => storage.getItem(keyOf(fields)) === fields.toString());
  if ((response.ok || response.status === GONE) && isLatest) release(fields);
  return response;
}

// Returns the addresses of the drafts that were waiting.
export async function sendHeld(url, owner) {
  const held = stored((storage) => Object.entries(storage)) || [];
  const delivered = [];
  for (const [, fields] of held.filter(([key]) => key.startsWith(prefix(owner)))) {
    const response = await send(url, new URLSearchParams(fields));
    if (response.ok) delivered.push((await response.json()).url);
  }
  return delivered;
}
