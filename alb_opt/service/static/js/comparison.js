// Two scenarios side by side: what was asked, what came of it, and which tasks differ.
import { OPTIONS } from "../../declared.js";
import { ask, call } from "./api.js";
import { chart, chartWidth, el, fold, table } from "./dom.js";
import { LAYOUTS } from "./layouts.js";
import { counted, shown } from "./numbers.js";
import { differences, shownCell } from "./rows.js";
import { columnName } from "./tasks.js";
import { BADGES } from "./verdict.js";

const MOST_ROWS = 200;

async function side(id, signal) {
  const paths = ["", "/request", "/summary"];
  const [job, request, words] = await Promise.all(paths.map((path) => ask(`jobs/${id}${path}`, { signal })));
  const svg =
    job.result.stations.length > 0 &&
    (await (await call(`jobs/${id}/charts/stations?width=${chartWidth()}`, { signal })).text());
  return { name: job.scenario || job.name, id, request, result: job.result, words, svg };
}

function inWords(value) {
  if (value === true) return "Yes";
  if (value?.constructor !== Object) return value ? String(value) : null;
  return Object.entries(value)
    .map((entry) => entry.join(" "))
    .join(", ");
}

function measures({ request, result, words }) {
  const { stations, question } = result;
  const hasToday = request.line.tasks.some(({ station }) => station);
  const options = OPTIONS.filter(({ label }) => label).map(({ name, label }) => [label, inWords(question[name])]);
  return {
    Standing: BADGES[result.status][1] + (result.violations ? `: ${counted(result.violations.length, "problem")}` : ""),
    Demand: inWords(request.demand),
    "Demand per model": inWords(question.demands),
    "Time per shift": inWords(request.available_time),
    Breaks: inWords(request.breaks),
    "Target utilization": inWords(request.utilization),
    ...words.compared,
    "Moves from today": hasToday && stations.length > 0 && shown(result.moves.length),
    "Proved bound": words.bound,
    Gap: words.gap,
    ...Object.fromEntries(options),
    Layout: LAYOUTS[question.layout],
    Pins: inWords(request.pins),
    "Machines needed": words.machines,
  };
}

function figuresTable(sides) {
  const [left, right] = sides.map(measures);
  const names = Object.keys(left.Stations ? { ...left, ...right } : right).filter((name) => left[name] || right[name]);
  const row = (name) =>
    el(
      "tr",
      { classes: { differs: left[name] !== right[name] } },
      el("th", { scope: "row" }, name),
      [left, right].map((values) => el("td", values[name] || "–")),
    );
  const headings = sides.map(({ id, name }) => el("th", { scope: "col" }, el("a", { href: `#job=${id}` }, name)));
  return el("table.compared", el("thead", el("tr", el("td"), headings)), el("tbody", names.map(row)));
}

function folded(summary, headings, rows) {
  const rest = rows.length > MOST_ROWS && el("p.hint", `The first ${MOST_ROWS} are shown.`);
  return rows.length > 0 && fold(summary, table(headings, rows.slice(0, MOST_ROWS)), rest);
}

function placesTable(sides) {
  const stationsOf = ({ result }) =>
    new Map(
      result.stations.flatMap(({ tasks, label }, index) =>
        tasks.map((id) => [id, [index, label ?? `Station ${index + 1}`]]),
      ),
    );
  const [left, right] = sides.map(stationsOf);
  const moved = sides[0].request.line.tasks.filter(
    ({ task }) => left.has(task) && right.has(task) && left.get(task)[0] !== right.get(task)[0],
  );
  const rows = moved.map(({ task, name }) => [task, name, left.get(task)[1], right.get(task)[1]]);
  return folded(
    `${counted(rows.length, "task")} at another station`,
    ["Task", "Name", ...sides.map(({ name }) => name)],
    rows,
  );
}

function editsTable(sides) {
  const text = (row, column) => shownCell(row, column, sides[0].request.line.station_labels);
  const rows = differences(...sides.map(({ request }) => request.line.tasks)).flatMap(
    ({ task, before, after, columns }) =>
      before && after
        ? columns.map((column) => [task, columnName(column), ...[before, after].map((row) => text(row, column))])
        : [[task, "In the line", before ? "Yes" : "No", after ? "Yes" : "No"]],
  );
  return folded(
    `${counted(rows.length, "difference")} in the task tables`,
    ["Task", "What", ...sides.map(({ name }) => name)],
    rows,
  );
}

export async function comparison(ids, signal) {
  const sides = await Promise.all(ids.map((id) => side(id, signal)));
  const picture = ({ name, svg }) => el("div", el("h3", name), svg ? chart(svg) : el("p.hint", "It has no balance."));
  return el(
    "section.card",
    el("h2", "Side by side"),
    figuresTable(sides),
    placesTable(sides),
    editsTable(sides),
    el("div.sides", sides.map(picture)),
  );
}
