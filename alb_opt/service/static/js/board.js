// Drawing the editor's state: the stations with their tasks, and the bar that says what a move breaks.
import { bullets, el, fill } from "./dom.js";
import { counted, percent, shown } from "./numbers.js";
import { listOf } from "./tasks.js";
import { sentence } from "./verdict.js";

const MOST_PROBLEMS = 50;
const LARGE_LINE = 300;

const isPinned = (task) => listOf(task.allowed_stations).length === 1;

export function drawBoard(board, { assessment, tasks, canGrow }) {
  const { stations, violations, cycle_time, times } = assessment;
  const overloads = violations.filter(({ kind }) => kind === "overload");
  const over = new Set(overloads.map(({ station }) => station));
  const blamed = new Set(
    violations.flatMap(({ kind, tasks }) => (kind === "overload" || kind === "max_moves" ? [] : tasks)),
  );

  function chip(id, number) {
    const task = tasks.get(id);
    const classes = { broken: blamed.has(id), pinned: isPinned(task) };
    const label = [
      `Task ${id}`,
      task.name,
      `station ${number}`,
      classes.pinned && "pinned",
      classes.broken && "breaks a rule",
    ];
    const attributes = { classes, "data-task": id, title: task.name, "aria-label": label.filter(Boolean).join(", ") };
    return el(
      "button.task",
      attributes,
      el("b", id),
      el("span", task.name),
      el("small", shown(times[id])),
      el("i.grip"),
    );
  }

  const card = (station, index) =>
    el(
      "div.station",
      { "data-station": index + 1, classes: { over: over.has(index + 1) } },
      el("h3", `Station ${index + 1}`, el("span", `${shown(station.load)} / ${shown(cycle_time)}`)),
      el("progress", { max: cycle_time || 1, value: station.load, "aria-hidden": "true" }),
      station.tasks.map((id) => chip(id, index + 1)),
    );
  const spare = el(
    "div.station.spare",
    { "data-station": stations.length + 1 },
    el("p.hint", "Drop a task here to add a station"),
  );
  board.classList.toggle("large", tasks.size > LARGE_LINE);
  fill(board, stations.map(card), canGrow && spare);
}

export function drawTools(tools, state, actions) {
  const { assessment, selected, moved } = state;
  const pins = [...state.tasks.values()].filter(isPinned).length;
  // The live region stays in place, or screen readers would not announce its changes.
  if (!tools.firstChild) tools.append(el("div", { role: "status" }), el("div.row"));
  tools.hidden = selected === null && !moved && assessment.ok;
  fill(tools.firstChild, (moved || !assessment.ok) && outcome(state));
  fill(
    tools.lastChild,
    selected === null ? el("span") : taskTools(state, actions),
    moved && el("button", { "data-action": "undo", onclick: actions.undo }, "Undo my moves"),
    el(
      "button.primary",
      { "data-action": "solve", onclick: actions.solve },
      pins ? `Solve again around ${counted(pins, "pin")}` : "Solve again",
    ),
  );
}

function outcome({ assessment, first, keepsMoves }) {
  const { violations, stations, cycle_time, efficiency } = assessment;
  if (violations.length) {
    const problems = violations.slice(0, MOST_PROBLEMS).map(({ message }) => sentence(message));
    return el(
      "div.notice.bad",
      el("strong", `This balance has ${counted(violations.length, "problem")}`),
      bullets(problems),
    );
  }
  const change = cycle_time === first.cycle_time ? "" : ` (it was ${shown(first.cycle_time)})`;
  const summary = `${counted(stations.length, "station")}, cycle time ${shown(cycle_time)}${change}, efficiency ${percent(efficiency)}.`;
  return el(
    "p.notice.good",
    el("strong", "Nothing is broken. "),
    summary,
    keepsMoves && " To download it, solve again: it stays unless something better is found.",
  );
}

function taskTools({ selected: id, tasks, stations, canGrow }, actions) {
  const here = actions.stationOf(id);
  const pinnedHere = String(tasks.get(id).allowed_stations) === String(here);
  const choice = (_, index) => el("option", { value: index + 1, selected: index + 1 === here }, `Station ${index + 1}`);
  const choices = Array.from({ length: stations.length + canGrow }, choice);
  const onchange = ({ target }) => actions.move(id, Number(target.value));
  return el(
    "div.row.chosen",
    el("strong", `Task ${id}`),
    el("select", { "data-action": "move", "aria-label": `Station of task ${id}`, onchange }, choices),
    el("button", { "data-action": "pin", onclick: () => actions.pin(id) }, pinnedHere ? "Unpin" : "Pin here"),
    el("button.link", { onclick: () => actions.select(null) }, "Deselect"),
  );
}
