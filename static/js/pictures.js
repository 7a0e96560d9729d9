// Saving a diagram as a file.

import { toast } from "./toast.js";

// Browsers refuse, or blank, a canvas much larger than this.
const LONGEST_SIDE = 16000;
const MOST_PIXELS = 100e6;
const LEAST_READABLE = 0.6;

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function download(blob, name) {
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name }).click();
}

/**
 * @param {{ ok: boolean, text?: string }} svg
 * @param {string} name
 */
export function downloadSvg({ ok, text }, name) {
  if (ok) download(new Blob([text], { type: "image/svg+xml" }), `${name}.svg`);
  else toast(gettext("The diagram could not be loaded."));
}

/**
 * @param {{ ok: boolean, text?: string }} svg
 * @param {string} name
 */
export async function downloadPng({ ok, text }, name) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${ok ? encodeURIComponent(text) : ""}` });
  try {
    await image.decode();
  } catch {
    return toast(gettext("The diagram could not be loaded."));
  }
  const { width, height } = image;
  const scale = Math.min(2, LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  if (scale < LEAST_READABLE) return toast(gettext("This diagram is too large for a readable PNG. Close some gates, or take the SVG."));
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff" });
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toBlob((blob) => download(blob, `${name}.png`));
}
