// A scene of points, coloured by cluster. tarc/figures/panels/scatter.py describes it.
import { Scatter } from "../scatter.js";
import { DASHES, cellsOf, ticks } from "../surface.js";

const MOST_LEGEND_ENTRIES = 6;
const GALLERY_SHARE = 0.36;
const CLICK_PIXELS = 6;
const NO_CLASS = -1;

export class Points extends Scatter {
  /** `view` is what the panels share: the inks, the lit points and the editor. */
  constructor(view) {
    super(() => this.paintAll());
    this.view = view;
    this.onHover((x, y) => this.tell(this.nearest(x, y, this.em)));
    this.onDrag((x, y, event) => {
      if (this.editor) return this.editor.grab(this, x, y, event.pointerType === "touch");
      return !this.solid && event.pointerType === "mouse" && this.zooming(x, y);
    });
    this.canvas.addEventListener("pointerdown", ({ x, y }) => (this.pressed = [x, y]));
    this.canvas.addEventListener("click", ({ x, y, offsetX, offsetY }) => {
      const point = this.nearest(offsetX, offsetY, this.em);
      const dragged = Math.hypot(x - this.pressed[0], y - this.pressed[1]) > CLICK_PIXELS;
      if (this.scene.picks && point !== null && !dragged) view.pick(this.scene.picks[point]);
    });
    this.canvas.ondblclick = () => this.editor || this.zoomTo(null);
  }

  show(scene) {
    if (String(scene.bounds) !== String(this.scene?.bounds)) this.zoom = null;
    Object.assign(this, { scene, toScale: scene.to_scale });
    this.setPoints(scene.points, [], scene.bounds);
  }

  get editor() {
    return this.scene.ids && this.view.editor;
  }

  zooming(x, y) {
    const move = (...corner) => {
      this.draw();
      const wash = () => this.box(x, y, corner[0] - x, corner[1] - y, this.view.inks.accent);
      this.faded(0.2, wash);
    };
    const end = (endX, endY) => {
      if (Math.min(Math.abs(endX - x), Math.abs(endY - y)) < CLICK_PIXELS) return this.draw();
      const [xs, ys] = [[x, endX], [y, endY]];
      const corner = (one, other) => this.toPoint(one(...xs), other(...ys));
      this.zoomTo([corner(Math.min, Math.max), corner(Math.max, Math.min)]);
    };
    return { move, end };
  }

  zoomTo(bounds) {
    this.zoom = bounds;
    this.draw();
  }

  tell(point) {
    if (point === null || this.editor) return null;
    const { names, classes, class_names: classNames, colours, clusters } = this.scene;
    const truth = classes && (classes[point] === NO_CLASS ? "none" : classNames[classes[point]]);
    const cluster = clusters?.find(([colour]) => colour === colours[point]);
    const lines = [names?.[point], truth && `true class: ${truth}`];
    const told = [...lines, cluster && `cluster ${cluster[1]}`].filter(Boolean);
    return told.length ? told : null;
  }

  region() {
    const { em, height, scene } = this;
    const right = this.width * (scene.gallery ? 1 - GALLERY_SHARE : 1) - 2;
    const top = this.legend(this.legendEntries());
    if (!scene.axes || this.solid) return { left: 0, top, right, floor: height };
    const marks = this.levelsUp() ?? ticks(scene.bounds[0][1], scene.bounds[1][1], 8);
    const widest = Math.max(...marks.map(([, text]) => this.measure(text)), this.measure("-0.0"));
    return { left: 1.7 * em + widest, top, right, floor: height - 2.6 * em };
  }

  levelsUp() {
    const names = this.scene.levels?.[1];
    return names?.length ? this.named(names, 7 * this.em * names.length) : null;
  }

  legendEntries() {
    const { clusters, ringed, ring_text: text = "changed" } = this.scene;
    const at = (x, y) => [x + 0.45 * this.em, y];
    const entries = (clusters?.length <= MOST_LEGEND_ENTRIES ? clusters : []).map(
      ([colour, text]) => ({
        text,
        swatch: 0.8,
        paint: (x, y) => this.markAt(at(x, y), 0.35 * this.em, ...this.look(colour)),
      }),
    );
    if (entries.length) entries.unshift({ text: "cluster" });
    const paint = (x, y) => this.ring(at(x, y), 0.4 * this.em);
    return ringed?.length ? [...entries, { text, swatch: 0.8, paint }] : entries;
  }

  look(cluster, wrong) {
    const { colourOf, symbolOf } = this.view;
    return [colourOf(cluster), wrong ? "x" : symbolOf(cluster)];
  }

  ring(centre, radius) {
    this.circle(centre, radius);
    this.stroke(this.ink, 1.3);
  }

  paintAll() {
    const { axes, discs, gallery, links, stars, ringed } = this.scene;
    this.canvas.style.cursor = this.editor ? "crosshair" : this.solid ? "grab" : "";
    if (axes) this.solid ? this.paintDirections(axes) : this.paintAxes(axes);
    if (gallery) this.paintGallery(gallery);
    this.clipped(this.plot, () => {
      if (discs) this.paintDiscs(discs);
      for (const layer of links ?? []) this.paintLinks(layer);
      const placed = this.editor?.place(this) ?? [];
      this.paintPoints();
      for (const point of ringed ?? []) this.ring(this.pixels[point], this.radius + 2.2);
      for (const pixel of placed) this.ring(pixel, this.radius + 3);
      for (const star of stars ?? []) this.paintStar(this.toPixel(star));
    });
    if (this.zoom) {
      const options = { align: "right", halo: true };
      this.text("double-click to zoom out", this.plot.right, this.plot.top + this.em, options);
    }
  }

  paintPoints() {
    const { colours, wrong } = this.scene;
    const { pixels } = this;
    const radius = this.radius * (this.scene.size ?? 1);
    const order = [...pixels.keys()];
    if (this.solid) order.sort((a, b) => pixels[b][2] - pixels[a][2]);
    const paint = (points) => {
      for (const p of points) this.markAt(pixels[p], radius, ...this.look(colours[p], wrong[p]));
    };
    const lit = this.scene.lights ? this.view.lit : this.scene.lit;
    this.faded(lit ? 0.15 : 1, () => paint(order));
    if (lit) paint(lit);
  }

  /** Solid discs, thinned all at once, so that overlaps do not pile up. */
  paintDiscs({ width }) {
    const radius = (this.scale * width) / 2;
    for (const pixel of this.pixels) this.dot(pixel, radius, this.view.inks.accent);
    this.faded(0.62, () => this.box(0, 0, this.width, this.height, this.paper));
  }

  paintLinks({ ends, colour, width, alpha = 1, dash = "solid" }) {
    this.pen.beginPath();
    for (const [from, to] of ends) {
      this.pen.moveTo(...this.toPixel(from));
      this.pen.lineTo(...this.toPixel(to));
    }
    this.faded(alpha, () => this.stroke(colour, width, DASHES[dash]));
  }

  paintStar([x, y]) {
    const corners = Array.from({ length: 10 }, (_, index) => {
      const [angle, reach] = [(index * Math.PI) / 5, (index % 2 ? 0.4 : 0.95) * this.em];
      return [x + reach * Math.sin(angle), y - reach * Math.cos(angle)];
    });
    this.shape(corners, this.view.inks.accent);
    this.stroke(this.paper);
  }

  paintAxes([across, up]) {
    const { left, top, right, floor } = this.plot;
    const { em } = this;
    const [low, high] = [this.toPoint(left, floor), this.toPoint(right, top + em / 2)];
    const longest = Math.max(...ticks(low[0], high[0], 5).map(([, text]) => this.measure(text)));
    const names = this.scene.levels?.[0];
    const inView = (marks, axis) => marks?.filter(([at]) => low[axis] <= at && at <= high[axis]);
    const marks = names?.length
      ? inView(this.named(names, this.scales[0] * names.length), 0)
      : ticks(low[0], high[0], (right - left) / (longest + 2.2 * em));
    this.scaleAcross(marks, (x) => this.toPixel([x, 0])[0], left, right, floor, across);
    this.faded(0.25, () => this.upright(left, top, floor, this.ink));
    const heights = inView(this.levelsUp(), 1) ?? ticks(low[1], high[1], (floor - top) / (3 * em));
    for (const [y, text] of heights)
      this.text(text, left - 0.3 * em, this.toPixel([0, y])[1], { align: "right" });
    this.sideways(up, 0.6 * em, top, floor);
  }

  /** The three axes, as they point now. */
  paintDirections(names) {
    const { em } = this;
    const origin = [2.8 * em, this.height - 2.4 * em];
    names.forEach((name, axis) => {
      const [across, up] = this.turned([0, 1, 2].map((other) => Number(other === axis)));
      const at = (length) => [origin[0] + length * across, origin[1] - length * up];
      this.faded(0.5, () => this.line([origin, at(1.7 * em)], this.ink));
      this.text(this.shortened(name, 7 * em), ...at(2.4 * em));
    });
  }

  /** A row of sample images for each cluster, framed in its colour. */
  paintGallery(rows) {
    const columns = Math.max(...rows.map(({ images }) => images.length));
    const { top, right } = this.plot;
    const [width, height] = [this.width - right - this.em, this.height - top];
    const step = Math.min(width / columns, height / (1.08 * rows.length));
    const first = top + (height - 1.08 * step * rows.length) / 2;
    rows.forEach((row, line) => {
      row.cells ??= row.images.map((image) => cellsOf(image, (grey) => [grey, grey, grey]));
      row.cells.forEach((cells, column) => {
        const [x, y] = [this.width - (columns - column) * step, first + 1.08 * step * line];
        this.box(x, y, step + 0.5, step, this.view.colourOf(row.colour));
        this.image(cells, x + 0.08 * step, y + 0.08 * step, 0.84 * step, 0.84 * step);
      });
    });
  }
}
