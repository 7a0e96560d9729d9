// A step's photograph is made small here, which also drops where and when it was taken.

import { inTurn, send } from "../saving.js";
import { leaveWithToast, toast, toastRefusal } from "../toast.js";

const LONGEST_SIDE = 1200;
const LONGEST_CONTENT = 400000;

/** @param {File} file */
async function reduced(file) {
  const picture = await createImageBitmap(file);
  for (let side = LONGEST_SIDE; ; side *= 0.8) {
    const scale = Math.min(1, side / Math.max(picture.width, picture.height));
    const [width, height] = [picture.width, picture.height].map((length) => Math.max(1, Math.round(length * scale)));
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff" });
    pen.fillRect(0, 0, width, height);
    pen.drawImage(picture, 0, 0, width, height);
    const content = canvas.toDataURL("image/jpeg", 0.8).split(",")[1];
    if (content.length <= LONGEST_CONTENT) return content;
  }
}

document.addEventListener("change", async ({ target }) => {
  const { photographs, task } = target.dataset;
  if (!photographs || !target.files[0]) return;
  const content = await reduced(target.files[0]).catch(() => "");
  target.value = "";
  if (!content) return toast(gettext("This is not a picture that the browser can read. Try a JPEG or a PNG."));
  const answer = await inTurn(() => send("POST", photographs, { task, content }));
  return answer.ok ? leaveWithToast(gettext("Photograph added."), answer.entry) : toastRefusal(answer);
});
