// Points on a surface. Points in 3-D turn with a drag, or with a slider.
import { element } from "./dom.js";
import { Surface } from "./surface.js";

const FIRST_TILT = 0.6;
const FIRST_TURN = 20;
const DEGREES_A_PIXEL = 0.6;
// A rim lets pale colours stand out on a white page.
const RIM = "rgb(0, 0, 0)";
const MOST_RIMS = 1_000;
const SMALLEST_RIMMED = 2.4;
const CORNERS = {
  square: [[-1, -1], [1, -1], [1, 1], [-1, 1]],
  diamond: [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]],
};

export class Scatter extends Surface {
  constructor(paint) {
    super(() => {
      this.place();
      paint();
    });
    Object.assign(this, { room: 0, pixels: [], tilt: FIRST_TILT, toScale: true });
    this.turn = element("input", { type: "range", min: -180, max: 180, value: FIRST_TURN });
    this.turn.oninput = () => this.draw();
    this.turner = element("label", {}, "Turn", this.turn);
    this.onDrag((x, y) => this.solid && this.turning(x, y));
  }

  /** `bounds` are the lowest and highest corner of what must be in view. */
  setPoints(points, bounds) {
    Object.assign(this, { points, bounds, solid: points[0].length === 3 });
    if (!this.solid) this.turner.remove();
    else if (!this.turner.parentNode) this.aside?.append(this.turner);
  }

  /** Marks and lines grow with the picture. Only in a thumbnail do they shrink in step with it. */
  get magnification() {
    const room = Math.min(this.width, 1.5 * this.height);
    return Math.min(Math.max(room / 460, Math.min(room / 300, 0.75)), 1.7);
  }

  get radius() {
    return markSize(this.points.length) * this.magnification;
  }

  turning(x, y) {
    const [turn, tilt] = [this.turn.valueAsNumber, this.tilt];
    const move = (nextX, nextY) => {
      const degrees = turn - DEGREES_A_PIXEL * (nextX - x);
      this.turn.value = degrees - 360 * Math.round(degrees / 360);
      this.tilt = Math.min(Math.max(tilt + (nextY - y) / 100, -1.5), 1.5);
      this.draw();
    };
    return { move };
  }

  /** A direction in 3-D as [across, up, away]. */
  turned([x, y, z]) {
    const angle = (this.turn.valueAsNumber * Math.PI) / 180;
    const back = y * Math.cos(angle) - x * Math.sin(angle);
    const [cos, sin] = [Math.cos(this.tilt), Math.sin(this.tilt)];
    return [x * Math.cos(angle) + y * Math.sin(angle), back * sin + z * cos, back * cos - z * sin];
  }

  /** The part of the surface that the points may use. */
  region() {
    return { left: 0, top: 0, right: this.width, floor: this.height };
  }

  place() {
    const { left, top, right, floor } = (this.plot = this.region());
    const [low, high] = this.zoom ?? this.bounds;
    this.middle = Array.from(low, (value, axis) => value / 2 + high[axis] / 2);
    let extents = Array.from(low, (value, axis) => high[axis] - value);
    if (this.solid) extents = this.sweptExtents();
    const room = Math.min(this.room, 0.12 * Math.max(...extents));
    const scales = [right - left, floor - top].map(
      (pixels, axis) => Math.max(pixels - 1.6 * this.em, 1) / (extents[axis] + 2 * room),
    );
    if (this.toScale) scales.fill(Math.min(...scales));
    this.scales = scales.map((scale) => (Number.isFinite(scale) ? scale : 1));
    this.scale = this.scales[0];
    this.centre = [(left + right) / 2, (top + floor) / 2];
    this.pixels = this.points.map((point) => this.toPixel(point));
  }

  /** The room that the points need in a whole turn, so that turning does not zoom. */
  sweptExtents() {
    const [x0, y0, z0] = this.middle;
    const extents = [0, 0];
    for (const [x, y, z] of this.points) {
      const reach = Math.hypot(x - x0, y - y0);
      const rise = reach * Math.abs(Math.sin(this.tilt)) + Math.abs(z - z0) * Math.cos(this.tilt);
      [extents[0], extents[1]] = [Math.max(extents[0], 2 * reach), Math.max(extents[1], 2 * rise)];
    }
    return extents;
  }

  /** [x, y], and in 3-D the distance away too. */
  toPixel(point) {
    const { centre, middle, scales } = this;
    let offset = [point[0] - middle[0], point[1] - middle[1], point[2] - middle[2]];
    if (this.solid) offset = this.turned(offset);
    return [centre[0] + scales[0] * offset[0], centre[1] - scales[1] * offset[1], offset[2]];
  }

  toPoint(x, y) {
    const { centre, middle, scales } = this;
    return [middle[0] + (x - centre[0]) / scales[0], middle[1] - (y - centre[1]) / scales[1]];
  }

  /** The point nearest to a pixel, if a finger there could have meant it. */
  nearest(x, y, within = 2 * this.em) {
    const distances = this.pixels.map(([px, py]) => Math.hypot(px - x, py - y));
    const least = Math.min(...distances);
    return least <= within ? distances.indexOf(least) : null;
  }

  /** A mark that is less than `firm` is hollow to that degree, or if a cross, pale. */
  markAt([x, y], r, colour, symbol = "circle", firm = 1) {
    const rimmed = this.points.length <= MOST_RIMS && r >= SMALLEST_RIMMED;
    if (symbol === "x" || symbol === "cross") {
      const [dx, dy] = symbol === "x" ? [1.1 * r, 1.1 * r] : [1.3 * r, 0];
      this.trace([[x - dx, y - dy], [x + dx, y + dy]]);
      this.pen.moveTo(x + dy, y - dx);
      this.pen.lineTo(x - dy, y + dx);
      if (rimmed) this.faded(0.45, () => this.stroke(RIM, 0.55 * r + 1));
      return this.faded(0.65 + 0.35 * firm, () => this.stroke(colour, Math.max(0.55 * r, 1)));
    }
    const outline = (r) => {
      if (symbol === "circle") return this.circle([x, y], r);
      const corners = CORNERS[symbol].map(([dx, dy]) => [x + r * dx, y + r * dy]);
      this.trace([...corners, corners[0]]);
    };
    if (firm < 1) {
      outline(0.85 * r);
      this.stroke(colour, 0.3 * r);
    }
    outline(r);
    this.pen.fillStyle = colour;
    this.faded(firm, () => this.pen.fill());
    if (rimmed) this.faded(0.45 * firm, () => this.stroke(RIM, 0.7));
  }
}

/** The radius of each of so many marks, in a picture of the usual size. */
export function markSize(count) {
  return Math.min(Math.max(60 / Math.sqrt(count), 1.5), 4.3);
}

export function boundsOf(points) {
  const columns = Array.from(points[0], (_, axis) => points.map((point) => point[axis]));
  return [Math.min, Math.max].map((pick) => columns.map((values) => pick(...values)));
}
