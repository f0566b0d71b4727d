// A canvas that stays sharp, follows the page's theme and type size, and has a few pens.
import { element, figures } from "./dom.js";

export class Surface {
  /** `paint()` draws the whole picture; it is called again whenever the canvas is resized. */
  constructor(paint) {
    this.paint = paint;
    this.canvas = element("canvas", { role: "img" });
    this.pen = this.canvas.getContext("2d");
    this.root = element("div", { class: "surface" }, this.canvas);
    this.observer = new ResizeObserver(() => this.draw());
    this.observer.observe(this.root);
  }

  stop() {
    this.observer.disconnect();
  }

  describe(text) {
    this.canvas.setAttribute("aria-label", text);
  }

  draw() {
    const { canvas, pen } = this;
    [this.width, this.height] = [this.root.clientWidth, this.root.clientHeight];
    if (!this.width || !this.height) return;
    const style = getComputedStyle(canvas);
    this.ink = style.color;
    this.paper = style.getPropertyValue("--st-background-color");
    this.em = parseFloat(style.fontSize);
    const ratio = window.devicePixelRatio;
    const [width, height] = [Math.round(this.width * ratio), Math.round(this.height * ratio)];
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    Object.assign(pen, { font: `${this.em}px ${style.fontFamily}`, lineJoin: "round" });
    this.paint();
  }

  /** `pick(x, y)` gives what lies at a pixel, or null; `choose` gets it on a click. */
  onPick(pick, choose) {
    this.canvas.onpointermove = ({ offsetX, offsetY }) => {
      this.canvas.style.cursor = pick(offsetX, offsetY) === null ? "" : "pointer";
    };
    this.canvas.onclick = ({ offsetX, offsetY }) => choose(pick(offsetX, offsetY));
  }

  faded(alpha, paint) {
    const before = this.pen.globalAlpha;
    this.pen.globalAlpha *= alpha;
    paint();
    this.pen.globalAlpha = before;
  }

  line(corners, colour, width = 1, dashes = []) {
    const { pen } = this;
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.setLineDash(dashes);
    pen.beginPath();
    for (const [x, y] of corners) pen.lineTo(x, y);
    pen.stroke();
    pen.setLineDash([]);
  }

  box(x, y, width, height, colour) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(x, y, width, height);
  }

  dot([x, y], radius, colour) {
    this.pen.fillStyle = colour;
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.pen.fill();
  }

  /** Centred text is kept inside the canvas. A halo lets it stand on top of a drawing. */
  text(words, x, y, { align = "center", halo = false } = {}) {
    const { pen } = this;
    const half = pen.measureText(words).width / 2 + 1;
    if (align === "center") x = Math.min(Math.max(x, half), this.width - half);
    Object.assign(pen, { textAlign: align, textBaseline: "middle", fillStyle: this.ink });
    if (halo) {
      Object.assign(pen, { strokeStyle: this.paper, lineWidth: 5 });
      pen.strokeText(words, x, y);
    }
    this.faded(halo ? 1 : 0.75, () => pen.fillText(words, x, y));
  }

  /** A horizontal axis from 0 to `end` at height `y`, with its title below. */
  axis(toX, end, y, title, smallestStep = 0) {
    this.faded(0.25, () =>
      this.line(
        [
          [toX(0), y],
          [toX(end), y],
        ],
        this.ink,
      ),
    );
    for (const tick of ticks(end, this.width / (5 * this.em), smallestStep)) {
      this.text(figures(tick), toX(tick), y + 0.8 * this.em);
    }
    if (title) this.text(title, toX(end / 2), y + 2 * this.em);
  }
}

/** Round values from 0 to `end`, in at most `most` steps. */
export function ticks(end, most, smallestStep = 0) {
  const rough = Math.max(end / Math.max(most, 2), smallestStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((lead) => lead * power >= rough);
  return Array.from({ length: Math.floor(end / step) + 1 }, (_, index) => index * step);
}
