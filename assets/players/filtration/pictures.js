// What the scenes of groups and of loops share.
import { element } from "../dom.js";
import { Points } from "../panels/points.js";
import { boundsOf } from "../scatter.js";
import { LAST_EPSILON } from "./sweep.js";
/** @import { BarsScene, GroupsScene, LoopsScene, PointsScene, Section } from "../scenes.js" */

/** @type {(scene: GroupsScene | LoopsScene, title: string) => Points} */
export function discsFigure({ axes, inks, points }, title) {
  const figure = new Points({ inks });
  figure.frame("scatter", title);
  if (points[0].length === 3) return figure;
  const ways = axes.map((name, axis) => `${name} ${axis ? "up" : "across"}`).join(", ");
  figure.aside.append(element("span", { class: "directions" }, ways));
  return figure;
}

/**
 * The points alone, with room for their discs. They are small, so that even small discs show.
 * @type {(scene: GroupsScene | LoopsScene, strays?: number[][]) => PointsScene}
 */
export function barePoints({ names, points }, strays = []) {
  const [bounds, colours] = [boundsOf([...points, ...strays]), points.map(() => 0)];
  const room = { bounds, margin: LAST_EPSILON / 2, to_scale: true };
  return { kind: "points", points, names, strays, colours, size: 0.65, ...room };
}

/**
 * Bars under the line at ε. Unlike Filtration's other lengths, theirs are in the data's `unit`.
 * @type {(sections: Section[], unit: number, epsilon: number) => BarsScene}
 */
export function sweptBars(sections, unit, epsilon) {
  const rule = { at: epsilon * unit, text: "" };
  return { kind: "bars", sections, axis: "distance ε", reach: LAST_EPSILON * unit, rule };
}
