// The rows of the task table, in the line's JSON format. A change makes new rows, so that undoing is going back.
import { amount, timed } from "./numbers.js";
import { declared, isList, listOf } from "./tasks.js";

/** A row's identity while its id is edited. JSON leaves symbols out, so it never reaches the service. */
export const KEY = Symbol("row");
const TEXT_KINDS = ["label", "choice"];

export const newRow = () => ({ task: "", predecessors: [], [KEY]: Math.random().toString(36).slice(2) });
export const keyed = (tasks, keys) => tasks.map((task, place) => ({ ...task, [KEY]: keys?.[place] ?? place }));
export const cellText = (value) => listOf(value).join("; ");
export const isBlank = (row) => Object.values(row).every((value) => !cellText(value));
export const withoutBlankRows = (line) => ({ ...line, tasks: line.tasks.filter((row) => !isBlank(row)) });
const namesTasks = (column) => column === "predecessors" || declared(column)?.kind === "tasks";
const namesStations = (column) => ["station", "stations"].includes(declared(column)?.kind);
const isText = (column) => ["task", "name"].includes(column) || TEXT_KINDS.includes(declared(column)?.kind);

/** A cell as the user sees it: stations by the line's `labels`, and a long number rounded. The row stays exact. */
export function shownCell(row, column, labels = {}) {
  const text = cellText(row[column]);
  if (namesStations(column))
    return cellText(listOf(row[column]).map((number) => (Number.isInteger(number) && labels[number]) || number));
  const isLong = !isText(column) && !isList(column) && /^(\d+\/[1-9]\d*|\d+\.\d{5,})$/.test(text);
  return isLong ? timed(text) : text;
}

export function withCell(row, column, value) {
  const next = { ...row, [column]: value };
  if (!cellText(value) && column !== "task" && column !== "predecessors") delete next[column];
  return next;
}

/** The service reads it, as it reads a file's cells. */
export const typedCell = (column, text) => (isList(column) ? [text.trim()].filter(Boolean) : text.trim());

/** The table with its cells as the service read them. `sent` is its rows that are not blank, and `read` the answer. */
export function understood(table, sent, read) {
  if (read.tasks.length !== sent.tasks.length) return table;
  const answers = new Map(sent.tasks.map((row, place) => [row[KEY], read.tasks[place]]));
  // A time such as "42 s" may be all that gives the line its unit.
  const takes = (column) =>
    isList(column) || namesStations(column) || (table.time_unit ?? null) === (read.time_unit ?? null);
  function taken(row) {
    const answer = answers.get(row[KEY]);
    const differs = (column) => JSON.stringify(row[column]) !== JSON.stringify(answer[column]);
    const columns = answer
      ? Object.keys(row).filter((column) => !isText(column) && takes(column) && differs(column))
      : [];
    return columns.reduce((next, column) => withCell(next, column, answer[column] ?? typedCell(column, "")), row);
  }
  const tasks = table.tasks.map(taken);
  if (tasks.every((row, place) => row === table.tasks[place])) return table;
  return { ...table, tasks };
}

/** Where the rows are in the order of work: a task that has another row above it than `before` now follows that one. */
export function chained(before, rows) {
  const above = (all) => new Map(all.filter(({ task }) => task).map((row, place, ids) => [row[KEY], ids[place - 1]]));
  const [was, is] = [above(before), above(rows)];
  return rows.map((row) => {
    const [former, next] = [was.get(row[KEY]), is.get(row[KEY])];
    if (!next || former?.[KEY] === next[KEY]) return row;
    const others = listOf(row.predecessors).filter((id) => id !== former?.task && id !== next.task);
    return { ...row, predecessors: [...others, next.task] };
  });
}

/** It counts on from the highest id, in tens where the line does. */
export function freeId(rows) {
  const numbered = rows.map(({ task }) => task.match(/^(\D*)(\d{1,9})$/)).filter(Boolean);
  if (!numbered.length) return "1";
  const [, prefix, digits] = numbered.reduce((best, match) => (Number(match[2]) > Number(best[2]) ? match : best));
  const step = numbered.length > 1 && numbered.every((match) => match[2].endsWith("0")) ? 10 : 1;
  return prefix + String(Number(digits) + step).padStart(digits.length, "0");
}

/** Each list that names the task names what `replacement(column)` gives instead. */
function withReferences(rows, id, replacement) {
  return rows.map((row) => {
    const columns = Object.keys(row).filter((column) => namesTasks(column) && row[column].includes(id));
    const swapped = (column) => row[column].flatMap((other) => (other === id ? replacement(column) : other));
    return columns.reduce((next, column) => withCell(next, column, [...new Set(swapped(column))]), row);
  });
}

const isOnlyOne = (rows, id) => id !== "" && rows.filter(({ task }) => task === id).length === 1;

/** Other rows follow the new id, unless either id is also another row's: they may mean that one. */
export function renamed(rows, place, id) {
  const former = rows[place].task;
  const next = rows.with(place, { ...rows[place], task: id });
  return isOnlyOne(rows, former) && isOnlyOne(next, id) ? withReferences(next, former, () => id) : next;
}

/** What came after the task now comes after its predecessors, so the rest of the order still holds. */
export function withoutRow(rows, place) {
  const { task, predecessors = [] } = rows[place];
  const rest = rows.toSpliced(place, 1);
  if (!isOnlyOne(rows, task)) return rest;
  const earlier = predecessors.filter((other) => other !== task);
  return withReferences(rest, task, (column) => (column === "predecessors" ? earlier : []));
}

/** A spreadsheet copies rows of cells between tabs, with quotes round a cell that holds a line break. */
export function pastedGrid(text) {
  const grid = [[]];
  const cells = /(?:"((?:[^"]|"")*\n(?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(cells)) {
    grid.at(-1).push(plain ?? quoted.replaceAll('""', '"').replaceAll("\n", "; "));
    if (end === "\n") grid.push([]);
    if (!end) break;
  }
  return grid;
}

/** The grid goes into these columns from the row at `first` down, and adds rows where there are too few. */
export function withGrid(rows, first, columns, grid) {
  const next = [...rows];
  grid.forEach((cells, down) => {
    const put = (row, text, across) => withCell(row, columns[across], typedCell(columns[across], text));
    next[first + down] = cells.reduce(put, next[first + down] ?? newRow());
  });
  for (let place = first; place < first + grid.length; place++)
    if (!next[place].task && !isBlank(next[place])) next[place] = { ...next[place], task: freeId(next) };
  return next;
}

/** The same for "1.50" and 1.5, and for a list in any order. */
export function sameCell(column, one, other) {
  if (isList(column)) return cellText(listOf(one).map(String).sort()) === cellText(listOf(other).map(String).sort());
  return (
    cellText(one) === cellText(other) ||
    (column !== "task" && cellText(one) !== "" && cellText(other) !== "" && amount(one) === amount(other))
  );
}

export const changedColumns = (one, other) =>
  Object.keys({ ...one, ...other }).filter((column) => !sameCell(column, one[column], other[column]));

/** Each task that the two lists do not have alike, as {task, before, after, columns}. */
export function differences(before, after) {
  const [old, next] = [before, after].map((tasks) => new Map(tasks.map((row) => [row.task, row])));
  return [...new Set([...old.keys(), ...next.keys()])]
    .map((task) => ({ task, before: old.get(task), after: next.get(task) }))
    .map((pair) => ({ ...pair, columns: changedColumns(pair.before ?? {}, pair.after ?? {}) }))
    .filter(({ columns }) => columns.length);
}
