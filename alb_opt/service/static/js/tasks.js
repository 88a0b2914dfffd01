// The columns of a line: which there are, what they are called, and which the task table shows.
import { COLUMNS } from "../../declared.js";

const SINGLE = COLUMNS.filter(({ is_family }) => !is_family);
const FAMILIES = COLUMNS.filter(({ is_family }) => is_family);

export const COLUMN_NAMES = {
  task: "Task",
  name: "Name",
  time: "Time",
  min: "Shortest time",
  likely: "Likely time",
  max: "Longest time",
  predecessors: "Comes after",
  ...Object.fromEntries(SINGLE.map(({ name, label }) => [name, label])),
};
export const OFFERED_COLUMNS = SINGLE.filter(({ offered }) => offered).map(({ name }) => name);
const RANGE = ["min", "likely", "max"];

export const listOf = (value) => [value ?? []].flat();
export const columnsOf = (line) => [...new Set(line.tasks.flatMap(Object.keys))];

const familyOf = (column) => FAMILIES.find(({ name }) => column.startsWith(`${name}:`));
export const declared = (column) => SINGLE.find(({ name }) => name === column) ?? familyOf(column);
export const isList = (column) => column === "predecessors" || declared(column)?.is_list;
export const isRule = (column) => column !== "station" && declared(column);

export function columnName(column) {
  const family = familyOf(column);
  if (family) return `${family.label}: ${column.slice(family.name.length + 1)}`;
  return COLUMN_NAMES[column] ?? column.replace(/^time:/, "Time: ");
}

/** The roles that a file's column could have as a member of a family, with their names. */
export function familyRoles(header, role) {
  const roles = FAMILIES.map((family) => (familyOf(role) === family ? role : `${family.name}:${header}`));
  return Object.fromEntries(roles.map((member) => [member, columnName(member)]));
}

/** The members of a family of columns such as "time:", or else the labels in a column. */
export function namesIn(line, column) {
  if (!column.endsWith(":")) return [...new Set(line.tasks.flatMap((task) => listOf(task[column])))];
  return columnsOf(line)
    .filter((key) => key.startsWith(column))
    .map((key) => key.slice(column.length));
}

export const hasColumn = (line, column) => namesIn(line, column).length > 0;

/** Those that the line has, and those that were asked for. */
export function columnsFor(line, wanted) {
  const present = [...new Set([...columnsOf(line), ...wanted])];
  const times = present.filter((column) => /^time(:|$)/.test(column));
  const always = ["task", "name", "predecessors"];
  const order = Object.keys(COLUMN_NAMES).flatMap((column) => {
    if (column === "time") return times.length || present.includes("min") ? times : column;
    return always.includes(column) || present.includes(column) ? column : [];
  });
  return [...order, ...present.filter(familyOf)];
}

/** What could be added to these columns, with its name. A key that ends in a colon still needs a member's name. */
export function otherColumns(columns) {
  const isMixed = columns.some((column) => column.startsWith("time:"));
  return Object.fromEntries([
    ...SINGLE.filter(({ name }) => !columns.includes(name)).map(({ name, label }) => [name, label]),
    ...FAMILIES.map(({ name, label }) => [`${name}:`, `${label}…`]),
    ...(columns.includes("min") ? [] : [["time:", "Time of a model…"]]),
    ...(isMixed || RANGE.every((column) => columns.includes(column)) ? [] : [[RANGE.join(" "), "Estimated times"]]),
  ]);
}
