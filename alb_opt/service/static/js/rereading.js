// Carrying the user's edits over when the file is read again, with another meaning for some column.
import { KEY, cellText, changedColumns, keyed, sameCell, typedCell, withCell } from "./rows.js";
import { columnsOf, isList } from "./tasks.js";

/**
 * `before` and `after` are readings of the file, each with its `tasks`, `headers` and `roles`. `rows` is `before` as
 * the user left it. An edit follows its column to the new meaning. Where the column is no longer in the table, the
 * edit waits in `parked` as [row's key, column, value], and returns with the column.
 */
export function carriedOver(before, after, rows, parked) {
  const [oldColumns, newColumns] = [columnsOf(before), columnsOf(after)];
  const fresh = matched(before.tasks, after.tasks);
  const base = new Map(before.tasks.map((row) => [row[KEY], row]));
  const waiting = [];

  function destination(column) {
    const header = before.headers[before.roles.indexOf(column)];
    const role = after.roles[after.headers.indexOf(header)];
    if (header !== undefined && role !== column) return newColumns.includes(role) ? role : null;
    return newColumns.includes(column) || !oldColumns.includes(column) ? column : null;
  }

  // A model that was added starts with the file's times, and follows them until they are typed over.
  const [oldTimes, newTimes] = [oldColumns, newColumns].map(
    (columns) => columns.find((column) => column.startsWith("time:")) ?? "time",
  );
  const isCopiedTime = (row, column) =>
    column.startsWith("time:") &&
    ![...oldColumns, ...newColumns].includes(column) &&
    base.has(row[KEY]) &&
    sameCell(column, row[column], base.get(row[KEY])[oldTimes]);

  function edited(start, row) {
    let next = start;
    for (const [key, column, value] of parked.filter(([key]) => key === row[KEY])) {
      if (newColumns.includes(column)) next = withCell(next, column, value);
      else waiting.push([key, column, value]);
    }
    for (const column of changedColumns(base.get(row[KEY]) ?? {}, row)) {
      const [target, value] = [destination(column), row[column] ?? (isList(column) ? [] : "")];
      if (isCopiedTime(row, column)) next = withCell(next, column, start[newTimes] ?? "");
      else if (target) next = withCell(next, target, target === column ? value : typedCell(target, cellText(value)));
      else waiting.push([row[KEY], column, value]);
    }
    return next;
  }

  const freshByKey = new Map(fresh.map((row) => [row[KEY], row]));
  const kept = rows.flatMap((row) => {
    const isAdded = !base.has(row[KEY]);
    const start = isAdded ? { task: "", predecessors: [], [KEY]: row[KEY] } : freshByKey.get(row[KEY]);
    if (start) return edited(start, row);
    // The new reading has no such task. One that the user worked on stays, for them to delete.
    return changedColumns(base.get(row[KEY]), row).length ? row : [];
  });
  return { read: fresh, rows: [...kept, ...fresh.filter((row) => !base.has(row[KEY]))], parked: waiting };
}

/** The new rows under the keys of the old: by place if the same rows are tasks, and otherwise by id. */
function matched(old, next) {
  if (old.length === next.length)
    return keyed(
      next,
      old.map((row) => row[KEY]),
    );
  const keys = new Map(old.map((row) => [row.task, row[KEY]]));
  return next.map((row, place) => {
    const key = keys.get(row.task) ?? `${Date.now()}-${place}`;
    keys.delete(row.task);
    return { ...row, [KEY]: key };
  });
}
