// The whole barcode under a sweeping line. The longest bars get wide rows, the rest share theirs.
import { Surface } from "../surface.js";
import { LAST_EPSILON } from "./sweep.js";

const WIDE_ROWS = 10;
const WIDE_SHARE = 0.55;

/** How far down the row of this rank starts, from 0 to 1, among `count` bars. */
export function rowShare(rank, count) {
  const wide = Math.max(WIDE_SHARE / WIDE_ROWS, 1 / Math.max(count, 1));
  const narrow = (1 - wide * WIDE_ROWS) / (count - WIDE_ROWS);
  return rank <= WIDE_ROWS ? rank * wide : WIDE_ROWS * wide + (rank - WIDE_ROWS) * narrow;
}

/** A barcode's frame, axis and sweeping line. A subclass has `paintAll()`. */
export class SweptBars extends Surface {
  constructor(scene, view) {
    super(() => this.paintAll());
    Object.assign(this, { scene, view });
    this.frame("bars", "Barcode");
  }

  get floor() {
    return this.height - 2.8 * this.em;
  }

  toX(epsilon) {
    return 2 + (epsilon / LAST_EPSILON) * (this.width - this.em);
  }

  paintSweep() {
    const { unit } = this.scene;
    this.upright(this.toX(this.view.epsilon), 0, this.floor, this.ink, 1.5);
    this.axis((value) => this.toX(value / unit), LAST_EPSILON * unit, this.floor, "distance ε");
  }
}

export class Bars extends SweptBars {
  /** The top of the row of the bar with this rank. */
  toY(rank) {
    return rowShare(rank, this.scene.ranking.length) * this.floor;
  }

  barAt(y) {
    return this.scene.ranking.find((_, rank) => y < this.toY(rank + 1)) ?? null;
  }

  paintAll() {
    const { gap, inks, ranking } = this.scene;
    if (gap) {
      const [left, right] = gap.map((epsilon) => this.toX(epsilon));
      this.box(left, 0, right - left, this.floor, inks.wash);
      this.text("largest gap", (left + right) / 2, this.floor - this.em);
    }
    ranking.forEach((bar, rank) => this.paintBar(bar, rank));
    this.paintSweep();
  }

  paintBar(bar, rank) {
    const { colours, ends, inks } = this.scene;
    const { epsilon, path } = this.view;
    const chosen = path?.bar ?? this.view.bar;
    const row = this.toY(rank + 1) - this.toY(rank);
    const thickness = row > 3 ? Math.min(0.64 * row, this.em) : row;
    const y = this.toY(rank) + row / 2;
    const reach = (end, colour, rim = 0) => {
      const length = this.toX(Math.min(end, LAST_EPSILON)) - this.toX(0);
      this.box(
        this.toX(0) - rim,
        y - thickness / 2 - rim,
        length + 2 * rim,
        thickness + 2 * rim,
        colour,
      );
    };
    const colour = ends[bar] > epsilon || bar === chosen ? colours[bar] : inks.grey;
    if (bar === chosen) {
      reach(ends[bar], this.ink, 2);
      reach(ends[bar], colour);
    } else {
      this.faded(0.3, () => reach(ends[bar], colour));
      this.faded(chosen === null ? 1 : 0.3, () => reach(Math.min(ends[bar], epsilon), colour));
    }
    if (bar === 0) {
      const [x, size] = [this.toX(LAST_EPSILON), thickness / 2];
      this.line(
        [
          [x + 1, y - size],
          [x + 1 + size, y],
          [x + 1, y + size],
        ],
        colour,
        2,
      );
    }
  }
}
