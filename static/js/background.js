// A slow request that the server goes on with by itself: its progress, and a way to cancel it.

import { fetchReply, pause, sessionHeaders } from "./network.js";

/** A request that is done within the wait is answered as usual, and nothing is shown. */
export const PREFER = { Prefer: "respond-async, wait=2" };

/** @param {{ status: number, headers?: Headers }} reply */
export const isHandedOver = ({ status, headers }) => status === 202 && headers?.get("Preference-Applied") === "respond-async";

const urlOf = (run) => `/api/v1/request-runs/${run.id}/`;

function showPanel(run) {
  const panel = document.importNode(document.getElementById("one-under-way").content.querySelector("section"), true);
  const place = document.getElementById("under-way");
  // Nothing outside an open dialog can be pressed.
  ([...document.querySelectorAll("dialog[open]")].at(-1) ?? document.body).append(place);
  place.append(panel);
  panel.querySelector("button").addEventListener("click", async ({ target }) => {
    target.disabled = true;
    target.disabled = (await fetchReply(`${urlOf(run)}cancel/`, { method: "POST", headers: sessionHeaders() })).ok;
  });
  return panel;
}

/**
 * Waits for a run to end, and gives the address of its answer to `collect`. Once that has it,
 * the server need not keep it.
 * @template {{ status: number }} T
 * @param {any} run As the 202 gave it.
 * @param {(url: string) => Promise<T>} collect
 * @returns {Promise<T>}
 */
export async function follow(run, collect) {
  const panel = showPanel(run);
  const label = panel.querySelector("b");
  let [state, isReached] = [run, true];
  while (["queued", "running"].includes(state.status)) {
    const remark = isReached ? state.status === "queued" && gettext("waiting for its turn") : gettext("no connection, trying again");
    const text = remark ? `${run.title}: ${remark}` : `${run.title}…`;
    if (label.textContent !== text) label.textContent = text;
    if (state.progress) panel.querySelector("progress").setAttribute("value", state.progress);
    await pause(1);
    const { ok, status, data } = await fetchReply(urlOf(run));
    if (status === 401 || status === 404) break;
    [state, isReached] = [ok ? data : state, ok];
  }
  panel.remove();
  const answer = await collect(run.result_url);
  if (answer.status && answer.status !== 503) await fetchReply(urlOf(run), { method: "DELETE", headers: sessionHeaders() });
  return answer;
}
