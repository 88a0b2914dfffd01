// Undoing and redoing, one step at a time.

const MOST_STEPS = 200;

/** `current()` gives a state, which is never changed in place, and `restore(state)` brings one back. */
export function stepsOver(current, restore) {
  const [past, future] = [[], []];
  let lastGroup = null;
  const travel = (from, to) => () => {
    if (!from.length) return;
    lastGroup = null;
    to.push(current());
    return restore(from.pop());
  };
  return {
    /** Call it before a change. Changes of one group in a row, such as the keystrokes in a cell, are one step. */
    mark(group = null) {
      if (group === null || group !== lastGroup) past.push(current());
      if (past.length > MOST_STEPS) past.shift();
      lastGroup = group;
      future.length = 0;
    },
    undo: travel(past, future),
    redo: travel(future, past),
    forget() {
      past.length = future.length = 0;
      lastGroup = null;
    },
    canUndo: () => past.length > 0,
  };
}

/** "undo" or "redo", if that is what the keys say. */
export function stepAskedBy({ key, ctrlKey, metaKey, shiftKey, altKey }) {
  if (!(ctrlKey || metaKey) || altKey) return null;
  return { z: shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()] ?? null;
}
