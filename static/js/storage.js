// What a tab keeps from one page to the next. It is found again only by the user who left it.

/** @param {string} name */
const keyOf = (name) => `user ${document.body.dataset.user} ${name}`;

/**
 * Nothing, where the browser refuses storage.
 * @param {string} name
 */
export function kept(name) {
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(name))) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * With no value, forgets it.
 * @param {string} name
 * @param {unknown} [value]
 */
export function keep(name, value) {
  try {
    if (value === undefined) sessionStorage.removeItem(keyOf(name));
    else sessionStorage.setItem(keyOf(name), JSON.stringify(value));
  } catch {
    // The page in sight still holds it.
  }
}
