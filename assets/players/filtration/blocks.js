// The similarity heatmap in merge-tree order, where every group is a square on the diagonal.
import { Surface } from "../surface.js";

export class Blocks extends Surface {
  constructor(scene, view) {
    super(() => this.paintAll());
    Object.assign(this, { scene, view, pairs: heatPicture(scene) });
    this.frame("blocks", "Similarity");
  }

  /** The pair of places at a pixel. */
  pairAt(x, y) {
    const pair = [y - this.top, x - this.left].map((offset) => Math.floor(offset / this.cell));
    return pair.every((place) => place >= 0 && place < this.scene.ends.length) ? pair : null;
  }

  paintAll() {
    const { em } = this;
    this.top = 0.8 * em;
    this.side = Math.min(this.width - 2.6 * em, this.height - this.top - 2);
    this.left = (this.width - 2.6 * em - this.side) / 2;
    this.cell = this.side / this.scene.ends.length;
    this.image(this.pairs, this.left, this.top, this.side, this.side);
    this.paintStrip();
    this.paintKey();
    if (this.view.bar !== null) this.paintBlock(this.view.bar);
    if (this.view.path) this.paintCell(...this.view.pair);
  }

  paintStrip() {
    const edge = (place) => Math.round(this.left + place * this.cell);
    for (const place of this.view.groups.keys()) {
      const width = edge(place + 1) - edge(place);
      if (width) this.box(edge(place), 0, width, this.top - 3, this.view.colourOf(place));
    }
  }

  paintKey() {
    const { shades } = this.scene;
    const [x, step] = [this.left + this.side + 0.5 * this.em, this.side / shades.length];
    shades.forEach((shade, index) => {
      this.box(x, this.top + this.side - (index + 1) * step, 0.6 * this.em, step + 0.5, shade);
    });
    this.text("1", x + this.em, this.top + this.em / 2, { align: "left" });
    this.text("0", x + this.em, this.top + this.side - this.em / 2, { align: "left" });
  }

  /** The bar's own block, and dashed beside it the pairs whose similarity its end sets. */
  paintBlock(bar) {
    const { starts, stops } = this.scene;
    const [start, split, stop] = [starts[bar], bar, stops[bar]].map((place) => place * this.cell);
    const { left, top, side, pen: veil } = this;
    veil.beginPath();
    veil.rect(left, top, side, side);
    veil.rect(left + start, top + split, stop - start, stop - split);
    veil.fillStyle = this.paper;
    this.faded(0.6, () => veil.fill("evenodd"));
    if (bar) this.outline(left + start, top + split, split - start, stop - split, [4, 4]);
    this.outline(left + split, top + split, stop - split, stop - split);
  }

  paintCell(row, column) {
    const [x, y] = [this.left + (column + 0.5) * this.cell, this.top + (row + 0.5) * this.cell];
    this.line(
      [
        [this.left, y],
        [x, y],
        [x, this.top],
      ],
      "white",
      1,
      [3, 3],
    );
    const half = Math.max(this.cell / 2, 4);
    this.outline(x - half, y - half, 2 * half, 2 * half);
  }

  /** White on black shows on every shade, in either theme. */
  outline(x, y, width, height, dashes = []) {
    const corners = [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
      [x, y],
    ];
    this.line(corners, "black", dashes.length ? 1.5 : 4);
    this.line(corners, "white", dashes.length ? 1.5 : 2, dashes);
  }
}

/** One pixel a pair. Each merge paints its square, over those of the later merges. */
function heatPicture({ ranking, starts, stops, similarities, shades }) {
  const picture = document.createElement("canvas");
  picture.width = picture.height = ranking.length;
  const pen = picture.getContext("2d");
  const square = (start, stop, similarity) => {
    pen.fillStyle = shades[Math.round(similarity * (shades.length - 1))];
    pen.fillRect(start, start, stop - start, stop - start);
  };
  for (const bar of ranking) square(starts[bar], stops[bar], similarities[bar]);
  for (const place of ranking) square(place, place + 1, 1);
  return picture;
}
