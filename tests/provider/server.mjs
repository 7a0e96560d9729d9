// node server.mjs PORT RETURN_ADDRESS. Whoever signs in types the claims that they are to have.

import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";

const [port, returnAddress] = process.argv.slice(2);
const accounts = new Map();
const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [{ client_id: "hra", client_secret: "made-up-secret", redirect_uris: [returnAddress] }],
  claims: { email: ["email", "email_verified"], profile: ["name"] },
  features: { devInteractions: { enabled: false } },
  pkce: { required: () => true },
  findAccount: (_context, accountId) => ({ accountId, claims: () => accounts.get(accountId) }),
});

async function interact(request, response) {
  if (request.method === "GET") {
    response.setHeader("Content-Type", "text/html");
    return response.end('<link rel="icon" href="data:,"><form method="post"><input name="claims"><button>Go on</button></form>');
  }
  const given = new URLSearchParams(await text(request)).get("claims");
  if (!given) return provider.interactionFinished(request, response, { error: "access_denied" });
  const claims = JSON.parse(given);
  accounts.set(claims.sub, claims);
  const grant = new provider.Grant({ accountId: claims.sub, clientId: "hra" });
  grant.addOIDCScope("openid email profile");
  return provider.interactionFinished(request, response, { login: { accountId: claims.sub }, consent: { grantId: await grant.save() } });
}

const serve = provider.callback();
createServer((request, response) => (request.url.startsWith("/interaction/") ? interact : serve)(request, response)).listen(port, "127.0.0.1");
