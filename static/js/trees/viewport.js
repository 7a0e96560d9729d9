// Panning and zooming. The diagram scrolls inside its frame, so keys, touch and scroll bars work too.

const LEAST = 0.05;
const MOST = 2;
const LEAST_AT_FIRST = 1;
const MOST_IN_FITTING = 1.2;

export class Viewport {
  scale = 1;

  constructor(frame) {
    this.frame = frame;
    frame.addEventListener(
      "wheel",
      (event) => {
        if (!event.ctrlKey && !event.metaKey) return;
        event.preventDefault();
        this.zoom(Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 250), event);
      },
      { passive: false },
    );
    frame.addEventListener("pointerdown", (event) => this.startPanning(event));
  }

  get svg() {
    return this.frame.querySelector("svg");
  }

  apply() {
    const { width, height } = this.svg.viewBox.baseVal;
    Object.assign(this.svg.style, { width: `${width * this.scale}px`, height: `${height * this.scale}px` });
  }

  /** The point under `about` stays where it is. */
  zoom(factor, about) {
    const frame = this.frame.getBoundingClientRect();
    const { clientX, clientY } = about ?? { clientX: frame.left + frame.width / 2, clientY: frame.top + frame.height / 2 };
    const before = this.svg.getBoundingClientRect();
    this.scale = Math.max(LEAST, Math.min(MOST, this.scale * factor));
    this.apply();
    const after = this.svg.getBoundingClientRect();
    const grown = after.width / before.width;
    this.frame.scrollBy(after.left + (clientX - before.left) * grown - clientX, after.top + (clientY - before.top) * grown - clientY);
  }

  fit(least = LEAST) {
    const { width, height } = this.svg.viewBox.baseVal;
    this.scale = Math.max(least, Math.min(MOST_IN_FITTING, (this.frame.clientWidth - 2) / width, (this.frame.clientHeight - 2) / height));
    this.apply();
  }

  /** As much as fits while the labels can still be read. */
  fitReadably() {
    this.fit(LEAST_AT_FIRST);
  }

  /** Scrolls only if the box is out of sight, unless it is to be centred. */
  reveal(box, centred = false) {
    const [frame, at] = [this.frame, box].map((each) => each.getBoundingClientRect());
    const [right, bottom] = [frame.left + this.frame.clientWidth, frame.top + this.frame.clientHeight];
    const across = centred || at.left < frame.left || at.right > right;
    const down = centred || at.top < frame.top || at.bottom > bottom;
    this.frame.scrollBy(Number(across) * ((at.left + at.right - frame.left - right) / 2), Number(down) * ((at.top + at.bottom - frame.top - bottom) / 2));
  }

  startPanning(start) {
    const onScrollBar = start.target === this.frame && (start.offsetX > this.frame.clientWidth || start.offsetY > this.frame.clientHeight);
    if (start.pointerType !== "mouse" || start.button || onScrollBar || start.target.closest("[role=treeitem]")) return;
    const { scrollLeft, scrollTop } = this.frame;
    const panning = new AbortController();
    const { signal } = panning;
    addEventListener("pointermove", (now) => this.frame.scrollTo(scrollLeft + start.clientX - now.clientX, scrollTop + start.clientY - now.clientY), { signal });
    addEventListener("pointerup", () => panning.abort(), { signal });
  }
}
