// The page's language. The server words the page, so another language means loading it again.

import { request } from "./link.js";

/**
 * Whether the page is being left for that language.
 * @param {string} language
 */
export function switchTo(language) {
  const isOther = language !== document.body.dataset.language;
  if (isOther) location.replace(`?language=${encodeURIComponent(language)}${location.hash}`);
  return isOther;
}

/** @param {import("./answers.js").Answers} answers */
export function languageChoice(answers) {
  const made = document.importNode(document.getElementsByTagName("template")[0].content, true);
  const [select, error] = [made.querySelector("select"), made.querySelector(".error")];
  select.onchange = async () => {
    const language = select.value;
    await answers.send();
    if ((await request("language/", { language })).ok) return switchTo(language);
    select.value = document.body.dataset.language;
    error.textContent = gettext("Changing the language needs a connection.");
    return false;
  };
  return made;
}
