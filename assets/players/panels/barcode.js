// The painter of bars, in sections.
import { DASHES, Surface } from "../surface.js";
/** @import { Band, Bar, BarsScene, Numbers, Section } from "../scenes.js" */
/** @typedef {{ bar: Bar, section: number, rank: number, top: number, floor: number }} Row */

// In a crowded section the longest bars get wide rows, and the rest share what is left.
const MOST_EVEN_ROWS = 30;
const WIDE_ROWS = 10;
const WIDE_SHARE = 0.55;

export class Barcode extends Surface {
  /** @type {BarsScene} */
  scene = { kind: "bars", sections: [], axis: "", reach: 1 };
  /** @type {Row[]} */
  rows = [];
  /** @type {Bar | null} The bar whose members are lit. */
  lit = null;
  /** @type {Bar | null} The bar that a click keeps lit. */
  kept = null;
  left = 0;

  /** @param {{ light?: (points?: Numbers | null) => void }} view */
  constructor(view) {
    super(() => this.paintAll());
    this.view = view;
    /** @type {(x: number, y: number) => Bar | null} */
    const withMembers = (_, y) => {
      const bar = this.rowAt(y)?.bar;
      return bar?.members ? bar : null;
    };
    this.onHover((/** @type {number} */ x, /** @type {number} */ y) => {
      this.light(this.kept ?? withMembers(x, y));
      const note = this.rowAt(y)?.bar.note;
      return note ? [note] : null;
    });
    this.onPick(withMembers, (/** @type {Bar | null} */ bar) => {
      this.kept = bar === this.kept ? null : bar;
      this.light(this.kept);
    });
    this.canvas.addEventListener("pointerleave", () => this.light(this.kept));
  }

  /** @param {BarsScene} scene */
  show(scene) {
    if (scene !== this.scene) this.light((this.kept = null));
    this.scene = scene;
  }

  /** @param {Bar | null} bar */
  light(bar) {
    if (bar === this.lit) return;
    this.lit = bar;
    this.view.light?.(bar?.members);
    this.draw();
  }

  /** @param {number} y */
  rowAt(y) {
    return this.rows.find(({ top, floor }) => top <= y && y < floor);
  }

  /** @param {number} value */
  toX(value) {
    return this.left + (value / this.scene.reach) * (this.width - this.left - 0.8 * this.em);
  }

  paintAll() {
    const { band, reach, rule, ticks } = this.scene;
    const [top, floor] = [1.3 * this.em, this.height - this.foot];
    const spans = this.layOut(top, floor);
    if (band) this.paintBand(band, top, spans[0].floor);
    const chosen = this.rows.find(({ bar }) => bar.chosen || bar === this.lit);
    for (const row of this.rows)
      if (row !== chosen) this.faded(chosen ? 0.45 : 1, () => this.paintBar(row, rule?.at));
    if (chosen) this.paintBar(chosen);
    ticks?.forEach((end, rank) => {
      const row = this.rows[rank];
      if (end !== null && row?.section === 0)
        this.upright(this.toX(end), row.top, row.floor, this.ink, 1.5);
    });
    if (rule) {
      this.upright(this.toX(rule.at), top, floor, this.ink, 1.5);
      this.text(rule.text, this.toX(rule.at), top / 2);
    }
    for (const { paintTitle } of spans) paintTitle();
    this.axis((/** @type {number} */ value) => this.toX(value), reach, floor, this.scene.axis);
  }

  /**
   * Sets `rows` and `left`. Titles head their sections in a tall picture. In a low one they run up
   * the side, or lie level there if they would run into each other.
   * @param {number} top
   * @param {number} floor
   */
  layOut(top, floor) {
    const { em } = this;
    const { band, sections } = this.scene;
    const several = sections.length > 1;
    // A section of few bars still needs room for its title.
    const least = Math.max(...sections.map(({ bars }) => bars.length)) / 2;
    const shares = sections.map(({ bars, share }) => share ?? Math.max(bars.length, least) + 1);
    const unit = (floor - top) / shares.reduce((sum, share) => sum + share, 0);
    const widths = sections.map(({ title }) => this.measure(title));
    const headed = several && this.height > 0.9 * this.width;
    const level = several && widths.some((width, index) => width > unit * shares[index]);
    if (headed || !widths.some(Boolean)) this.left = 0.4 * em;
    else this.left = level ? Math.max(...widths) + 0.5 * em : 1.4 * em;
    this.rows = [];
    let end = top;
    return sections.map((section, index) => {
      const start = end;
      const stop = (end += unit * shares[index]);
      const first = headed && (index || band) ? start + 1.6 * em : start;
      this.addRows(section, index, first, stop, Math.min(section.share ? Infinity : unit, 1.6 * em));
      const paintTitle = () => {
        const { title } = section;
        if (headed) this.text(title, this.left, first - 0.65 * em, { align: "left", halo: true });
        else if (level) this.text(title, 0, (start + stop) / 2, { align: "left" });
        else if (title) this.sideways(title, 0.6 * em, start, stop);
        if (index && !headed) this.faded(0.15, () => this.across(start, this.left, this.width, this.ink));
      };
      return { floor: stop, paintTitle };
    });
  }

  /** @type {(own: Section, section: number, top: number, floor: number, widest: number) => void} */
  addRows({ bars }, section, top, floor, widest) {
    const pitch = Math.min((floor - top) / (bars.length + 1), widest);
    /** @param {number} rank */
    const topOf = (rank) => {
      if (bars.length <= MOST_EVEN_ROWS) return top + pitch * (rank + 0.5);
      const wide = Math.min(rank / WIDE_ROWS, 1);
      const narrow = Math.max(rank - WIDE_ROWS, 0) / (bars.length - WIDE_ROWS);
      return top + (floor - top - 2) * (WIDE_SHARE * wide + (1 - WIDE_SHARE) * narrow);
    };
    for (const [rank, bar] of bars.entries())
      this.rows.push({ bar, section, rank, top: topOf(rank), floor: topOf(rank + 1) });
  }

  /** @type {(band: Band, top: number, floor: number) => void} */
  paintBand({ start, end, text, colour }, top, floor) {
    const [left, right] = [this.toX(start), this.toX(end)];
    this.faded(0.17, () => this.box(left, top, right - left, floor - top, colour));
    this.text(text, (left + right) / 2, top / 2);
  }

  /** @type {(row: Row, solidUntil?: number) => void} */
  paintBar({ bar, top, floor }, solidUntil = Infinity) {
    const [y, pitch, colour] = [(top + floor) / 2, floor - top, this.colourFor(bar.colour)];
    const end = bar.end ?? this.scene.reach;
    let thickness = pitch > 2 ? Math.min(0.64 * pitch, this.em) : pitch;
    if (bar.chosen) thickness = Math.max(thickness, 4);
    const left = this.toX(bar.start);
    /** @type {(until: number, colour: string, rim?: number) => void} */
    const paint = (until, colour, rim = 0) => {
      const length = Math.max(this.toX(until) - left, 1.5);
      if (bar.dotted) this.across(y, left, left + length, colour, Math.min(thickness, 3), DASHES.dot);
      else this.box(left - rim, y - thickness / 2 - rim, length + 2 * rim, thickness + 2 * rim, colour);
    };
    if (bar.chosen) paint(end, this.ink, 2);
    if (solidUntil < end) this.faded(0.32, () => paint(end, colour));
    if (solidUntil >= bar.start) paint(Math.min(end, solidUntil), colour);
    if (bar.end !== null) return;
    const [x, size] = [this.toX(end), Math.min(thickness + 2, 0.7 * this.em)];
    const head = () => this.shape([[x, y - size], [x + size, y], [x, y + size]], colour);
    this.faded(solidUntil < end ? 0.5 : 1, head);
  }
}
