// A balance that can be changed. The line keeps the moves, and the service judges each and redraws the chart.
import { Refused, ask, call } from "./api.js";
import * as arranging from "./arranging.js";
import { drawBoard, wireKeys } from "./board.js";
import { desk, mayStandAt, pins, setPins } from "./desk.js";
import { $, $$, chart, chartWidth, el, fill, guarded } from "./dom.js";
import { wireDragging } from "./dragging.js";
import { run } from "./running.js";
import { defaultName } from "./scenarios.js";
import { stepsOver } from "./steps.js";
import { wireTabs } from "./tabs.js";
import { columnsOf, listOf } from "./tasks.js";
import { drawTools } from "./tools.js";

const { hasCrews, isShared, isStraight, keeping, neighbour, partOf, partsUnder, reordered, withTasks } = arranging;
const CHARTS = {
  floor: "Floor plan",
  schedule: "Schedule",
  stations: "Station chart",
  ranges: "Best and worst case",
  precedence: "Precedence diagram",
  models: "Models",
  convergence: "Search",
};
const HELP =
  "Drag a task to another station, here or in the chart, or onto a task of its own station to change their order. " +
  "Keys: ← → move, ↑ ↓ choose, Shift ↑ ↓ reorder, P pins, Ctrl+Z undoes.";
const MOST_STATIONS_AT_A_GLANCE = 16;
const RETRY_MS = 1500;

function firstChartOf(question, stations) {
  if (stations.length > MOST_STATIONS_AT_A_GLANCE || isStraight(question)) return "stations";
  return isShared(question) ? "schedule" : "floor";
}

/**
 * Resolves to the view. `request` is the balancing job that `stations` answer, and `key` tells the boards of one job
 * apart. `lacking` are the formats in which the job's files have another balance than these `stations`.
 * The balance is judged by the job's line until it is moved or the task table is edited, and then by that table.
 */
export async function editor({ job, request, stations, key = "", lacking = [], firstChart, onChange, signal }) {
  const [{ subject }, { question }, { line }] = [desk, job.result, request];
  const columns = columnsOf(line);
  const suits = {
    floor: !isStraight(question),
    schedule: isShared(question),
    ranges: columns.includes("min") && !hasCrews(question),
    models: columns.some((column) => column.startsWith("time:")),
    convergence: !request.balance,
  };
  const [plot, board, tools] = [el("div"), el("div.board"), el("section.card.tools")];
  const tab = (name) => el("button", { role: "tab", "data-chart": name }, CHARTS[name]);
  const charts = Object.keys(CHARTS).filter((name) => suits[name] ?? true);
  const tabs = el("div.tabs", { role: "tablist", "aria-label": "Chart" }, charts.map(tab));
  const area = el(
    "div.movable",
    el("section.card", tabs, plot),
    el("section.card", el("h2", "Move tasks"), el("p.hint", HELP), board),
  );
  const view = el("div.editor", area, tools);

  const [part, original] = [`board:${job.id}:${key}`, stations.map(arranging.workOf)];
  /** What is drawn. The balance itself is `current()`. */
  const state = { question, canGrow: question.stations == null, selected: null };
  let [shownChart, queue, followsTable, retry] = [firstChart ?? firstChartOf(question, stations), null, false, null];

  const outline = (balance) => JSON.stringify(balance.map((station) => withTasks(station, station.tasks)));
  const isMoved = () => Boolean(subject.parts[part]);
  const hasOtherTasks = () => (isMoved() || followsTable) && subject.differsFrom(line);
  const isOwn = () => isMoved() || hasOtherTasks();
  const chip = (id) => $$("[data-task]", board).find((node) => node.dataset.task === id);
  const stationOf = (id, balance = current()) => balance.findIndex(({ tasks }) => tasks.includes(id)) + 1;
  const rows = () => subject.line?.tasks ?? line.tasks;

  /** Where the tasks have changed, the starts that were worked out for the old ones no longer hold. */
  function current() {
    const balance = subject.parts[part] ?? original;
    if (!hasOtherTasks()) return balance;
    const known = new Set(rows().map(({ task }) => task));
    return balance.map((station) => keeping(station, (id) => known.has(id))).map((at) => withTasks(at, at.tasks));
  }

  /** The job that would save this balance. The board is judged as that very job. */
  function jobOf(balance, takesTable = hasOtherTasks()) {
    const { initial, proof, method, ...asked } = request;
    const now = pins();
    const holds = ([id, at]) => (!isOwn() || now.get(id) === at) && stationOf(id, balance) === at;
    const body = { ...asked, pins: Object.fromEntries(Object.entries(asked.pins ?? {}).filter(holds)), balance };
    if (!takesTable) return body;
    const { tasks, station_labels } = subject.line;
    return { ...body, mapping: undefined, ...subject.provenance, line: { ...line, tasks, station_labels } };
  }

  const judged = (body, name) =>
    ask(`board?job=${job.id}${name ? `&chart=${name}&width=${chartWidth()}` : ""}`, { body, signal });

  /** The board always shows the balance as it stands, with or without the service's verdict. */
  async function refresh() {
    clearTimeout(retry);
    let verdict, svg;
    try {
      await subject.check();
      const isSearch = shownChart === "convergence";
      verdict = await judged(jobOf(current()), !isSearch && shownChart);
      svg = verdict.chart ?? (await (await call(`jobs/${job.id}/charts/convergence`, { signal })).text());
    } catch (error) {
      signal.throwIfAborted();
      const isFinal = error instanceof Refused && error.status < 500;
      if (!isFinal) retry = setTimeout(redraw, RETRY_MS);
      const unjudged = (station, index) => ({ ...station, name: state.verdict?.stations[index]?.name });
      const known = { stations: current().map(unjudged), times: state.verdict?.times ?? {}, violations: [] };
      verdict = { ...known, failure: error.message, isFinal };
    }
    const tasks = hasOtherTasks() ? rows() : line.tasks;
    Object.assign(state, { verdict, own: isOwn(), moved: isMoved(), tasksDiffer: hasOtherTasks(), pins: pins() });
    state.tasks = new Map(tasks.map((task) => [task.task, task]));
    onChange(state.own);
    const focus = view.contains(document.activeElement) && document.activeElement.dataset;
    fill(plot, svg ? chart(svg) : el("p.hint", "The chart returns once this balance can be judged."));
    drawBoard(board, state, actions);
    select(chip(state.selected) ? state.selected : null);
    if (focus.task) chip(focus.task)?.focus();
    if (focus.action) $(`[data-action=${focus.action}]`, tools)?.focus();
  }

  function select(id) {
    state.selected = id;
    for (const node of $$("[data-task]", area)) node.classList.toggle("selected", node.dataset.task === id);
    drawTools(tools, state, actions);
  }

  /** Keys can come faster than answers, and each change must start from the one before. */
  const enqueue = (change) => (queue = Promise.allSettled([queue]).then(() => (signal.throwIfAborted(), change())));
  const inTurn = (change) => guarded((...values) => enqueue(() => change(...values)));
  const redraw = () => enqueue(refresh).catch(() => {});

  function apply({ balance, held }) {
    subject.set({ [part]: balance && outline(balance) !== outline(original) ? balance : null });
    if (String([...held]) !== String([...pins()])) setPins(held);
    return refresh();
  }
  const snapshot = () => ({ balance: subject.parts[part], held: pins() });
  const steps = stepsOver(snapshot, apply);

  function change(changes) {
    steps.mark();
    return apply({ ...snapshot(), ...changes });
  }

  const mayPin = (id, at) => rows().some((task) => task.task === id && mayStandAt(task, at));

  /** A pin goes along with its task. */
  function arrange(balance) {
    const follow = ([id, at]) => [id, stationOf(id) === at ? stationOf(id, balance) : at];
    return change({ balance, held: new Map([...pins()].map(follow).filter(([id, at]) => at && mayPin(id, at))) });
  }

  /** With the legs, workers and copies that the service filled in, so that a move leaves those alone. */
  const completed = () => (state.verdict.failure ? current() : state.verdict.stations.map(arranging.workOf));

  function changeStation(id, alter) {
    const [balance, index] = [completed(), stationOf(id) - 1];
    if (index >= 0) return arrange(balance.with(index, alter(balance[index])));
  }

  const assign = (id, lane) => changeStation(id, (station) => withTasks(station, station.tasks, new Map([[id, lane]])));

  async function move(id, to, lane) {
    if (to < 1 || to > current().length + state.canGrow || to === stationOf(id)) return;
    const possible = arranging.waysToMove(completed(), id, to, state);
    const asked = possible.filter((way) => lane !== undefined && partOf(way[to - 1], id) === lane);
    const ways = asked.length ? asked : possible;
    for (const way of ways) while (state.canGrow && !way.at(-1).tasks.length) way.pop();
    const faults = [];
    for (const way of ways.length > 1 ? ways : []) {
      const verdict = await judged(jobOf(way, subject.differsFrom(line))).catch(() => null);
      if (verdict) faults.push(verdict.violations.length);
      if (!verdict?.violations.length) break;
    }
    state.selected = id;
    await arrange(ways[faults.indexOf(Math.min(...faults))] ?? ways[0]);
  }

  async function keep(name) {
    await queue.catch(() => {});
    await subject.check();
    const seen = JSON.stringify(jobOf(current()));
    await run(() => {
      const [body, held] = [jobOf(current()), Object.fromEntries(pins())];
      if (JSON.stringify(body) !== seen)
        throw new Error("This was changed in another window. Look at it, and try again.");
      const stem = (job.scenario || defaultName(request)).replace(/, by hand.*/, "");
      return {
        body: { ...body, bound_from: job.id },
        name: name?.trim() || (isOwn() ? `${stem}, by hand` : `${stem}, ${key}`),
        asked: job.kind === "balancing" && desk.shown.asked,
        after: (id) => ({ [part]: null, [`pins:${job.id}`]: null, [`pins:${id}`]: pins().size ? held : null }),
      };
    });
  }

  /** The later stations would get other numbers, which is harmless only if nothing goes by those. */
  const canRemove = (number) =>
    !line.station_labels &&
    !rows().some(({ station, allowed_stations }) => [station, ...listOf(allowed_stations)].some((at) => at >= number));

  const actions = {
    stationOf,
    select,
    mayPin,
    canRemove,
    canUndo: steps.canUndo,
    solve: () => $("#goal").requestSubmit(),
    keep: guarded(keep),
    undo: inTurn(steps.undo),
    redo: inTurn(steps.redo),
    undoAll: inTurn(() => ((followsTable = false), arrange(original))),
    move: inTurn(move),
    moveBy: inTurn((id, by) => move(id, stationOf(id) + by)),
    removeStation: inTurn((number) => {
      if (current()[number - 1]?.tasks.length === 0) return arrange(completed().toSpliced(number - 1, 1));
    }),
    drop: inTurn((id, to, onto, worker) => {
      const lane = partsUnder(question).find((name) => String(name) === worker);
      if (to !== stationOf(id)) return move(id, to, lane);
      if (lane !== undefined && lane !== partOf(completed()[to - 1], id)) return assign(id, lane);
      if (onto !== undefined && onto !== id) return changeStation(id, (station) => reordered(station, id, onto));
    }),
    shift: inTurn((id, by) => {
      const other = neighbour(completed()[stationOf(id) - 1] ?? { tasks: [] }, id, by);
      if (other !== undefined) return changeStation(id, (station) => reordered(station, id, other));
    }),
    assign: inTurn(assign),
    setCopies: inTurn((id, copies) => changeStation(id, (station) => ({ ...station, copies }))),
    pin: inTurn((id) => {
      const [held, here] = [pins(), stationOf(id)];
      if (held.delete(id)) return change({ held });
      if (here && mayPin(id, here)) return change({ held: held.set(id, here) });
    }),
  };
  wireKeys(board, actions);
  wireDragging(area, { onDrop: actions.drop, onTap: select });

  const on = (name, handler) => subject.addEventListener(name, handler, { signal });
  on("edit", () => (followsTable = true));
  on("checked", () => followsTable && redraw());
  on("elsewhere", ({ detail: names }) => names.some((name) => name.includes(job.id)) && (steps.forget(), redraw()));
  const openTab = wireTabs(tabs, ({ dataset }) => {
    shownChart = dataset.chart;
    redraw();
  });
  openTab($(`[data-chart=${shownChart}]`, tabs));
  await queue;
  desk.board = {
    undo: actions.undo,
    redo: actions.redo,
    setPins: inTurn((held) => change({ held })),
    /** The user's own arrangement stays unless a better one exists, and a search that was cut short goes on. */
    start: () => (isOwn() || job.result.status === "feasible" ? current() : undefined),
    async keepFor(format) {
      await queue.catch(() => {});
      if (isOwn() || lacking.includes(format)) await keep();
    },
  };
  return view;
}
