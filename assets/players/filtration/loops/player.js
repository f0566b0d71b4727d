// Loops being born and dying as ε grows: the complex, the barcode and the persistence diagram.
// tarc/figures/players/filtration_loops.py explains the scene.
import { counted, element, figures, setText } from "../../dom.js";
import { Barcode } from "../../panels/barcode.js";
import { discsFigure } from "../pictures.js";
import { Sweep, countUpTo, labelOf, menu, unbroken } from "../sweep.js";
import { Diagram } from "./diagram.js";
import { isOpen } from "./holes.js";
import { LoopScenes } from "./scenes.js";

const ascending = (values) => values.sort((a, b) => a - b);

export class LoopsPlayer extends Sweep {
  constructor({ scene, control }) {
    const { entries, loops } = scene;
    super(scene, control, {
      noun: "birth or death",
      stops: ascending(loops.flatMap(({ birth, death }) => [birth, death])),
      events: ascending([...entries.edges, ...entries.triangles]),
      opening: openingOf(loops),
    });
    // `lit` is the loop under the pointer, or else the chosen one.
    this.view = { chosen: null, lit: null };
    this.scenes = new LoopScenes(scene);
    this.panels = [discsFigure(scene, "Edges, triangles and loops"), new Barcode({}), new Diagram(scene, this.view)];
    const [complex, bars, diagram] = this.panels;
    bars.frame("bars", "Barcode");
    const titles = loops.map((loop, rank) => [rank, `${rank + 1}${loop.colour ? ": real" : ""}`]);
    this.menu = menu("Loop", titles, (rank) => this.choose(loops[rank] ?? null), true);
    this.story = element("p", { class: "story", "aria-live": "polite" });
    const choosers = element("div", { class: "choosers" }, labelOf(this.menu), this.story);
    this.layOut("of-loops", this.panels, choosers);
    this.listenTo(complex, (x, y) => this.scenes.loopAt(complex.pixels, x, y, complex.em));
    this.listenTo(bars, (_, y) => (bars.rowAt(y)?.section ? loops[bars.rowAt(y).rank] : null));
    this.listenTo(diagram, (x, y) => diagram.loopAt(x, y));
  }

  get selection() {
    return { loop: this.scene.loops.indexOf(this.view.chosen) + 1 };
  }

  select({ loop }) {
    this.choose(this.scene.loops[loop - 1] ?? null);
  }

  listenTo(panel, loopAt) {
    const light = (loop) => {
      if ((loop ?? this.view.chosen) === this.view.lit) return;
      this.view.lit = loop ?? this.view.chosen;
      this.draw();
    };
    panel.canvas.addEventListener("pointermove", ({ offsetX, offsetY, buttons }) => {
      if (!buttons) light(loopAt(offsetX, offsetY));
    });
    panel.canvas.addEventListener("pointerleave", () => light(null));
    if (this.control !== "all") return;
    panel.onPick(loopAt, (loop) => this.choose(loop === this.view.chosen ? null : loop));
  }

  /** ε moves to the loop's birth, unless the loop is open already. */
  choose(loop) {
    const { position } = this.transport;
    Object.assign(this.view, { chosen: loop, lit: loop });
    this.menu.value = loop ? this.scene.loops.indexOf(loop) : "";
    this.transport.jump(loop && !isOpen(loop, position) ? loop.birth : position);
    this.report();
  }

  draw() {
    const epsilon = this.transport.position;
    const counts = Object.entries(this.scene.entries).map(([name, at]) => [name, countUpTo(at, epsilon)]);
    const open = this.scene.loops.filter((loop) => isOpen(loop, epsilon));
    Object.assign(this.view, { epsilon, open, counts: Object.fromEntries(counts) });
    const [state, story] = [this.describeCounts(), this.describeLoop()];
    this.say(state);
    setText(this.story, story ?? (this.scene.loops.length ? "Point at a loop, its bar or its dot." : ""));
    const [complex, bars, diagram] = this.panels;
    const at = `At ε = ${this.length(epsilon)}`;
    complex.describe(story ?? state);
    bars.describe(story ?? `${at} the line crosses ${counted(open.length, "loop bar")}.`);
    diagram.describe(story ?? `${at} the shaded corner holds ${counted(open.length, "open loop")}.`);
    complex.show(this.scenes.points(this.view));
    bars.show(this.scenes.bars(this.view));
    for (const panel of this.panels) panel.draw();
  }

  describeCounts() {
    const { edges, fills, merges, triangles } = this.view.counts;
    const points = this.scene.points.length;
    const whole = (count) => count.toLocaleString("en-GB");
    // In 3-D a triangle may close a void, where in a plane it always fills a loop.
    const voids = triangles - fills;
    const but = voids ? `, of which ${whole(voids)} closed a void` : "";
    const sum = `${whole(edges)} − ${whole(merges)} − ${whole(triangles)}${voids ? ` + ${whole(voids)}` : ""}`;
    return (
      `At ε = ${this.length(this.view.epsilon)} there ${edges === 1 ? "is" : "are"} ${counted(edges, "edge")}, ` +
      `of which ${whole(merges)} joined the ${counted(points, "point")} into ${counted(points - merges, "group")}, ` +
      `and ${counted(triangles, "triangle")}${but}. Each other edge opens a loop and each ${voids ? "other " : ""}triangle ` +
      `fills one, which leaves ${unbroken(`${sum} = ${counted(edges - merges - fills, "open loop")}.`)}`
    );
  }

  describeLoop() {
    const { lit } = this.view;
    if (!lit) return null;
    const ends = [lit.birth, lit.death].map((epsilon) => epsilon * this.scene.unit);
    const rounded = (digits) => ends.map((end) => Number(end.toPrecision(digits)));
    // The sum must hold for the figures shown, so a brief loop gets more of them.
    const [birth, death] = [3, 4, 5, 6, 7].map(rounded).find(([a, b]) => a < b) ?? ends;
    const life = Number((death - birth).toPrecision(6));
    const [from, to, span] = [birth, death, life].map((value) =>
      value === Number(figures(value)) ? figures(value) : value,
    );
    const verdict = lit.colour
      ? "It counts as real: noise rarely makes such a loop."
      : "It may be chance, or just a space between groups.";
    return (
      `Loop ${this.scene.loops.indexOf(lit) + 1} is born at ε = ${from} and dies at ${to}, ` +
      `so it lasts ${unbroken(`${to} − ${from} = ${span}`)}. ${verdict}`
    );
  }
}

/** Early in the life of the real loops, or else when most loops are open. */
function openingOf(loops) {
  const real = loops.filter((loop) => loop.colour);
  const among = real.length ? real : loops.slice(0, 50);
  const moments = among.map(({ birth, death }) => birth + 0.12 * (death - birth));
  const openAt = (epsilon) => among.filter((loop) => isOpen(loop, epsilon)).length;
  return moments.sort((a, b) => openAt(b) - openAt(a) || b - a)[0] ?? 0.5;
}
