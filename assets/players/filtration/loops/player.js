// Loops being born and dying as ε grows: the complex, the barcode and the persistence diagram.
// tarc/figures/players/filtration_loops.py explains the scene.
import { counted, element, figures, setText } from "../../dom.js";
import { Sweep, countUpTo, labelOf, menu, unbroken } from "../sweep.js";
import { Diagram, LoopBars } from "./charts.js";
import { Complex } from "./complex.js";
import { isOpen } from "./holes.js";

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
    this.panels = [Complex, LoopBars, Diagram].map((Panel) => new Panel(scene, this.view));
    const titles = loops.map((loop, rank) => [rank, `${rank + 1}${loop.colour ? ": real" : ""}`]);
    this.menu = menu("Loop", titles, (rank) => this.choose(loops[rank] ?? null), true);
    this.story = element("p", { class: "story", "aria-live": "polite" });
    const choosers = element("div", { class: "choosers" }, labelOf(this.menu), this.story);
    this.layOut("of-loops", this.panels, choosers);
    for (const panel of this.panels) this.listenTo(panel);
  }

  get selection() {
    return { loop: this.scene.loops.indexOf(this.view.chosen) + 1 };
  }

  select({ loop }) {
    this.choose(this.scene.loops[loop - 1] ?? null);
  }

  listenTo(panel) {
    const light = (loop) => {
      if ((loop ?? this.view.chosen) === this.view.lit) return;
      this.view.lit = loop ?? this.view.chosen;
      this.draw();
    };
    panel.canvas.addEventListener("pointermove", ({ offsetX, offsetY, buttons }) => {
      if (!buttons) light(panel.loopAt(offsetX, offsetY));
    });
    panel.canvas.addEventListener("pointerleave", () => light(null));
    if (this.control !== "all") return;
    panel.onPick(
      (x, y) => panel.loopAt(x, y),
      (loop) => {
        if (loop || !panel.solid) this.choose(loop === this.view.chosen ? null : loop);
      },
    );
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
    for (const panel of this.panels) panel.draw();
  }

  describeCounts() {
    const { edges, fills, merges, triangles } = this.view.counts;
    const points = this.scene.points.length;
    const [closed, whole] = [edges - merges, (count) => count.toLocaleString("en-GB")];
    return (
      `At ε = ${this.length(this.view.epsilon)} there ${edges === 1 ? "is" : "are"} ${counted(edges, "edge")}: ` +
      `${whole(merges)} joined the ${counted(points, "point")} into ${counted(points - merges, "group")}, ` +
      `and ${whole(closed)} closed a loop each. The ${counted(triangles, "triangle")} filled in ` +
      `${whole(fills)} of those, which leaves ` +
      unbroken(`${whole(closed)} − ${whole(fills)} = ${counted(closed - fills, "open loop")}.`)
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
