// A scene of curves. tarc/figures/panels/scenes.py describes it.
import { figures } from "../dom.js";
import { DASHES, Surface, ticks } from "../surface.js";

const MOST_DOTS = 41;

export class Curves extends Surface {
  constructor(view) {
    super(() => this.paintAll());
    this.view = view;
    this.onHover((x) => this.tell(x));
  }

  show(scene) {
    this.scene = scene;
  }

  toX(value) {
    return this.left + shareOf(value, this.scene.x) * (this.right - this.left);
  }

  toY(value) {
    return this.floor - shareOf(value, this.scene.y) * (this.floor - this.top);
  }

  /** Which of the values lies nearest to a pixel's column. */
  nearestOf(values, x) {
    const distances = Array.from(values, (value) => Math.abs(this.toX(value) - x));
    return distances.indexOf(Math.min(...distances));
  }

  reading(curve, at) {
    const value = curve.y[curve.x.indexOf(at)];
    // On a log axis a gap stands for 0.
    if (value === undefined || (Number.isNaN(value) && !this.scene.y.log)) return "";
    return this.scene.y.percent ? `${figures(100 * value || 0)}%` : figures(value || 0);
  }

  tell(x) {
    const curves = this.scene.curves.filter(({ name }) => name);
    const places = curves.flatMap((curve) => [...curve.x]);
    const at = places[this.nearestOf(places, x)];
    const read = curves.filter((curve) => this.reading(curve, at));
    const lines = read.map((curve) => `${curve.name}: ${this.reading(curve, at)}`);
    const { title, names } = this.scene.x;
    const sides = curves[0].bars?.map((side) => figures(side[curves[0].x.indexOf(at)]));
    return [names?.[at] ?? `${title} ${sides?.join(" to ") ?? figures(at)}`.trim(), ...lines];
  }

  paintAll() {
    const { x, y, curves, rule, cursor } = this.scene;
    const { em } = this;
    this.top = this.legend(this.legendEntries()) + 0.5 * em;
    this.floor = this.height - this.foot;
    const marks = marksOf(y, (this.floor - this.top) / (1.7 * em));
    const widest = Math.max(...marks.map(([, text]) => this.measure(text)));
    this.left = Math.max(widest + 0.6 * em, 3 * em);
    this.right = this.width - 0.7 * em;
    const { left, right, top, floor } = this;
    for (const [value, text] of marks) {
      this.faded(0.14, () => this.across(this.toY(value), left, right, this.ink));
      this.text(text, left - 0.5 * em, this.toY(value), { align: "right" });
    }
    const room = Math.max(4 * em, this.measure(figures(x.high)) + 2 * em);
    const along = x.names ? this.named(x.names, right - left) : marksOf(x, (right - left) / room);
    this.scaleAcross(along, (value) => this.toX(value), left, right, floor, x.title);
    if (rule) this.paintRule(rule);
    if (cursor !== undefined) this.upright(this.toX(cursor), top - 3, floor + 3, this.ink, 1.5);
    for (const curve of curves)
      if (!curve.bars) this.faded(curve.alpha ?? 1, () => this.paintCurve(curve));
    for (const curve of curves.toReversed()) if (curve.bars) this.paintBars(curve);
  }

  /** See-through, so that two histograms can share a place. */
  paintBars({ y, colour, bars: [lefts, rights] }) {
    y.forEach((value, bar) => {
      const [left, right, top] = [this.toX(lefts[bar]), this.toX(rights[bar]), this.toY(value)];
      this.faded(0.6, () => this.box(left + 0.5, top, right - left - 1, this.floor - top, colour));
    });
  }

  legendEntries() {
    const { curves, cursor } = this.scene;
    return curves
      .filter(({ name }) => name)
      .map((curve) => {
        const { name, colour, dash = "solid", alpha = 1 } = curve;
        const reading = cursor === undefined ? "" : this.reading(curve, cursor);
        const dashes = DASHES[dash].map((length) => 0.7 * length);
        const width = curve.bars ? 0.6 * this.em : 2.5;
        const paint = (x, y) =>
          this.faded(alpha, () => this.across(y, x, x + 1.4 * this.em, colour, width, dashes));
        const room = reading ? `${name} 0.0000` : name;
        return { text: `${name} ${reading}`.trim(), room, paint };
      });
  }

  paintRule({ at, text }) {
    const y = this.toY(at);
    this.across(y, this.left, this.right, this.view.inks.grey, 1.2, DASHES.dash);
    const side = y - this.top < 1.2 * this.em ? 1 : -1;
    this.text(text, this.right, y + side * 0.75 * this.em, { align: "right", halo: true });
  }

  paintCurve({ x, y, colour, width = 2, dash = "solid", dots, band }) {
    const { cursor, unfolds } = this.scene;
    const pixelsOf = (values) => Array.from(values, (at, i) => [this.toX(x[i]), this.toY(at)]);
    const pixels = pixelsOf(y);
    if (band) {
      const outline = [...pixelsOf(band[0]), ...pixelsOf(band[1]).reverse()];
      this.faded(0.18, () => this.shape(outline, colour));
    }
    const paint = (shown) => {
      const runs = [[]];
      for (const pixel of shown) Number.isNaN(pixel[1]) ? runs.push([]) : runs.at(-1).push(pixel);
      for (const run of runs.filter(({ length }) => length)) {
        this.line(run, colour, (width * this.em) / 13, DASHES[dash]);
        if (run.length === 1 || (dots && y.length <= MOST_DOTS))
          for (const pixel of run) this.dot(pixel, 0.2 * this.em, colour);
      }
    };
    this.faded(unfolds ? 0.4 : 1, () => paint(pixels));
    if (unfolds) paint(pixels.filter((_, index) => x[index] <= cursor));
    const here = pixels[x.indexOf(cursor)];
    if (here && !Number.isNaN(here[1])) this.dot(here, 0.35 * this.em, colour);
  }
}

function shareOf(value, { low, high, log }) {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

function marksOf({ low, high, log, percent, whole }, most) {
  if (log) {
    const powers = ticks(Math.log10(low), Math.log10(high), most, 1);
    return powers.map(([power]) => [10 ** power, figures(10 ** power)]);
  }
  if (!percent) return ticks(low, high, most, whole ? 1 : 0);
  return ticks(100 * low, 100 * high, most).map(([value, text]) => [value / 100, `${text}%`]);
}
