// The line as it was understood, in a table where times and rules can be edited.
import { el, fill } from "./dom.js";
import { counted, typed } from "./numbers.js";

export const COLUMN_NAMES = {
  task: "Task",
  name: "Name",
  time: "Time",
  min: "Shortest time",
  likely: "Likely time",
  max: "Longest time",
  predecessors: "Comes after",
  station: "Today’s station",
  zone: "Zone",
  near_zone: "Other zones",
  group: "Group",
  apart: "Apart from",
  allowed_stations: "Only at stations",
};
const RULES = ["zone", "group", "apart", "allowed_stations"];
const LISTS = ["predecessors", "near_zone", "apart", "allowed_stations"];
const ROWS = 100;

export const listOf = (value) => [value ?? []].flat();
export const columnsOf = (line) => [...new Set(line.tasks.flatMap(Object.keys))];
export const columnName = (column) => COLUMN_NAMES[column] ?? column.replace(/^time:/, "Time: ");

export function tasksCard(line, onChange) {
  const present = columnsOf(line);
  const order = Object.keys(COLUMN_NAMES).flatMap((column) =>
    column === "time" ? present.filter((key) => /^time(:|$)/.test(key)) : column,
  );
  const columns = order.filter((column) => column !== "task" && (present.includes(column) || RULES.includes(column)));
  const body = el("tbody");
  const more = el("p.hint");

  function cell(task, column) {
    function onchange({ target }) {
      const value = parsed(column, target.value);
      if (value.length) task[column] = value;
      else delete task[column];
      onChange();
    }
    const label = `${columnName(column)} of task ${task.task}`;
    const input = el("input", { value: listOf(task[column]).join("; "), "aria-label": label, size: 4, onchange });
    return el(
      "td",
      {
        classes: {
          rule: RULES.includes(column) || column === "near_zone",
          list: LISTS.includes(column),
          name: column === "name",
        },
      },
      input,
    );
  }

  function showRows(search = "") {
    const found = line.tasks.filter((task) =>
      `${task.task} ${task.name ?? ""}`.toLowerCase().includes(search.toLowerCase()),
    );
    fill(
      body,
      found.slice(0, ROWS).map((task) =>
        el(
          "tr",
          el("td", task.task),
          columns.map((column) => cell(task, column)),
        ),
      ),
    );
    fill(more, found.length > ROWS && `${counted(found.length - ROWS, "more task")}: find them by id or name.`);
  }

  /** Commas and spaces separate too, unless they are part of a task's id. */
  function parsed(column, text) {
    if (!LISTS.includes(column)) return ["name", "zone", "group"].includes(column) ? text.trim() : typed(text);
    const entries = text.split(";").map((entry) => entry.trim());
    const known = (entry) => line.tasks.some(({ task }) => task === entry);
    const pieces = (entry) => entry.split(",").map((piece) => piece.trim());
    const words = (piece) => (known(piece) || column === "near_zone" ? piece : piece.split(/\s+/));
    return entries.flatMap((entry) => (known(entry) ? entry : pieces(entry).flatMap(words))).filter(Boolean);
  }

  showRows();
  const search = {
    type: "search",
    placeholder: "Find a task",
    "aria-label": "Find a task",
    oninput: ({ target }) => showRows(target.value),
  };
  return el(
    "section.card",
    el("div.row", el("h2", "Tasks and their rules"), el("input", search)),
    el("p.hint", "Change any cell. A station works in one zone. Tasks with the same group name share a station."),
    el(
      "div.scrolls",
      el(
        "table.tasks",
        el(
          "thead",
          el(
            "tr",
            ["task", ...columns].map((column) => el("th", columnName(column))),
          ),
        ),
        body,
      ),
    ),
    more,
  );
}
