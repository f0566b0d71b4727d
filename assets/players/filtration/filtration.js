// The linked view of a filtration: its groups, or its loops if the scene has them.
// `control` is "all", or for a lesson the only one: "epsilon", or among groups "bar".
import { keepMounted } from "../dom.js";
import { GroupsPlayer } from "./groups.js";
import { LoopsPlayer } from "./loops/player.js";

export default function mount(component) {
  return keepMounted(component, component.data.scene.loops ? LoopsPlayer : GroupsPlayer);
}
