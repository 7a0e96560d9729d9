// Requests with a time limit, for the analyst's pages and the expert's alike.

/** @typedef {{ ok: boolean, status: number, headers?: Headers, text?: string, data?: any }} Reply */

const TIME_LIMIT = 60000;
const TRIES_WHILE_BUSY = 3;
/** The browsers' limit for all the requests that outlive a page together is 64 kB. */
const MOST_KEPT_ALIVE = 16000;

export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

export const pause = (/** @type {number} */ seconds) => new Promise((resume) => setTimeout(resume, 1000 * seconds));

/**
 * How long a server that is past its capacity asks to be left alone, or 0. It has not begun the request.
 * @param {(name: string) => string | null | undefined} header
 */
export function busySeconds(header) {
  // Spread out, so that those who were turned away together do not come back together.
  return header("Unavailable-Because") === "busy" ? Number(header("Retry-After")) * (1 + Math.random()) : 0;
}

/**
 * Like `fetchOnce`, and sent again a few times while the server is busy.
 * @param {string} url
 * @param {RequestInit} [options]
 * @returns {Promise<Reply>}
 */
export async function fetchReply(url, options = {}, timeLimit = TIME_LIMIT) {
  for (let tries = 1; ; tries += 1) {
    const reply = await fetchOnce(url, options, timeLimit);
    const seconds = busySeconds((name) => reply.headers?.get(name));
    if (!seconds || tries === TRIES_WHILE_BUSY) return reply;
    await pause(seconds);
  }
}

/**
 * Status 0 means that no answer came, or none in time. `data` is there if the answer is JSON.
 * The limit is a timer of our own: older Safaris lack AbortSignal.timeout, or misname its error.
 * @param {string} url
 * @param {RequestInit} options
 * @param {number} timeLimit
 * @returns {Promise<Reply>}
 */
async function fetchOnce(url, options, timeLimit) {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeLimit);
  // A page that is out of sight may be closed without a word.
  const keepalive = document.hidden && typeof options.body === "string" && options.body.length < MOST_KEPT_ALIVE;
  try {
    const response = await fetch(url, { ...options, keepalive, signal: controller.signal });
    const { headers, redirected } = response;
    const text = await response.text();
    const data = text && headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : undefined;
    // Only a lapsed sign-in is redirected, and the sign-in page is no answer.
    return { ok: response.ok && !redirected, status: redirected ? 401 : response.status, headers, text, data };
  } catch {
    return { ok: false, status: 0 };
  } finally {
    clearTimeout(timer);
  }
}

/** What a signed-in page sends with a POST. The server refuses it once another user has signed in. */
export function sessionHeaders() {
  const token = document.cookie.match(/(?:^|; )hra_csrf=([^;]+)/)?.[1] ?? "";
  return { "X-CSRFToken": token, "Page-User": document.body.dataset.user };
}
