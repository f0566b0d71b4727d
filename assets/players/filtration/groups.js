// Groups merging as ε grows: discs, barcode and similarities.
import { counted, element } from "../dom.js";
import { Barcode } from "../panels/barcode.js";
import { Heat } from "../panels/heat.js";
import { GroupScenes } from "./group-scenes.js";
import { groupsAt, pathBetween } from "./merges.js";
import { discsFigure } from "./pictures.js";
import { Sweep, labelOf, menu, unbroken } from "./sweep.js";

const JUST_BEFORE = 1 - 1e-6;
const NO_PAIR = [null, null];

export class GroupsPlayer extends Sweep {
  /** `pairs` of the data's rows, from 0, are marked with letters. */
  constructor({ scene, control, pairs = [] }) {
    const merges = scene.ranking.slice(1).map((bar) => scene.ends[bar]);
    super(scene, control, { noun: "merge", stops: merges.reverse(), opening: 0.25 });
    this.view = { bar: null, pair: NO_PAIR, path: null };
    const marked = pairs.map((rows) => rows.map((row) => scene.numbers.indexOf(row + 1)));
    this.scenes = new GroupScenes(scene, marked);
    this.discs = discsFigure(scene, "Points and their discs");
    this.bars = new Barcode({});
    this.bars.frame("bars", "Barcode");
    this.blocks = new Heat({ inks: scene.inks });
    this.blocks.frame("blocks", "Similarity");
    this.panels = [this.discs, this.bars, this.blocks];
    this.layOut("of-groups", this.panels.slice(0, control === "epsilon" ? 2 : 3), this.choosers());
    this.listenToPictures();
  }

  /** As in a link: the bar's rank and the two points' numbers, from 1, or 0 for none. */
  get selection() {
    const { numbers, ranking } = this.scene;
    const [a, b] = this.view.pair.map((place) => numbers[place] ?? 0);
    return { bar: ranking.indexOf(this.view.bar) + 1, point_a: a, point_b: b };
  }

  select({ bar, point_a, point_b }) {
    const { numbers, ranking } = this.scene;
    const places = [point_a, point_b].map((number) => numbers.indexOf(number));
    if (bar) this.chooseBar(ranking[bar - 1] ?? null);
    else this.choosePair(places.map((place) => (place < 0 ? null : place)));
  }

  choosers() {
    const { names, numbers, ranking, stops } = this.scene;
    const bars = ranking.map((bar, rank) => [
      bar,
      `${rank + 1}: ${counted(stops[bar] - bar, "point")}`,
    ]);
    const points = [...names.entries()].sort(([a], [b]) => numbers[a] - numbers[b]);
    this.barMenu = menu("Bar", bars, (bar) => this.pickBar(bar), this.control === "all");
    this.pointMenus = ["Point A", "Point B"].map((label, index) =>
      menu(label, points, (place) => this.choosePair(this.view.pair.with(index, place)), true),
    );
    const clear = element("button", { type: "button" }, "Clear");
    clear.onclick = () => this.choosePair(NO_PAIR);
    const others = this.control === "all" ? [...this.pointMenus.map(labelOf), clear] : [];
    return element("div", { class: "choosers" }, labelOf(this.barMenu), ...others);
  }

  listenToPictures() {
    if (this.control === "epsilon") return;
    this.bars.onPick(
      (_, y) => this.scene.ranking[this.bars.rowAt(y)?.rank] ?? null,
      (bar) => this.pickBar(bar),
    );
    if (this.control === "bar") return;
    this.blocks.onPick(
      (x, y) => this.blocks.cellAt(x, y),
      (pair) => this.choosePair(pair ?? NO_PAIR),
    );
    this.discs.onPick(
      (x, y) => this.discs.nearest(x, y),
      (place) => {
        const [first, second] = this.view.pair;
        const completes = first !== null && second === null && place !== null;
        this.choosePair(completes ? [first, place] : [place, null]);
      },
    );
  }

  pickBar(bar) {
    if (this.control === "all") this.chooseBar(bar === this.view.bar ? null : bar);
    else if (bar !== null) this.chooseBar(bar);
  }

  /** ε moves to just before the bar's end, where its group is complete and still on its own. */
  chooseBar(bar) {
    Object.assign(this.view, { bar, pair: NO_PAIR, path: null });
    this.showChoice(bar === null ? null : JUST_BEFORE * this.scene.ends[bar]);
  }

  /** ε moves to the moment at which the two points first share a group. */
  choosePair(pair) {
    const complete = !pair.includes(null) && pair[0] !== pair[1];
    const path = complete ? pathBetween(this.scene, ...pair) : null;
    Object.assign(this.view, { bar: null, pair, path });
    this.showChoice(path && this.scene.ends[path.bar]);
  }

  showChoice(epsilon) {
    this.barMenu.value = this.view.bar ?? "";
    this.pointMenus.forEach((select, index) => (select.value = this.view.pair[index] ?? ""));
    this.transport.jump(epsilon ?? this.transport.position);
    this.report();
  }

  draw() {
    const epsilon = this.transport.position;
    Object.assign(this.view, { epsilon, groups: groupsAt(this.scene, epsilon) });
    const [state, choice] = [this.describeGroups(), this.describeChoice()];
    this.say(choice ?? state);
    this.discs.describe(`The points, each in a disc of width ε. ${state}`);
    this.bars.describe(`The barcode: one bar for each group, with a line at ε. ${state}`);
    this.blocks.describe(`A heatmap of the similarity of every pair of points. ${choice ?? ""}`);
    this.discs.show(this.scenes.points(this.view));
    this.bars.show(this.scenes.bars(this.view));
    this.blocks.show(this.scenes.heat(this.view));
    for (const panel of this.panels) panel.draw();
  }

  describeGroups() {
    const { epsilon, groups } = this.view;
    const count = new Set(groups).size;
    return (
      `At ε = ${this.length(epsilon)} the ${counted(groups.length, "point")} form ` +
      `${counted(count, "group")}, so the line crosses ${counted(count, "bar")}.`
    );
  }

  describeChoice() {
    const { ends, names, ranking, similarities, starts, stops } = this.scene;
    const { bar, pair, path } = this.view;
    const sum = (ending) =>
      unbroken(
        `1 − ${this.length(ends[ending])} / ${this.length(1)} = ${similarities[ending].toFixed(2)}`,
      );
    if (path) {
      return (
        `From ${names[pair[0]]} to ${names[pair[1]]} the easiest path takes ` +
        `${counted(path.places.length - 1, "hop")}. The longest is ${this.length(ends[path.bar])}, ` +
        `so their similarity is ${sum(path.bar)}.`
      );
    }
    if (!pair.includes(null))
      return "A point has similarity 1 with itself. Choose two different points.";
    if (pair.some((place) => place !== null)) return "Now choose a second point.";
    if (bar === null) return null;
    if (bar === 0) return `Bar 1 never ends: from ε = ${this.length(1)} on it holds every point.`;
    return (
      `Bar ${ranking.indexOf(bar) + 1} is a group of ${counted(stops[bar] - bar, "point")} (solid square). ` +
      `At ε = ${this.length(ends[bar])} it joins a group of ${bar - starts[bar]}, so the similarity ` +
      `between the two (dashed) is ${sum(bar)}.`
    );
  }
}
