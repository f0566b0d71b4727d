// The keys that a presenter's clicker sends, wherever the focus is.

const PAGE_KEYS = { PageDown: 1, PageUp: -1 };
const SIDEWAYS_KEYS = { ArrowRight: 1, ArrowLeft: -1 };
const ALL_KEYS = { ...PAGE_KEYS, ...SIDEWAYS_KEYS, ArrowDown: 1, ArrowUp: -1 };
const USES_ARROWS = "input, select, [role=slider], [role=listbox]";
const USES_ALL = "textarea, input:not([type=range], [type=radio]), [role=dialog], [role=menu]";

/** 1 for a step on, −1 for one back, or 0. Off stage, the keys that scroll are left to do so. */
export function stepOf(event, isOnStage) {
  const { key, altKey, ctrlKey, metaKey, shiftKey } = event;
  const [focused] = event.composedPath();
  if (altKey || ctrlKey || metaKey || shiftKey || focused.closest?.(USES_ALL)) return 0;
  // A slider keeps its arrows only: the clicker must still work after the mouse has dragged it.
  if (focused.closest?.(USES_ARROWS) && !(key in PAGE_KEYS)) return 0;
  return (isOnStage ? ALL_KEYS : SIDEWAYS_KEYS)[key] ?? 0;
}
