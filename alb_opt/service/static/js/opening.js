// From a file, or from nothing, to a subject.
import { ask } from "./api.js";
import { carriedOver } from "./rereading.js";
import { chained, differences, keyed, newRow } from "./rows.js";
import { Subject } from "./subject.js";

const BLANK_ROWS = 5;

export const blankLine = (id) =>
  Subject.of({ id, name: "New line", table: { tasks: Array.from({ length: BLANK_ROWS }, newRow) } });

export async function packed(file) {
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    Object.assign(reader, { onload: resolve, onerror: () => reject(reader.error) });
    reader.readAsDataURL(new Blob([file]));
  });
  return { name: file.name, base64: reader.result.split(",")[1] ?? "" };
}

const unpacked = ({ name, base64 }) =>
  new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name);

/** `choices` are the reader's options. A draft is a line with faults, which the table shows in place of the error. */
async function read(file, choices) {
  if (file.base64 === undefined)
    throw new Error("This file was too large to keep. Open it again to read it otherwise.");
  const body = new FormData();
  body.set("file", unpacked(file));
  for (const [name, value] of Object.entries(choices)) {
    if (value)
      body.set(name, name === "precedence" ? unpacked(value) : name === "sheet" ? value : JSON.stringify(value));
  }
  const { name, line, draft, faults, product, notes, error, ...shown } = await ask("preview", { body });
  // The options that a written table was solved under go into the form, which alone says what holds.
  const { asked: { takt, cycle_time, max_moves, ...asked } = {}, ...cells } = line ?? draft ?? {};
  const table = (line ?? draft) && cells;
  const keepsOrder = shown.answered.some(({ key, answer }) => key === "order" && answer === "keep");
  const source = {
    ...shown,
    asked,
    keepsOrder,
    choices,
    isUnread: !table && !product,
    error: table ? null : error,
    parked: [],
  };
  if (table) source.read = { tasks: keyed(table.tasks), headers: shown.headers, roles: shown.roles };
  return { name, table, product, notes, source };
}

/** A file that was opened before, and has not been edited since, leads to the same line and its scenarios. */
export async function fromFile(given, choices = {}) {
  const file = given instanceof File ? await packed(given) : given;
  const fresh = Subject.of({ ...(await read(file, choices)), file });
  const { error, adjustable, questions, sheets } = fresh.source;
  if (error && !adjustable && !questions.length && sheets.length < 2) throw new Error(error);
  const settings = ({ table, product, parts }) =>
    JSON.stringify(table ? { ...table, tasks: table.tasks.map(({ task }) => task) } : (product ?? parts.file));
  for (const { id } of (await ask("lines")).lines.filter(({ name }) => name === fresh.name).slice(0, 3)) {
    const saved = await Subject.saved(id);
    if (!saved || settings(saved) !== settings(fresh)) continue;
    if (fresh.table && differences(saved.table.tasks, fresh.table.tasks).length) continue;
    const isKnown = saved.source && saved.parts.file?.base64 === file.base64;
    if (!isKnown) saved.set({ file, tasks: fresh.parts.tasks });
    return saved;
  }
  return fresh;
}

/** Reads the subject's file in another way, and keeps what the user has edited. */
export async function reread(subject, choices) {
  const { table, notes, source } = await read(subject.parts.file, choices);
  const { read: before, parked } = subject.source;
  // While the file cannot be read, the table waits as it is.
  if (!table) return subject.edit({ source: { ...source, read: before, parked } });
  if (!before) return subject.edit({ table: { ...table, tasks: source.read.tasks }, notes, source });
  const carried = carriedOver(before, source.read, subject.table.tasks, parked);
  subject.edit({
    table: { ...table, tasks: source.keepsOrder ? chained(carried.read, carried.rows) : carried.rows },
    notes,
    source: { ...source, read: { ...source.read, tasks: carried.read }, parked: carried.parked },
  });
}
