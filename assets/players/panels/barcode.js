// A scene of bars, in sections. tarc/figures/panels/barcode.py describes it.
import { DASHES, Surface } from "../surface.js";

export class Barcode extends Surface {
  constructor(view) {
    super(() => this.paintAll());
    Object.assign(this, { view, rows: [] });
    this.onHover((_, y) => {
      const bar = this.barAt(y);
      this.light(this.chosen ?? bar);
      return bar && [bar.note];
    });
    this.onPick(
      (_, y) => (this.barAt(y)?.members ? this.barAt(y) : null),
      (bar) => this.light((this.chosen = bar === this.chosen ? null : bar)),
    );
    this.canvas.addEventListener("pointerleave", () => this.light(this.chosen));
  }

  show(scene) {
    if (scene !== this.scene) this.light((this.chosen = null));
    this.scene = scene;
  }

  light(bar) {
    if ((bar ?? null) === (this.lit ?? null)) return;
    this.lit = bar;
    this.view.light(bar?.members);
    this.draw();
  }

  barAt(y) {
    return this.rows.find((row) => Math.abs(y - row.y) <= this.pitch / 2)?.bar ?? null;
  }

  toX(value) {
    return this.left + (value / this.scene.reach) * (this.width - this.left - 0.8 * this.em);
  }

  paintAll() {
    const { sections, band, rule, reach } = this.scene;
    const { em } = this;
    const [top, floor] = [1.3 * em, this.height - 2.6 * em];
    // A section of few bars still needs room for its title.
    const least = Math.max(...sections.map(({ bars }) => bars.length)) / 2;
    const heightOf = (bars) => Math.max(bars.length, least) + 1;
    const count = sections.reduce((sum, { bars }) => sum + heightOf(bars), 0);
    this.pitch = Math.min((floor - top) / count, 1.6 * em);
    // Titles lie level where, set sideways, they would run into each other.
    const widths = sections.map(({ title }) => (title ? this.measure(title) : 0));
    const isTight = ({ bars }, index) => widths[index] > this.pitch * heightOf(bars);
    const level = sections.length > 1 && sections.some(isTight);
    this.left = level ? Math.max(...widths) + 0.5 * em : widths.some(Boolean) ? 1.4 * em : 0.4 * em;
    this.rows = [];
    let y = top;
    sections.forEach(({ title, bars }, index) => {
      const end = sections.length > 1 ? y + this.pitch * heightOf(bars) : floor;
      if (band && !index) this.paintBand(band, top, end);
      if (level) this.text(title, 0, (y + end) / 2, { align: "left" });
      else if (title) this.sideways(title, 0.6 * em, y, end);
      for (const bar of bars) this.rows.push({ bar, y: (y += this.pitch) });
      y = end;
      if (index < sections.length - 1)
        this.faded(0.15, () => this.across(y, this.left, this.width, this.ink));
    });
    for (const row of this.rows)
      this.faded(!this.lit?.members || row.bar === this.lit ? 1 : 0.35, () => this.paintBar(row));
    this.scene.ticks?.forEach((end, rank) => {
      const [y, half] = [top + this.pitch * (rank + 1), this.pitch / 2];
      if (end !== null && y < floor) this.upright(this.toX(end), y - half, y + half, this.ink, 1.5);
    });
    if (rule) {
      this.upright(this.toX(rule.at), top, floor, this.view.inks.grey, 1, DASHES.dash);
      this.text(rule.text, this.toX(rule.at), top / 2);
    }
    this.axis((value) => this.toX(value), reach, floor, this.scene.axis);
  }

  paintBand({ start, end, text, colour }, top, floor) {
    const [left, right] = [this.toX(start), this.toX(end)];
    this.faded(0.18, () => this.box(left, top, right - left, floor - top, colour));
    this.text(text, (left + right) / 2, top / 2);
  }

  paintBar({ bar, y }) {
    const thickness = Math.max(0.62 * this.pitch, 1);
    const [left, right] = [this.toX(bar.start), this.toX(bar.end ?? this.scene.reach)];
    const line = bar.dotted ? [Math.min(thickness, 3), DASHES.dot] : [thickness];
    this.across(y, left, Math.max(right, left + 1), bar.colour, ...line);
    if (bar.end !== null) return;
    const size = Math.min(thickness + 2, 0.7 * this.em);
    this.shape([[right - 1, y - size], [right + size, y], [right - 1, y + size]], bar.colour);
  }
}
