// Building elements, wording numbers, and a player's life cycle.

/** Strings among the children become text nodes, so users' text is never read as markup. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter(Boolean));
  return node;
}

export function titled(name, title, ...children) {
  const caption = element("figcaption", {}, element("b", {}, title));
  return element("figure", { class: name }, caption, ...children);
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function figures(value) {
  const size = Math.abs(value);
  const extreme = size > 0 && (size < 1e-3 || size >= 1e6);
  const rounded = Number(value.toPrecision(3));
  return extreme ? rounded.toExponential() : String(rounded);
}

export function counted(count, noun) {
  return `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;
}

const players = new WeakMap();

/**
 * Streamlit calls a component again whenever its data or the theme changes. A player, which has
 * `root`, `refresh(component)` and `stop()`, lives on until `data.id` changes.
 */
export function keepMounted(component, Player) {
  const { parentElement, data } = component;
  const unmount = () => {
    const { player } = players.get(parentElement) ?? {};
    player?.stop();
    player?.root.remove();
    players.delete(parentElement);
  };
  if (players.get(parentElement)?.id !== data.id) {
    unmount();
    const player = new Player(data);
    parentElement.append(player.root);
    players.set(parentElement, { id: data.id, player });
  }
  players.get(parentElement).player.refresh(component);
  return unmount;
}
