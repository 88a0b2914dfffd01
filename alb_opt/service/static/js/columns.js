// How the file's columns were read, and the means to correct that.
import { $, bullets, el, fold, guarded, sentence } from "./dom.js";
import { counted } from "./numbers.js";
import { packed } from "./opening.js";
import { answeredFold, savedAnswers, savingAnswers } from "./questions.js";
import { COLUMN_NAMES, columnName, familyRoles } from "./tasks.js";

const ROLES = {
  ...COLUMN_NAMES,
  successors: "Comes before",
  part: "Part of the time",
  reading: "Stopwatch reading",
  rate: "Pieces per hour",
  rating: "Rating",
  allowance: "Allowance",
  frequency: "Frequency",
  per: "Pieces that the time is for",
  extra: "More time, to add",
  in_use: "Tick: the task is done",
  not_in_use: "Tick: the task is not done",
  together: "Same station as",
  time_unit: "Unit of the time",
  cycle_time: "Takt",
  model: "Model of this row",
  outline: "Outline level",
};
const FOUND_ONLY = {
  from: "Earlier task",
  to: "Later task",
  matrix: "Precedence matrix",
  station_label: "Station’s label",
  asked: "What it was solved for",
  digest: "alb-opt’s seal",
};
const SHARED_ROLES = ["predecessors", "successors", "part", "reading", "extra", "allowance", "frequency", "per"];
// A table has its time in one of these ways.
const TIME_ROLES = ["time", "part", "reading", "rate"];
const SHOWN_ROWS = 4;

/** `reread` takes the reader's options: sheet, columns, precedence, answers and mapping. */
export function columnsCard(subject, reread, signal) {
  const { source, line } = subject;
  const { headers, roles, rows, sheets, sheet, adjustable, error, questions, answered, choices } = source;
  const { notes } = subject.parts.tasks;

  function assign(header, role) {
    const columns = { ...choices.columns };
    const former = roles[headers.indexOf(header)];
    const others = (...wanted) => headers.filter((other, index) => wanted.includes(roles[index]) && other !== header);
    for (const named of Object.keys(columns)) columns[named] = columns[named].filter((other) => other !== header);
    if (former && !FOUND_ONLY[former]) columns[former] = others(former);
    if (!role) columns.ignore = [...(columns.ignore ?? []), header];
    else if (role.startsWith("time:")) {
      // Beside a model's time, a plain time would count for nothing. It becomes another model's.
      for (const rival of TIME_ROLES) delete columns[rival];
      for (const other of others("time", "part", "reading")) columns[`time:${other}`] = [other];
      for (const model of roles.filter((other) => other?.startsWith("time:") && other !== former))
        columns[model] = others(model);
      columns[role] = [header];
    } else if (TIME_ROLES.includes(role)) {
      for (const rival of Object.keys(columns)) if (TIME_ROLES.includes(rival.split(":")[0])) delete columns[rival];
      const models = headers.filter((other, index) => roles[index]?.startsWith("time:") && other !== header);
      if (models.length) columns.ignore = [...(columns.ignore ?? []), ...models];
      columns[role] = SHARED_ROLES.includes(role) ? [...others("time", "part", "reading"), header] : [header];
    } else columns[role] = SHARED_ROLES.includes(role) ? [...others(role), header] : [header];
    reread({ ...choices, columns });
  }

  function heading(header, index) {
    const role = roles[index] ?? "";
    const model = role.startsWith("time:") ? role : `time:${header}`;
    const found = FOUND_ONLY[role] ?? role.replace(/^needs:/, "Tick: needed for ");
    const names = {
      "": "Not used",
      ...ROLES,
      ...familyRoles(header, role),
      [model]: model === role ? columnName(model) : "Time of one model",
    };
    names[role] ??= found;
    const options = Object.entries(names).map(([value, name]) =>
      el("option", { value, selected: value === role }, name),
    );
    const select = el(
      "select",
      { "aria-label": `Meaning of column ${header}`, onchange: ({ target }) => assign(header, target.value) },
      options,
    );
    return el("th", { classes: { unused: !role } }, el("span", header), select);
  }

  const sheetChoice = el(
    "select",
    {
      "aria-label": "Sheet",
      onchange: ({ target }) => reread({ precedence: choices.precedence, sheet: target.value }),
    },
    sheets.map((name) => el("option", { value: name, selected: name === sheet }, `Sheet: ${name}`)),
  );
  const arcsFile = el("input", {
    type: "file",
    hidden: true,
    onchange: guarded(async ({ target }) => reread({ ...choices, precedence: await packed(target.files[0]) })),
  });
  const isUnordered =
    [...questions, ...answered].some(({ key }) => key === "order") ||
    line?.tasks.every((task) => !task.predecessors?.length);
  const link = (words, onclick) => el("button.link", { onclick }, words);
  const sample = rows.slice(0, SHOWN_ROWS).map((row) =>
    el(
      "tr",
      row.map((cell, index) => el("td", { classes: { unused: !roles[index] } }, cell)),
    ),
  );
  // A table always has one note, which says no more than the menus do.
  const remarks = fold(counted(notes.length, "note"), el("div.notice", bullets(notes.map(sentence))));
  remarks.open = !adjustable || notes.length > 1;
  const edited = el("p.hint", "This is about the file. The table below has your edits, and is what gets balanced.");
  const follow = () => (edited.hidden = subject.isAsRead);
  subject.addEventListener("checked", follow, { signal });
  follow();
  if (!adjustable && !error && !notes.length && !answered.length) return null;
  return el(
    "section.card",
    el("div.row", el("h2", "How your file was read"), sheets.length > 1 && sheetChoice),
    error && el("p.notice.bad", error),
    adjustable && el("p.hint", "If a column was taken for the wrong thing, choose what it means."),
    adjustable &&
      el("div.scrolls", el("table.columns", el("thead", el("tr", headers.map(heading))), el("tbody", sample))),
    !source.isUnread && notes.length > 0 && remarks,
    answeredFold(source, reread, Boolean($("#answered")?.open)),
    edited,
    el(
      "p.hint.links",
      savingAnswers(source, subject.name),
      adjustable && !questions.length && savedAnswers(source, reread),
      choices.mapping && link("Read it without the saved answers", () => reread({ ...choices, mapping: null })),
      choices.precedence
        ? link(`Remove the order from ${choices.precedence.name}`, () => reread({ ...choices, precedence: null }))
        : adjustable && isUnordered && link("Take the order of tasks from another file", () => arcsFile.click()),
      arcsFile,
    ),
  );
}
