// The persistence diagram: a dot at the birth and death of each bar.
import { Surface, ticks } from "../../surface.js";
import { LAST_EPSILON } from "../sweep.js";
import { isOpen } from "./holes.js";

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
    this.wash(left, top, x - left, y - top);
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

  wash(...box) {
    this.faded(0.16, () => this.box(...box, this.scene.inks.accent));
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
      "open now": (y) => this.wash(x - 0.45 * em, y - 0.45 * em, 0.9 * em, 0.9 * em),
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
