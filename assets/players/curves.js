// Curves over the iterations, with a cursor, and a legend that reads off their values.
import { element, figures, setText, titled } from "./dom.js";
import { Surface, ticks } from "./surface.js";

const DASHES = { solid: [], dash: [8, 6], dot: [2, 3] };
const BORDERS = { solid: "solid", dash: "dashed", dot: "dotted" };

export class Curves extends Surface {
  /** `chart` has a title, curves, `log` and perhaps a `bound`. A null value is a 0 on a log axis. */
  constructor(chart, inks, axisTitle) {
    super(() => this.paintAll());
    Object.assign(this, { chart, inks, axisTitle, step: 0 });
    this.last = chart.curves[0].values.length - 1;
    this.vertical = chart.log ? logScale(chart) : linearScale(chart);
    this.readings = chart.curves.map(() => element("span", { class: "reading" }));
    const entries = chart.curves.map(({ name, colour, dash }, index) => {
      const swatch = element("i");
      swatch.style.borderTop = `3px ${BORDERS[dash]} ${colour}`;
      return element("span", {}, swatch, name, this.readings[index]);
    });
    this.figure = titled("curves", chart.title, this.root);
    this.figure.firstChild.append(element("span", { class: "legend" }, ...entries));
  }

  moveTo(step) {
    this.step = step;
    const readings = this.chart.curves.map(({ name, values }, index) => {
      const reading = figures(values[step] ?? 0);
      setText(this.readings[index], reading);
      return `${name} ${reading}`;
    });
    this.describe(
      `${this.chart.title} by iteration. At iteration ${step}: ${readings.join(", ")}.`,
    );
    this.draw();
  }

  toX(step) {
    return 3.6 * this.em + (step / this.last) * (this.width - 4.2 * this.em);
  }

  stepAt(x) {
    return (this.last * (x - this.toX(0))) / (this.toX(this.last) - this.toX(0));
  }

  paintAll() {
    const [top, floor] = [0.7 * this.em, this.height - (this.axisTitle ? 2.8 : 1.6) * this.em];
    const toY = (value) => floor - this.vertical.share(value) * (floor - top);
    const across = (y) => [
      [this.toX(0), y],
      [this.toX(this.last), y],
    ];
    for (const [value, label] of this.vertical.marks) {
      this.faded(0.12, () => this.line(across(toY(value)), this.ink));
      this.text(label, this.toX(0) - 0.5 * this.em, toY(value), { align: "right" });
    }
    if (this.chart.bound) {
      this.line(across(toY(this.chart.bound)), this.inks.grey, 1, DASHES.dash);
      this.text("bound", this.toX(this.last), top + 0.8 * this.em, { align: "right" });
    }
    this.axis((step) => this.toX(step), this.last, floor, this.axisTitle, 1);
    const x = this.toX(this.step);
    this.line(
      [
        [x, 0],
        [x, floor],
      ],
      this.ink,
      1.5,
    );
    for (const curve of this.chart.curves) {
      this.faded(0.4, () => this.paintCurve(curve, this.last, toY));
      this.paintCurve(curve, this.step, toY);
      if (curve.values[this.step] !== null)
        this.dot([x, toY(curve.values[this.step])], 4, curve.colour);
    }
  }

  paintCurve({ values, colour, width, dash }, until, toY) {
    const runs = [[]];
    values.slice(0, until + 1).forEach((value, step) => {
      if (value === null) runs.push([]);
      else runs.at(-1).push([this.toX(step), toY(value)]);
    });
    for (const run of runs) {
      if (run.length === 1) this.dot(run[0], 2.5, colour);
      else this.line(run, colour, width, DASHES[dash]);
    }
  }
}

function valuesOf({ curves }) {
  return curves.flatMap(({ values }) => values).filter((value) => value !== null);
}

function linearScale(chart) {
  const top = chart.bound || Math.max(...valuesOf(chart), 0) || 1;
  const values = chart.bound === undefined ? ticks(top, 4) : [0, chart.bound];
  const marks = values.map((value) => [value, figures(Number(value.toPrecision(2)))]);
  return { share: (value) => value / top, marks };
}

function logScale(chart) {
  const powers = valuesOf(chart).map(Math.log10);
  const low = powers.length ? Math.floor(Math.min(...powers)) : 0;
  const span = Math.max(Math.ceil(Math.max(...powers)) - low, 1);
  const marks = ticks(span, 3, 1).map((rise) => 10 ** (low + span - rise));
  return {
    share: (value) => (Math.log10(value) - low) / span,
    marks: marks.map((value) => [value, figures(value)]),
  };
}
