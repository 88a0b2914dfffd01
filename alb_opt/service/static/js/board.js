// The stations with their tasks, as the editor has them, and the keys that work there.
import { $$, el, fill } from "./dom.js";
import { lanes, needs } from "./lanes.js";

const LARGE_LINE = 300;

export function drawBoard(board, { verdict, question, tasks, pins, canGrow }, actions) {
  const { stations, violations, times } = verdict;
  const over = new Set(violations.filter(({ kind }) => kind === "overload").map(({ station }) => station));
  const blamed = new Set(
    violations.flatMap(({ kind, tasks }) => (kind === "overload" || kind === "max_moves" ? [] : tasks)),
  );

  function chip(id, number) {
    const { name } = tasks.get(id) ?? {};
    const classes = { broken: blamed.has(id), pinned: pins.get(id) === number };
    const label = [
      `Task ${id}`,
      name,
      number ? `station ${number}` : "at no station",
      classes.pinned && "pinned",
      classes.broken && "breaks a rule",
    ];
    const attributes = { classes, "data-task": id, title: name, "aria-label": label.filter(Boolean).join(", ") };
    return el("button.task", attributes, el("b", id), el("span", name), el("small", times[id]), el("i.grip"));
  }

  const whenEmpty = (number) =>
    canGrow && stations.length > 1 && actions.canRemove(number)
      ? el("button.link", { onclick: () => actions.removeStation(number) }, "Remove this empty station")
      : el("p.hint", "Nobody works here.", canGrow && " It stays, so that the later stations keep their names.");
  const card = (station, index) =>
    el(
      "div.station",
      { "data-station": index + 1, classes: { over: over.has(index + 1) } },
      el(
        "h3",
        station.name ?? `Station ${index + 1}`,
        station.copies > 1 && ` ×${station.copies}`,
        el("span", station.filled),
      ),
      el("progress", { value: station.share ?? 0, "aria-hidden": "true" }),
      needs(station),
      lanes(station, question, (id) => chip(id, index + 1)),
      !station.tasks.length && whenEmpty(index + 1),
    );
  const spare = el(
    "div.station.spare",
    { "data-station": stations.length + 1 },
    el("p.hint", "Drop a task here to add a station"),
  );
  const placed = new Set(stations.flatMap((station) => station.tasks));
  const waiting = [...tasks.keys()].filter((id) => !placed.has(id));
  const tray = el(
    "div.station.over",
    el("h3", "At no station yet"),
    waiting.map((id) => chip(id, 0)),
  );
  board.classList.toggle(
    "named",
    [...tasks.values()].some(({ name }) => name),
  );
  board.classList.toggle("large", tasks.size > LARGE_LINE);
  fill(board, waiting.length > 0 && tray, stations.map(card), canGrow && spare);
}

export function wireKeys(board, actions) {
  board.addEventListener("focusin", ({ target }) => target.dataset.task && actions.select(target.dataset.task));
  board.addEventListener("keydown", (event) => {
    const id = event.target.dataset.task;
    const chips = $$("[data-task]", board);
    const step = (by) => (event.shiftKey ? actions.shift(id, by) : chips[chips.indexOf(event.target) + by]?.focus());
    const action = {
      ArrowLeft: () => actions.moveBy(id, -1),
      ArrowRight: () => actions.moveBy(id, 1),
      ArrowUp: () => step(-1),
      ArrowDown: () => step(1),
      Escape: () => actions.select(null),
      p: () => actions.pin(id),
      P: () => actions.pin(id),
    }[event.key];
    if (id === undefined || !action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  });
}
