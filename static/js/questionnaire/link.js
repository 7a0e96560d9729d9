// The expert's link, and the requests that it allows.

import { fetchReply } from "../network.js";

const TIME_LIMIT = 20000;
/** Read once. Another expert's link may be opened in this tab while an answer is still on its way. */
const secret = location.hash.slice(1);

export const isStillOpen = () => location.hash.slice(1) === secret;

/**
 * @param {string} path
 * @param {Values} [body]
 * @param {Values} [headers]
 */
export function request(path, body, headers = {}) {
  const options = {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Expert ${encodeURIComponent(secret)}`, "Content-Type": "application/json", ...headers },
    body: body && JSON.stringify(body),
  };
  // A plant's guest network may answer any address with its own page.
  const checked = (/** @type {import("../network.js").Reply} */ reply) => (reply.data || reply.status === 204 ? reply : { ok: false, status: 0 });
  const { api, language } = document.body.dataset;
  return fetchReply(api + path + (body ? "" : `?language=${language}`), { ...options, credentials: "omit" }, TIME_LIMIT).then(checked);
}
