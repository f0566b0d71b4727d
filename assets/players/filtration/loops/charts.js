// The same births and deaths twice: as bars, and as dots in a persistence diagram.
import { Surface, ticks } from "../../surface.js";
import { SweptBars, rowShare } from "../bars.js";
import { LAST_EPSILON } from "../sweep.js";
import { isOpen } from "./holes.js";

const GROUPS_SHARE = 0.27;

export class LoopBars extends SweptBars {
  /** The top of the row of the loop with this rank. */
  toY(rank) {
    const top = GROUPS_SHARE * this.floor + 1.6 * this.em;
    return top + rowShare(rank, this.scene.loops.length) * (this.floor - top - 3);
  }

  loopAt(_, y) {
    if (y < this.toY(0)) return null;
    return this.scene.loops.find((_, rank) => y < this.toY(rank + 1)) ?? null;
  }

  paintAll() {
    const { entries, inks, loops } = this.scene;
    const { epsilon, lit } = this.view;
    const { em } = this;
    const ends = [LAST_EPSILON, ...entries.merges.toReversed()];
    const groupY = (rank) => 1.4 * em + rowShare(rank, ends.length) * (GROUPS_SHARE * this.floor - 1.4 * em);
    ends.forEach((end, rank) => this.paintBar(0, end, groupY(rank), groupY(rank + 1), inks.accent));
    loops.forEach((loop, rank) => {
      const colour = loop.colour ?? (isOpen(loop, epsilon) ? this.ink : inks.grey);
      const row = [this.toY(rank), this.toY(rank + 1)];
      this.faded(lit ? 0.4 : 1, () => this.paintBar(loop.birth, loop.death, ...row, colour));
    });
    if (lit) {
      const rank = loops.indexOf(lit);
      const row = this.toY(rank + 1) - this.toY(rank);
      const [y, half] = [this.toY(rank) + row / 2, Math.min(Math.max(0.33 * row, 2), 0.4 * em)];
      const [left, length] = [this.toX(lit.birth), Math.max(this.toX(lit.death) - this.toX(lit.birth), 2)];
      this.box(left - 2, y - half - 2, length + 4, 2 * half + 4, this.ink);
      this.box(left, y - half, length, 2 * half, lit.colour ?? inks.grey);
    }
    this.paintSweep();
    for (const [title, y] of [["groups (H₀)", 0.6 * em], ["loops (H₁)", this.toY(0) - 0.8 * em]]) {
      this.box(0, y - 0.65 * em, this.measure(title) + 4, 1.35 * em, this.paper);
      this.text(title, 2, y, { align: "left" });
    }
  }

  /** Solid as far as ε has come, and pale beyond. */
  paintBar(birth, death, top, floor, colour) {
    const row = floor - top;
    const thickness = row > 2 ? Math.min(0.66 * row, 0.8 * this.em) : row;
    const reach = (end) => {
      const length = Math.max(this.toX(end) - this.toX(birth), 1.5);
      this.box(this.toX(birth), top + (row - thickness) / 2, length, thickness, colour);
    };
    this.faded(0.35, () => reach(death));
    if (birth <= this.view.epsilon) reach(Math.min(death, this.view.epsilon));
  }
}

export class Diagram extends Surface {
  constructor(scene, view) {
    super(() => this.paintAll());
    Object.assign(this, { scene, view });
    this.frame("diagram", "Persistence diagram");
  }

  toPixel(birth, death) {
    const { left, top, right, floor } = this.plot;
    return [left + (birth / LAST_EPSILON) * (right - left), floor - (death / LAST_EPSILON) * (floor - top)];
  }

  loopAt(x, y) {
    let [found, least] = [null, 1.2 * this.em];
    for (const loop of this.scene.loops) {
      const [px, py] = this.toPixel(loop.birth, loop.death);
      const distance = Math.hypot(px - x, py - y);
      if (distance < least) [found, least] = [loop, distance];
    }
    return found;
  }

  paintAll() {
    const { entries, inks, loops } = this.scene;
    const { epsilon, lit } = this.view;
    const { em } = this;
    this.paintAxes();
    const { left, top, right, floor } = this.plot;
    const [x, y] = this.toPixel(epsilon, epsilon);
    this.box(left, top, x - left, y - top, inks.wash);
    this.faded(0.45, () => this.line([[left, floor], [right, top]], this.ink));
    this.line([[left, y], [x, y], [x, top]], this.ink, 1.5);
    for (const death of entries.merges) {
      const [px, py] = this.toPixel(0, death);
      this.box(px - 0.25 * em, py - 1, 0.5 * em, 2, inks.accent);
    }
    for (const loop of loops.toReversed()) {
      const strength = lit ? 0.4 : loop.colour || isOpen(loop, epsilon) ? 1 : 0.6;
      this.faded(strength, () => this.paintDot(loop, (loop.colour ? 0.42 : 0.21) * em));
    }
    if (lit) {
      const [px, py] = this.toPixel(lit.birth, lit.death);
      this.line([[left, py], [px, py], [px, floor]], this.ink, 1, [3, 3]);
      this.dot([px, py], 0.5 * em + 3, this.ink);
      this.paintDot(lit, 0.5 * em);
    }
    this.paintKey();
  }

  paintDot(loop, radius) {
    const plain = isOpen(loop, this.view.epsilon) && loop !== this.view.lit ? this.ink : this.scene.inks.grey;
    this.dot(this.toPixel(loop.birth, loop.death), radius, loop.colour ?? plain);
    if (loop.colour) this.stroke(this.paper, 1);
  }

  paintAxes() {
    const { em, height, width } = this;
    const { unit } = this.scene;
    const marks = ticks(0, LAST_EPSILON * unit, Math.min(width, height) / (4 * em));
    const left = 1.9 * em + Math.max(...marks.map(([, text]) => this.measure(text)));
    const [top, right, floor] = [0.6 * em, width - 0.4 * em, height - 2.8 * em];
    this.plot = { left, top, right, floor };
    const at = (value) => this.toPixel(value / unit, value / unit);
    this.scaleAcross(marks, (value) => at(value)[0], left, right, floor, "born at ε");
    this.faded(0.25, () => this.upright(left, top, floor, this.ink));
    for (const [value, text] of marks) this.text(text, left - 0.5 * em, at(value)[1], { align: "right" });
    this.sideways("dies at ε", 0.6 * em, top, floor);
  }

  /** Under the diagonal, where no dot can be. */
  paintKey() {
    const { em } = this;
    const { inks } = this.scene;
    const { right, floor } = this.plot;
    const x = right - 0.5 * em;
    const entries = {
      "open now": (y) => this.box(x - 0.45 * em, y - 0.45 * em, 0.9 * em, 0.9 * em, inks.wash),
      group: (y) => this.box(x - 0.25 * em, y - 1, 0.5 * em, 2, inks.accent),
      loop: (y) => this.dot([x, y], 0.25 * em, inks.grey),
    };
    Object.entries(entries).forEach(([text, paint], line) => {
      const y = floor - (0.9 + 1.2 * line) * em;
      paint(y);
      this.text(text, x - 0.8 * em, y, { align: "right" });
    });
  }
}
