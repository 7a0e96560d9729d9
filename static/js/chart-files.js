// Saving a chart as SVG or PNG, and its data as CSV. The chart stands just before its buttons.

import { download, downloadPng, downloadSvg } from "./pictures.js";

const SVG = "http://www.w3.org/2000/svg";
const [WIDTH, MARGIN] = [760, 16];
const LETTERING = ["font-family", "font-size", "font-weight", "direction"];
const PAINT = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "opacity", "text-anchor", "paint-order"];

/**
 * @param {Element} element
 * @param {Values} attributes
 */
function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, typeof value === "number" ? value.toFixed(1) : value);
  return element;
}

/**
 * @param {Element} element
 * @param {string[]} names
 */
function styleOf(element, names) {
  const style = getComputedStyle(element);
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name)]));
}

/**
 * A copy that needs no style sheet, and links nowhere.
 * @param {Element} drawing
 * @param {DOMRect} origin
 */
function drawingCopy(drawing, origin) {
  const copy = /** @type {Element} */ (drawing.cloneNode(true));
  const originals = [drawing, ...drawing.querySelectorAll("*")];
  for (const [at, part] of [copy, ...copy.querySelectorAll("*")].entries()) {
    withAttributes(part, styleOf(originals[at], part.matches("text, tspan") ? [...PAINT, ...LETTERING] : PAINT));
    for (const name of ["class", "style", "aria-hidden"]) part.removeAttribute(name);
    if (part.matches("a")) part.removeAttribute("href");
  }
  const { x, y, width, height } = drawing.getBoundingClientRect();
  return withAttributes(copy, { x: x - origin.x, y: y - origin.y, width, height, overflow: "visible" });
}

/**
 * A piece of the page's text, as the browser has broken it into lines.
 * @param {Text} text
 */
function linesOf(text) {
  const range = new Range();
  const lines = [];
  for (const { index, segment } of new Intl.Segmenter().segment(text.data)) {
    range.setStart(text, index);
    range.setEnd(text, index + segment.length);
    const { left, right, top, height, width } = range.getBoundingClientRect();
    if (!width) continue;
    if (!lines.length || top > lines.at(-1).top + height / 2) lines.push({ words: "", left, right, top, height });
    const line = lines.at(-1);
    Object.assign(line, { words: line.words + segment, left: Math.min(line.left, left), right: Math.max(line.right, right) });
  }
  return lines.filter(({ words }) => words.trim());
}

/**
 * @param {Node} node
 * @param {DOMRect} origin
 * @returns {Element[]}
 */
function partsOf(node, origin) {
  if (node instanceof SVGSVGElement) return [drawingCopy(node, origin)];
  if (!(node instanceof Text)) return [...node.childNodes].flatMap((child) => partsOf(child, origin));
  const style = styleOf(node.parentElement, LETTERING);
  const fill = getComputedStyle(node.parentElement).color;
  return linesOf(node).map(({ words, left, right, top, height }) => {
    const place = { x: (style.direction === "rtl" ? right : left) - origin.x, y: top - origin.y + 0.8 * height };
    const line = withAttributes(document.createElementNS(SVG, "text"), { ...style, ...place, fill });
    return Object.assign(line, { textContent: words.replace(/^\s/, "\u00a0") });
  });
}

/**
 * It is laid out afresh, so that a phone gives the same picture and no label is cut short.
 * @param {Element} chart
 */
function pictureOf(chart) {
  const sheet = Object.assign(document.createElement("div"), { className: "chart-sheet" });
  sheet.style.width = `${WIDTH}px`;
  sheet.append(chart.cloneNode(true));
  chart.after(sheet);
  const origin = sheet.getBoundingClientRect();
  const [width, height] = [sheet.scrollWidth + 2 * MARGIN, sheet.scrollHeight + 2 * MARGIN];
  const picture = withAttributes(document.createElementNS(SVG, "svg"), { width, height, viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}` });
  const paper = withAttributes(document.createElementNS(SVG, "rect"), { x: -MARGIN, y: -MARGIN, width, height, fill: "#fff" });
  picture.append(paper, ...partsOf(sheet, origin));
  sheet.remove();
  // XML has no way to write most control characters, which users' text may hold.
  return { ok: true, text: new XMLSerializer().serializeToString(picture).replace(/\p{Cc}/gu, " ") };
}

document.addEventListener("click", ({ target, detail }) => {
  const button = target.closest(".chart-files button");
  if (!button || detail > 1) return;
  const { dataset, previousElementSibling: chart } = button.parentElement;
  if (button.value === "csv") download(new Blob([dataset.table], { type: "text/csv" }), `${dataset.name}.csv`);
  else (button.value === "svg" ? downloadSvg : downloadPng)(pictureOf(chart), dataset.name);
});
