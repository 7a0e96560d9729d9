// The forms of a second factor: each is sent once, and some first ask the browser for a passkey.

const fromText = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
const toText = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

/** The browsers' own conversions from and to JSON are newer than the oldest that we serve. */
async function askForPasskey(form) {
  const publicKey = JSON.parse(form.dataset.options);
  publicKey.challenge = fromText(publicKey.challenge);
  for (const each of [publicKey.user ?? [], publicKey.excludeCredentials ?? [], publicKey.allowCredentials ?? []].flat()) each.id = fromText(each.id);
  const { id, rawId, type, response } = await navigator.credentials[form.dataset.passkey]({ publicKey });
  const parts = ["clientDataJSON", "attestationObject", "authenticatorData", "signature"].filter((name) => response[name]);
  return JSON.stringify({ id, type, rawId: toText(rawId), response: Object.fromEntries(parts.map((name) => [name, toText(response[name])])) });
}

// A code is good only once, so the second answer to a double click would call it wrong.
const SENT_FOR = 5000;
let sentAt = -SENT_FOR;

document.addEventListener("submit", async (event) => {
  const form = event.target;
  const isRepeat = performance.now() - sentAt < SENT_FOR;
  if (isRepeat || form.dataset.passkey) event.preventDefault();
  if (isRepeat) return;
  sentAt = performance.now();
  if (!form.dataset.passkey) return;
  const refusal = form.querySelector("[data-says]");
  refusal.textContent = "";
  try {
    form.elements.passkey.value = await askForPasskey(form);
    HTMLFormElement.prototype.submit.call(form);
  } catch {
    sentAt = -SENT_FOR;
    refusal.textContent = refusal.dataset.says;
  }
});
