// A scene of a square matrix. tarc/figures/panels/heatmap.py describes it.
import { Surface, cellsOf } from "../surface.js";

const pictures = new WeakMap();

export class Heat extends Surface {
  constructor(view) {
    super(() => this.paintAll());
    this.view = view;
    this.onHover((x, y) => this.tell(x, y));
  }

  show(scene) {
    this.scene = scene;
  }

  tell(x, y) {
    const { levels, names, readings } = this.scene;
    const cell = (offset) => Math.floor((levels.length * offset) / this.side);
    const [row, column] = [cell(y - this.top), cell(x - this.left)];
    if (levels[row]?.[column] === undefined) return null;
    const lines = [names && `${names[row]} and ${names[column]}`];
    if (readings) lines.push(`${readings} = ${(levels[row][column] / 255).toFixed(2)}`);
    return lines.some(Boolean) ? lines.filter(Boolean) : null;
  }

  paintAll() {
    const { levels, strip, key, axis } = this.scene;
    const { em, view } = this;
    const keyWidth = key ? 1.4 * em + Math.max(...key.map((text) => this.measure(text))) : 0;
    this.top = strip ? 0.8 * em : 0;
    const room = this.height - this.top - (axis ? 1.5 * em : 0);
    const side = (this.side = Math.floor(Math.max(Math.min(this.width - keyWidth, room), 1)));
    const left = (this.left = Math.floor((this.width - keyWidth - side) / 2));
    const shade = (level) => view.inks.shades[Math.floor((level * view.inks.shades.length) / 256)];
    if (!pictures.has(levels)) pictures.set(levels, cellsOf(levels, shade));
    this.image(pictures.get(levels), left, this.top, side, side);
    const edge = (cell) => Math.round(left + (cell * side) / levels.length);
    let start = 0;
    strip?.forEach((colour, cell) => {
      if (colour === strip[cell + 1]) return;
      this.box(edge(start), 0, edge(cell + 1) - edge(start), this.top - 3, view.colourOf(colour));
      start = cell + 1;
    });
    if (axis) this.text(axis, left + side / 2, this.top + side + 0.85 * em);
    if (!key) return;
    const x = left + side + 0.4 * em;
    this.keyCells ??= cellsOf(Array.from({ length: 64 }, (_, row) => [255 - 4 * row]), shade);
    this.image(this.keyCells, x, this.top, 0.6 * em, side);
    this.text(key[1], x + 0.9 * em, this.top + em / 2, { align: "left" });
    this.text(key[0], x + 0.9 * em, this.top + side - em / 2, { align: "left" });
  }
}
