// The points with their discs, edges and triangles, and the loops that are open.
import { DiscScatter } from "../discs.js";
import { holeFinder, isOpen } from "./holes.js";

// A canvas fills many small paths faster than one large one.
const SHAPES_A_PATH = 60;

export class Complex extends DiscScatter {
  constructor(scene, view) {
    super(scene, view, "Edges, triangles and loops");
    const { axes, names, points, strays } = scene;
    this.setPoints([...points, ...strays], axes);
    this.setPoints(points, axes, this.bounds);
    Object.assign(this, { holeOf: holeFinder(scene), holes: new Map() });
    this.nameOnHover(names);
  }

  /** The open loop around a pixel, or in 3-D through it. */
  loopAt(x, y) {
    const { pixels } = this;
    const side = (a, b) => (pixels[a][0] - x) * (pixels[b][1] - y) > (pixels[b][0] - x) * (pixels[a][1] - y);
    const holds = ([a, b, c]) => side(a, b) === side(b, c) && side(b, c) === side(c, a);
    const passes = (edge) => edge.some((end) => Math.hypot(pixels[end][0] - x, pixels[end][1] - y) < this.em);
    for (const [loop, { inside, rim }] of this.holes)
      if (this.solid ? rim.some(passes) : inside.some(holds)) return loop;
    return null;
  }

  paintAll() {
    const { edges, inks, strays, triangles } = this.scene;
    const { counts, epsilon, lit, open } = this.view;
    this.holes = new Map(open.map((loop) => [loop, this.holeOf(loop, epsilon)]));
    this.paintDiscs(this.pixels.keys(), () => inks.accent, this.solid ? 0.92 : 0.85);
    for (const [loop, { inside }] of this.holes) {
      const strength = loop === lit ? 0.3 : lit ? 0.06 : 0.12;
      this.faded(strength, () => this.fillAll(inside, loop.colour ?? inks.grey, Infinity));
    }
    this.faded(lit ? 0.55 : 1, () => {
      const filled = triangles.slice(0, counts.triangles);
      this.faded(this.solid ? 0.13 : 0.42, () => this.fillAll(filled, inks.accent));
      this.faded(0.75, () => this.strokeAll(edges.slice(0, counts.edges), inks.accent, 0.3 * this.radius));
    });
    for (const [loop, { rim }] of [...this.holes].reverse()) {
      const width = (loop.colour ? 1.15 : 0.5) * this.radius;
      this.faded(lit ? 0.4 : 1, () => this.strokeAll(rim, loop.colour ?? this.ink, width));
    }
    if (lit) this.paintLit(lit);
    this.faded(0.85, () => this.pixels.forEach((pixel) => this.dot(pixel, 0.7 * this.radius, this.ink)));
    for (const stray of strays) {
      this.circle(this.toPixel(stray), this.radius);
      this.stroke(inks.grey, 1.2);
    }
  }

  /** A loop that is not open is dashed, where it runs at its birth. */
  paintLit(loop) {
    const width = 1.3 * this.radius + 1;
    if (!isOpen(loop, this.view.epsilon)) {
      const { rim } = this.holeOf(loop, loop.birth);
      return this.strokeAll(rim, loop.colour ?? this.ink, 0.7 * width, [5, 4]);
    }
    const { rim } = this.holes.get(loop);
    this.strokeAll(rim, this.paper, width + 4);
    this.strokeAll(rim, loop.colour ?? this.ink, width);
  }

  fillAll(triangles, colour, most) {
    this.pen.fillStyle = colour;
    this.inPaths(triangles, () => this.pen.fill(), most);
  }

  strokeAll(edges, colour, width, dashes) {
    this.inPaths(edges, () => this.stroke(colour, width, dashes));
  }

  inPaths(shapes, finish, most = SHAPES_A_PATH) {
    const { pen, pixels } = this;
    for (let start = 0; start < shapes.length; start += most) {
      pen.beginPath();
      for (const [first, ...others] of shapes.slice(start, start + most)) {
        pen.moveTo(pixels[first][0], pixels[first][1]);
        for (const corner of others) pen.lineTo(pixels[corner][0], pixels[corner][1]);
      }
      finish();
    }
  }
}
