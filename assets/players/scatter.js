// Points on a surface, to scale. Points in 3-D get a slider that turns them.
import { element, titled } from "./dom.js";
import { Surface } from "./surface.js";

const TILT = 0.6;
const FIRST_TURN = 20;

export class Scatter extends Surface {
  /** `room` is kept free around the points, in their own units. */
  constructor(title, { points, axes }, paint, room = 0) {
    super(() => {
      this.place();
      paint();
    });
    Object.assign(this, { points, room, pixels: [] });
    this.figure = titled("scatter", title, this.root);
    const directions = axes.length === 3 ? [] : ["across", "up"].slice(0, axes.length);
    const key = directions.map((direction, axis) => `${axes[axis]} ${direction}`).join(", ");
    this.figure.firstChild.append(axes.length === 3 ? this.turner() : element("span", {}, key));
  }

  get radius() {
    const size = Math.min(Math.max(75 / Math.sqrt(this.points.length), 1.5), 4.5);
    return size * Math.min(Math.max(this.width / 520, 0.7), 1.15);
  }

  turner() {
    this.turn = element("input", {
      type: "range",
      min: -180,
      max: 180,
      step: 5,
      value: FIRST_TURN,
    });
    this.turn.oninput = () => this.draw();
    return element("label", {}, "Turn", this.turn);
  }

  flattened() {
    if (!this.turn) return this.points;
    const angle = (this.turn.valueAsNumber * Math.PI) / 180;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return this.points.map(([x, y, z]) => [
      x * cos + y * sin,
      (y * cos - x * sin) * Math.sin(TILT) + z * Math.cos(TILT),
    ]);
  }

  place() {
    const flat = this.flattened();
    const [across, up] = [0, 1].map((axis) => {
      const values = flat.map((point) => point[axis]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return { middle: (low + high) / 2, extent: high - low };
    });
    const room = Math.min(this.room, 0.12 * Math.max(across.extent, up.extent));
    const fit = (pixels, { extent }) => (pixels - 2 * this.em) / (extent + 2 * room || 1e-9);
    this.scale = Math.min(fit(this.width, across), fit(this.height, up));
    this.pixels = flat.map(([x, y]) => [
      this.width / 2 + this.scale * (x - across.middle),
      this.height / 2 - this.scale * (y - up.middle),
    ]);
  }

  /** The point nearest to a pixel, if a finger there could have meant it. */
  nearest(x, y) {
    const distances = this.pixels.map(([px, py]) => Math.hypot(px - x, py - y));
    const least = Math.min(...distances);
    return least <= 2 * this.em ? distances.indexOf(least) : null;
  }

  mark(point, colour, symbol = "circle") {
    const [x, y] = this.pixels[point];
    const r = this.radius;
    const stroke = (dx, dy, width) =>
      this.line(
        [
          [x - dx, y - dy],
          [x + dx, y + dy],
        ],
        colour,
        width,
      );
    if (symbol === "circle") this.dot([x, y], r, colour);
    else if (symbol === "square") stroke(r, 0, 2 * r);
    else if (symbol === "diamond") stroke(0.6 * r, 0.6 * r, 1.7 * r);
    else {
      const [dx, dy] = symbol === "x" ? [r, r] : [1.3 * r, 0];
      stroke(dx, dy, r / 2);
      stroke(-dy, dx, r / 2);
    }
  }
}
