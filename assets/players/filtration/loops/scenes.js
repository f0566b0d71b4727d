// The complex and the barcode of the loops at one ε, as scenes for the painters.
import { markSize } from "../../scatter.js";
import { barePoints, sweptBars } from "../pictures.js";
import { holeFinder, isOpen } from "./holes.js";
/** @import { BarsScene, Layer, Loop, LoopsScene, PointsScene } from "../../scenes.js" */

/**
 * @typedef {object} LoopsView
 * @property {number} epsilon
 * @property {Loop[]} open
 * @property {Loop | null} lit
 * @property {{ edges: number, triangles: number }} counts
 * @typedef {{ rim: number[][], inside: number[][] }} Hole
 */

const GROUPS_SHARE = 0.25;

export class LoopScenes {
  /** @type {Map<Loop, Hole>} Those of the open loops, as last drawn. */
  holes = new Map();

  /** @param {LoopsScene} scene */
  constructor(scene) {
    this.scene = scene;
    this.bare = barePoints(scene, scene.strays);
    this.solid = scene.points[0].length === 3;
    /** @type {(loop: Loop, epsilon: number) => Hole} */
    this.holeOf = holeFinder(scene);
  }

  /** @type {(view: LoopsView) => PointsScene} */
  points({ counts, epsilon, lit, open }) {
    const { edges, inks, points, triangles } = this.scene;
    const [size, others] = [0.65 * markSize(points.length), lit ? 0.55 : 1];
    this.holes = new Map(open.map((loop) => [loop, this.holeOf(loop, epsilon)]));
    /** @type {Layer[]} */
    const links = [];
    for (const [loop, { inside }] of this.holes) {
      const alpha = loop === lit ? 0.3 : lit ? 0.06 : 0.12;
      links.push({ ends: inside, colour: loop.colour ?? inks.grey, alpha });
    }
    const [filled, joined] = [triangles.slice(0, counts.triangles), edges.slice(0, counts.edges)];
    links.push({ ends: filled, colour: inks.accent, alpha: others * (this.solid ? 0.13 : 0.42) });
    links.push({ ends: joined, colour: inks.accent, alpha: others * 0.75, width: 0.3 * size });
    for (const [loop, { rim }] of [...this.holes].reverse()) {
      const width = (loop.colour ? 1.15 : 0.5) * size;
      links.push({ ends: rim, colour: loop.colour ?? "ink", width, alpha: lit ? 0.4 : 1 });
    }
    if (lit) links.push(this.litRim(lit, 1.3 * size + 1));
    const discs = { width: epsilon, colour: inks.accent, alpha: this.solid ? 0.08 : 0.15 };
    return { ...this.bare, size: 0.45, colour: "ink", discs, links };
  }

  /**
   * A loop that is not open is dashed, where it runs at its birth.
   * @type {(loop: Loop, width: number) => Layer}
   */
  litRim(loop, width) {
    const [hole, colour] = [this.holes.get(loop), loop.colour ?? "ink"];
    if (hole) return { ends: hole.rim, colour, width, halo: true };
    return { ends: this.holeOf(loop, loop.birth).rim, colour, width: 0.7 * width, dash: "dash" };
  }

  /**
   * The open loop around a pixel, or in 3-D within `reach` of it.
   * @type {(pixels: number[][], x: number, y: number, reach: number) => Loop | null}
   */
  loopAt(pixels, x, y, reach) {
    /** @type {(a: number, b: number) => boolean} */
    const side = (a, b) => (pixels[a][0] - x) * (pixels[b][1] - y) > (pixels[b][0] - x) * (pixels[a][1] - y);
    /** @param {number[]} triangle */
    const holds = ([a, b, c]) => side(a, b) === side(b, c) && side(b, c) === side(c, a);
    /** @param {number[]} edge */
    const passes = (edge) => edge.some((end) => Math.hypot(pixels[end][0] - x, pixels[end][1] - y) < reach);
    for (const [loop, { inside, rim }] of this.holes)
      if (this.solid ? rim.some(passes) : inside.some(holds)) return loop;
    return null;
  }

  /** @type {(view: LoopsView) => BarsScene} */
  bars({ epsilon, lit }) {
    const { entries, inks, loops, unit } = this.scene;
    const ends = [null, ...entries.merges.toReversed().map((end) => end * unit)];
    const groups = ends.map((end) => ({ start: 0, end, colour: inks.accent }));
    const bars = loops.map((loop) => {
      const colour = loop.colour ?? (isOpen(loop, epsilon) && loop !== lit ? "ink" : inks.grey);
      return { start: loop.birth * unit, end: loop.death * unit, colour, chosen: loop === lit };
    });
    const sections = [
      { title: "groups (H₀)", bars: groups, share: GROUPS_SHARE },
      { title: "loops (H₁)", bars, share: 1 - GROUPS_SHARE },
    ];
    return sweptBars(sections, unit, epsilon);
  }
}
