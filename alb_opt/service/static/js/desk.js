// What is on show, and the pins of that scenario.
import { listOf } from "./tasks.js";

export const desk = {
  /** The line or product being worked on. */
  subject: null,
  /** The scenario: its `job`, its `request`, and what the form `asked` for it. */
  shown: null,
  /** The board, if there is one: `undo`, `redo`, `start`, `keepFor` and `setPins`. */
  board: null,
};

export const mayStandAt = (task, station) =>
  !listOf(task.allowed_stations).length || listOf(task.allowed_stations).map(Number).includes(station);

/** By task, its station. A pin lapses when its task goes, or when the task's own rule no longer allows it. */
export function pins() {
  const { subject, shown } = desk;
  const all = shown && (subject.parts[`pins:${shown.job.id}`] ?? shown.request.pins);
  const tasks = new Map(all && subject.line?.tasks.map((task) => [task.task, task]));
  return new Map(Object.entries(all ?? {}).filter(([id, at]) => tasks.has(id) && mayStandAt(tasks.get(id), at)));
}

export function setPins(next) {
  desk.subject.set({ [`pins:${desk.shown.job.id}`]: Object.fromEntries(next) });
  desk.subject.dispatchEvent(new Event("pins"));
}

/** The job whose file in this format holds what is on the board. If there is none yet, the board is saved first. */
export async function jobOnShow(format) {
  await desk.board?.keepFor(format);
  // A file bears the names that were typed last.
  await desk.subject.sync();
  return desk.shown.job;
}
