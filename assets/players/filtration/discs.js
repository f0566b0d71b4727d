// The points with their discs, the edges that join groups, and the path between two points.
import { Scatter } from "../scatter.js";

/** Points with room for discs of width `view.epsilon`. A subclass has `paintAll()`. */
export class DiscScatter extends Scatter {
  constructor(scene, view, title) {
    super(() => this.paintAll(), 0.55);
    this.frame("scatter", title);
    this.setPoints(scene.points, scene.axes);
    this.aside.append(this.directions);
    Object.assign(this, { scene, view });
  }

  /** Small, so that even small discs show around the points. */
  get radius() {
    return Math.max(0.65 * super.radius, 1.5);
  }

  nameOnHover(names) {
    this.onHover((x, y) => {
      const point = this.nearest(x, y, this.em);
      return point === null ? null : [names[point]];
    });
  }

  /** Solid discs, thinned all at once, so that overlaps do not pile up and hide the points. */
  paintDiscs(points, colourOf, veil) {
    const radius = (this.scale * this.view.epsilon) / 2;
    for (const point of points) this.dot(this.pixels[point], radius, colourOf(point));
    this.faded(veil, () => this.box(0, 0, this.width, this.height, this.paper));
  }
}

export class Discs extends DiscScatter {
  /** `view` is the filtration's shared state: epsilon, groups, bar, pair, path and colourOf. */
  constructor(scene, view) {
    super(scene, view, "Points and their discs");
  }

  paintAll() {
    const { bar, path, pair } = this.view;
    const places = [...this.pixels.keys()];
    const lit = bar === null ? places : places.slice(bar, this.scene.stops[bar]);
    this.paintDiscs(lit, this.view.colourOf, 0.72);
    if (bar !== null) this.faded(0.25, () => this.paintGraph(places));
    this.faded(path ? 0.55 : 1, () => this.paintGraph(lit));
    if (bar) this.paintEndOf(bar);
    if (path) this.paintPath(path);
    pair.forEach((place, index) => place !== null && this.paintBadge(place, "AB"[index]));
  }

  paintGraph(places) {
    const { ends, hops, towards } = this.scene;
    for (const place of places) {
      if (ends[hops[place]] > this.view.epsilon) continue;
      const edge = [this.pixels[place], this.pixels[towards[place]]];
      this.line(edge, this.view.colourOf(place), 0.6 * this.radius);
    }
    for (const place of places) this.mark(place, this.view.colourOf(place));
  }

  paintEndOf(bar) {
    const place = this.scene.hops.indexOf(bar);
    this.paintHop([place, this.scene.towards[place]], "the hop that ends the bar");
  }

  paintPath({ places, longestHop }) {
    this.line(
      places.map((place) => this.pixels[place]),
      this.ink,
      2,
    );
    this.paintHop(longestHop, "longest hop");
  }

  paintHop(places, label) {
    const [from, to] = places.map((place) => this.pixels[place]);
    this.line([from, to], this.paper, 9);
    this.line([from, to], this.scene.inks.accent, 5);
    for (const end of [from, to]) this.dot(end, 4.5, this.scene.inks.accent);
    const y = Math.max(Math.min(from[1], to[1]) - 1.5 * this.em, 0.7 * this.em);
    this.text(label, (from[0] + to[0]) / 2, y, { halo: true });
  }

  paintBadge(place, letter) {
    const [x, y] = this.pixels[place];
    this.dot([x, y], 0.9 * this.em, this.ink);
    this.dot([x, y], 0.9 * this.em - 2, this.paper);
    this.text(letter, x, y + 0.5, { halo: true });
  }
}
