// Changing a balance by hand. A station is its `tasks` in order, and what its layout adds: `legs`, `schedule`, `copies`.

const PART_NAMES = { entry: "Entry leg", exit: "Exit leg", L: "Left side", R: "Right side" };

export const partName = (part) => PART_NAMES[part] ?? `Worker ${part}`;
export const isShared = ({ layout, workers_per_station }) => layout === "two-sided" || Boolean(workers_per_station);
export const hasCrews = (question) => isShared(question) || Boolean(question.parallel);
export const isStraight = (question) => !hasCrews(question) && question.layout !== "u";

/** What a balance decides, without the figures that follow from it. */
export const workOf = ({ tasks, legs, schedule, copies }) => ({
  tasks,
  ...(legs && { legs }),
  ...(schedule && { schedule: schedule.map(({ task, worker, start }) => ({ task, worker, start })) }),
  ...(copies && { copies }),
});

/** The task's leg or worker. */
export function partOf({ legs, schedule }, id) {
  if (legs) return legs.exit.includes(id) ? "exit" : "entry";
  return schedule?.find(({ task }) => task === id)?.worker;
}

/** The legs or the workers that a station can have under this question. */
export function partsUnder({ layout, workers_per_station }) {
  if (workers_per_station) return Array.from({ length: workers_per_station }, (_, index) => index + 1);
  return { u: ["entry", "exit"], "two-sided": ["L", "R"] }[layout] ?? [];
}

/** The station with these tasks. Each keeps its leg or worker unless `parts` gives one. Starts are worked out anew. */
export function withTasks(station, tasks, parts = new Map()) {
  const part = (id) => parts.get(id) ?? partOf(station, id);
  const on = (leg) => tasks.filter((id) => part(id) === leg);
  return {
    ...station,
    tasks,
    ...(station.legs && { legs: { entry: on("entry"), exit: on("exit") } }),
    ...(station.schedule && { schedule: tasks.map((task) => ({ task, worker: part(task) })) }),
  };
}

export function keeping(station, keeps) {
  return station.tasks.every(keeps) ? station : withTasks(station, station.tasks.filter(keeps));
}

/** The task goes last, unless others there must follow it. The order of the rest changes only as far as that needs. */
function withArrival(ids, id, tasks) {
  const [here, order] = [new Set([...ids, id]), []];
  function place(task) {
    if (!here.delete(task)) return;
    for (const before of tasks.get(task)?.predecessors ?? []) place(before);
    order.push(task);
  }
  [...ids, id].forEach(place);
  return order;
}

/**
 * The ways in which the task can join station `to`, the least disturbing first: on each leg or with each worker, and
 * at last with all of that left open for the service to fill in.
 */
export function waysToMove(stations, id, to, { tasks, question }) {
  const rest = stations.map((station) => {
    const left = keeping(station, (task) => task !== id);
    // At a given takt, a station that gave up work may need fewer copies.
    return left !== station && question.cycle_time ? { ...left, copies: undefined } : left;
  });
  const target = rest[to - 1] ?? { tasks: [] };
  const order = withArrival(target.tasks, id, tasks);
  const former = stations.map((station) => station.tasks.includes(id) && partOf(station, id)).find(Boolean);
  const parts = [...new Set([former, ...partsUnder(question)])].filter(Boolean);
  // Someone who is already there comes before a further worker.
  const isManned = (part) => !target.schedule || target.schedule.some(({ worker }) => worker === part);
  parts.sort((one, other) => isManned(other) - isManned(one));
  const ways =
    target.legs || target.schedule ? parts.map((part) => withTasks(target, order, new Map([[id, part]]))) : [];
  if (target.copies) ways.push(withTasks(target, order));
  return [...ways, { tasks: order }].map((way) => rest.toSpliced(to - 1, 1, way));
}

/** The task takes the place of `other` in their station. */
export function reordered(station, id, other) {
  const others = station.tasks.filter((task) => task !== id);
  return withTasks(station, others.toSpliced(station.tasks.indexOf(other), 0, id));
}

/** The task before or after it on the same leg, or of the same worker. */
export function neighbour(station, id, by) {
  const part = partOf(station, id);
  const own = station.tasks.filter((task) => partOf(station, task) === part);
  return own[own.indexOf(id) + by];
}
