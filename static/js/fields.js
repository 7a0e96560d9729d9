// Reading, filling and marking the named controls inside a form or a table row.

export const focused = () => /** @type {PageElement} */ (document.activeElement);

/** @param {ParentNode} root */
export const controlsOf = (root) => [...root.querySelectorAll(":is(input, select, textarea)[name]")];

const named = (root, name) => controlsOf(root).filter((control) => control.name === name);

/**
 * Checkboxes with a `value` make a list; one without is true or false.
 * @param {ParentNode} root
 * @param {string} name
 */
export function valueIn(root, name) {
  const controls = named(root, name);
  const [first] = controls;
  const chosen = controls.filter((control) => control.checked).map((control) => control.value);
  if (first.type === "radio") return chosen[0] ?? "";
  if (first.type === "checkbox") return first.hasAttribute("value") ? chosen : first.checked;
  return first.value;
}

/**
 * @param {ParentNode} root
 * @returns {Values}
 */
export function valuesOf(root) {
  return Object.fromEntries(controlsOf(root).map(({ name }) => [name, valueIn(root, name)]));
}

/**
 * The values as the server rendered them, whatever has been typed or restored since.
 * @param {PageElement} root
 */
export function renderedValuesOf(root) {
  const form = document.createElement("form");
  form.append(...controlsOf(root).map((control) => control.cloneNode(true)));
  HTMLFormElement.prototype.reset.call(form);
  return valuesOf(form);
}

/**
 * @param {PageElement} root
 * @param {string} name
 * @param {any} value
 */
export function showValue(root, name, value) {
  for (const control of named(root, name)) {
    if (control.type === "radio") control.checked = control.value === value;
    else if (control.type !== "checkbox") control.value = Array.isArray(value) ? value.join(", ") : (value ?? "");
    else control.checked = Array.isArray(value) ? value.map(String).includes(control.value) : Boolean(value);
  }
}

/**
 * The field's label and the value, in the words that the page uses.
 * @param {PageElement} root
 * @param {string} name
 * @param {unknown} value
 */
export function describe(root, name, value) {
  const controls = named(root, name);
  const [first] = controls;
  const choice = [...(first.options ?? controls)].find((each) => each.value === String(value ?? ""));
  const label = first.dataset.label ?? first.getAttribute("aria-label") ?? first.labels[0]?.textContent ?? name;
  if (typeof value === "boolean") return [label, value ? gettext("Yes") : gettext("No")];
  return [label, choice?.dataset.text ?? choice?.text ?? (String(value ?? "") || gettext("(empty)"))];
}

/**
 * A refusal's messages by field, without the facts that it gives to the script.
 * @param {Values} errors
 */
const causesOf = (errors) => Object.entries(errors).filter(([name]) => name !== "current" && name !== "deletions");

/**
 * @param {string | Values} errors
 * @returns {string[]}
 */
export function messagesOf(errors) {
  if (typeof errors === "string") return [errors];
  return causesOf(errors).flatMap(([, causes]) => messagesOf(causes));
}

/**
 * Each message goes beside its field. What has no field goes to the form's own place.
 * @param {PageElement} root
 * @param {Values} errors
 */
export function showErrors(root, errors) {
  const places = [...root.querySelectorAll("[data-error]")];
  for (const place of places) place.textContent = "";
  for (const control of controlsOf(root)) control.removeAttribute("aria-invalid");
  for (const [name, causes] of causesOf(errors)) {
    const place = places.find((p) => p.dataset.error === name) ?? places.find((p) => !p.dataset.error);
    place.textContent = [place.textContent, ...messagesOf(causes)].filter(Boolean).join("\n");
    for (const control of named(root, name)) control.setAttribute("aria-invalid", "true");
  }
}

/** @param {PageElement} root */
export const viewOf = (root) => ({
  showValue: (name, value) => showValue(root, name, value),
  showErrors: (errors) => showErrors(root, errors),
  describe: (name, value) => describe(root, name, value),
  isChoice: (name) => named(root, name)[0].matches("select, [type=checkbox], [type=radio]"),
  filledValues: () => Object.fromEntries(Object.entries(valuesOf(root)).filter(([, value]) => value !== "")),
});
