// The task table, which is edited as a spreadsheet is. Its faults are marked in their cells.
import { saveFile } from "./api.js";
import { $, $$, el, fill, guarded, sentence } from "./dom.js";
import { openFile } from "./navigation.js";
import { counted } from "./numbers.js";
import {
  KEY,
  freeId,
  isBlank,
  newRow,
  pastedGrid,
  renamed,
  shownCell,
  typedCell,
  withCell,
  withGrid,
  withoutRow,
} from "./rows.js";
import { columnName, columnsFor, columnsOf, isList, isRule, otherColumns } from "./tasks.js";

const PAGE = 100;
const MOST_FAULTS = 100;
const EXAMPLE = { task: "1", name: "Type here, or paste", time: "40" };

export function tasksCard(subject, signal) {
  const [grid, pager, faultList] = [el("table.tasks"), el("div.row.pager"), el("div.fault-list", { role: "status" })];
  const search = el("input", { type: "search", placeholder: "Find a task", "aria-label": "Find a task" });
  const undo = el("button.repeats", { onclick: subject.steps.undo, title: "Ctrl+Z" }, "Undo");
  const moreColumns = el("select", { "aria-label": "Add a column", onchange: ({ target }) => addColumn(target.value) });
  let [page, columns] = [0, []];
  /** A row that is just being filled in is not faulted until the cursor leaves it. */
  let begun = null;

  const rows = () => subject.table.tasks;
  const placeOf = (node) => rows().findIndex((row) => String(row[KEY]) === node.closest("tr").dataset.key);
  const inputAt = (key, column) =>
    $$("input", $$("tbody tr", grid).find(({ dataset }) => dataset.key === String(key)) ?? el("tr")).find(
      ({ dataset }) => dataset.column === column,
    );
  const label = (row, column) =>
    `${columnName(column)} of ${row.task ? `task ${row.task}` : `row ${rows().indexOf(row) + 1}`}`;

  function rowView(row) {
    const cell = (column) =>
      el(
        "td",
        { classes: { rule: isRule(column), list: isList(column), name: column === "name" } },
        el("input", { size: 4, "data-column": column, autocomplete: "off" }),
      );
    const button = (action, title, sign) => el("button.icon", { "data-action": action, title, tabindex: -1 }, sign);
    const buttons = el(
      "td.row-tools",
      button("insert", "Add a row below", "+"),
      button("delete", "Delete this row", "×"),
    );
    return written(el("tr", { "data-key": row[KEY] }, buttons, columns.map(cell)), row);
  }

  function written(view, row, except = null) {
    for (const input of $$("input", view)) {
      const text = shownCell(row, input.dataset.column, subject.labels);
      if (input !== except && input.value !== text) input.value = text;
      input.ariaLabel = label(row, input.dataset.column);
      input.placeholder = (row === rows()[0] && isBlank(row) && EXAMPLE[input.dataset.column]) || "";
    }
    const what = row.task ? `task ${row.task}` : "this row";
    $("[data-action=insert]", view).ariaLabel = `Add a row below ${what}`;
    $("[data-action=delete]", view).ariaLabel = `Delete ${what}`;
    return view;
  }

  /** All but the cell that is being typed in. */
  function rewrite() {
    const byKey = new Map(rows().map((row) => [String(row[KEY]), row]));
    for (const view of $$("tbody tr", grid)) written(view, byKey.get(view.dataset.key), document.activeElement);
  }

  function draw() {
    const focused = grid.contains(document.activeElement) && document.activeElement;
    const focus = focused && [focused.closest("tr").dataset.key, focused.dataset.column];
    const wanted = search.value.toLowerCase();
    const found = rows().filter((row) => `${row.task} ${row.name ?? ""}`.toLowerCase().includes(wanted));
    page = Math.max(0, Math.min(page, Math.ceil(found.length / PAGE) - 1));
    columns = columnsFor(subject.table, subject.parts.emptyColumns ?? []);
    const head = el(
      "thead",
      el(
        "tr",
        el("td"),
        columns.map((column) => el("th", { scope: "col" }, columnName(column))),
      ),
    );
    const [first, last] = [page * PAGE, Math.min(found.length, (page + 1) * PAGE)];
    fill(grid, head, el("tbody", found.slice(first, last).map(rowView)));
    const turn = (words, by, disabled) =>
      el("button.repeats", { disabled, onclick: () => ((page += by), draw()) }, words);
    fill(
      pager,
      found.length > PAGE && [
        el("span.hint", `Rows ${first + 1} to ${last} of ${found.length}`),
        turn("Previous", -1, !page),
        turn("Next", 1, last === found.length),
      ],
    );
    const choices = Object.entries({ "": "Add a column…", ...otherColumns(columns) });
    fill(
      moreColumns,
      choices.map(([value, words]) => el("option", { value }, words)),
    );
    undo.disabled = !subject.steps.canUndo();
    mark();
    if (focus) inputAt(...focus)?.focus();
  }

  function goTo(place, column) {
    const row = rows()[place];
    if (!row) return;
    if (!inputAt(row[KEY], "task")) {
      [search.value, page] = ["", Math.floor(place / PAGE)];
      draw();
    }
    const input = inputAt(row[KEY], column) ?? inputAt(row[KEY], "task");
    input.focus();
    input.select();
  }

  /** A fault in "time" may be shown in a table whose times are in other columns. */
  const shownColumn = (column) =>
    columns.includes(column) ? column : (columns.find((name) => /^(time:|min$)/.test(name)) ?? "task");

  function mark() {
    for (const input of $$("[aria-invalid]", grid)) Object.assign(input, { ariaInvalid: null, title: "" });
    const faults = subject.faults.filter(({ key }) => key !== begun);
    for (const { key, column, message } of faults) {
      const input = key !== undefined && inputAt(key, shownColumn(column));
      if (input) Object.assign(input, { ariaInvalid: "true", title: sentence(message) });
    }
    const entry = ({ key, column, message }) => {
      const onclick = () =>
        goTo(
          rows().findIndex((row) => row[KEY] === key),
          shownColumn(column),
        );
      return el("li", el("button.link", { onclick }, sentence(message)));
    };
    const heading = el("strong", `${counted(faults.length, "thing")} to mend, marked in red`);
    fill(
      faultList,
      faults.length > 0 && el("div.notice.bad.faults", heading, el("ul", faults.slice(0, MOST_FAULTS).map(entry))),
    );
  }

  function insertRow(place, column = "name") {
    subject.editRows(rows().toSpliced(place, 0, newRow()));
    goTo(place, column);
  }

  function addColumn(choice) {
    const member = choice.endsWith(":") ? prompt(choice === "time:" ? "The model’s name" : "Its name")?.trim() : "";
    if (choice === "time:" && member) addModel(choice + member);
    else if (!choice.endsWith(":") || member) subject.showColumns(member ? [choice + member] : choice.split(" "));
    draw();
  }

  /** A task with no time for a model is skipped by it, so a new model starts with the times that there are. */
  function addModel(column) {
    if (columns.includes(column)) return;
    const like = columnsOf(subject.table).find((name) => name.startsWith("time:"));
    subject.showColumns([column]);
    const copied = (row) => withCell(like ? row : withCell(row, "time", ""), column, row[like ?? "time"] ?? "");
    subject.editRows(rows().map(copied));
  }

  let typing = null;
  grid.addEventListener("focusin", () => (typing = {}));
  grid.addEventListener("focusout", ({ target, relatedTarget }) => {
    // Deleting or renaming a task goes by the lists as the service read them.
    subject.checkSoon();
    const [row, { column }] = [rows()[placeOf(target)], target.dataset];
    if (row && column && column !== "task") target.value = shownCell(row, column, subject.labels);
    if (begun === null || target.closest("tr").contains(relatedTarget)) return;
    begun = null;
    mark();
  });
  // An id is taken only when it is complete, because other rows follow it.
  function takeId({ target }) {
    const place = placeOf(target);
    if (target.dataset.column !== "task" || place < 0 || rows()[place].task === target.value.trim()) return;
    if (isBlank(rows()[place])) begun = rows()[place][KEY];
    subject.editRows(renamed(rows(), place, target.value.trim()), { by: grid });
    rewrite();
  }
  for (const name of ["change", "commit"]) grid.addEventListener(name, takeId);
  grid.addEventListener("input", ({ target }) => {
    const [place, { column }] = [placeOf(target), target.dataset];
    if (column === "task") return;
    const row = withCell(rows()[place], column, typedCell(column, target.value));
    if (isBlank(rows()[place]) && !isBlank(row)) [row.task, begun] = [freeId(rows()), row[KEY]];
    subject.editRows(rows().with(place, row), { group: typing, by: grid });
    if (begun === null) written(target.closest("tr"), rows()[place], target);
    else rewrite();
  });
  grid.addEventListener("click", ({ target }) => {
    if (target.dataset.action === "insert") insertRow(placeOf(target) + 1);
    if (target.dataset.action === "delete") subject.editRows(withoutRow(rows(), placeOf(target)));
  });
  grid.addEventListener("keydown", (event) => {
    const { column } = event.target.dataset;
    const by = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!column || !by || event.isComposing) return;
    event.preventDefault();
    const view = event.target.closest("tr");
    const neighbour = by > 0 ? view.nextElementSibling : view.previousElementSibling;
    const place = neighbour ? placeOf(neighbour) : placeOf(view) + by;
    if (place < rows().length || event.key !== "Enter") return goTo(place, column);
    event.target.blur();
    insertRow(place, column);
  });
  grid.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const cells = pastedGrid(text);
    if (!event.target.dataset.column || cells.flat().length < 2) return;
    event.preventDefault();
    guarded(paste)(event.target, cells, text);
  });

  function paste(target, cells, text) {
    const hasHeadings = cells.length > 1 && cells[0].length > 1 && !cells[0].some((cell) => /^\s*\d/.test(cell));
    if (hasHeadings && rows().every(isBlank)) return openFile(new File([text], `${subject.name}.txt`));
    const into = columns.slice(columns.indexOf(target.dataset.column));
    if (cells.some((row) => row.length > into.length))
      throw new Error("The pasted cells are wider than the table from here on. Add columns, or paste further left.");
    if (search.value && cells.length > 1)
      throw new Error("Clear the search before you paste several rows: some rows are hidden.");
    subject.editRows(withGrid(rows(), placeOf(target), into, cells));
  }

  search.oninput = () => ((page = 0), draw());
  let drawn = subject.table;
  // Drawing anew takes the cell from under a click, so it is done only for rows that changed elsewhere.
  function onEdit({ detail }) {
    undo.disabled = !subject.steps.canUndo();
    if (detail !== grid && subject.table !== drawn && subject.line) draw();
    drawn = subject.table;
  }
  subject.addEventListener("edit", onEdit, { signal });
  function onChecked() {
    drawn = subject.table;
    if (!subject.line) return;
    rewrite();
    mark();
  }
  subject.addEventListener("checked", onChecked, { signal });
  draw();
  async function exportLine() {
    // While the service is down, this is a way to keep the edits.
    await subject.check().catch(() => {});
    saveFile(new Blob([JSON.stringify({ ...subject.line, name: subject.name }, null, 1)]), `${subject.name}.json`);
  }
  return el(
    "section.card",
    el("div.row", el("h2", "Tasks and their rules"), undo, search),
    el(
      "p.hint",
      "Change any cell, or paste cells from a spreadsheet.",
      columns.includes("zone") && " A station works in one zone.",
      columns.includes("group") && " Tasks with the same group name share a station.",
      columns.some((column) => column.startsWith("time:")) && " A model skips a task where its time is blank.",
    ),
    el("div.scrolls", grid),
    pager,
    el(
      "div.row",
      el("div.row", el("button", { onclick: () => insertRow(rows().length) }, "Add a task"), moreColumns),
      el("button.link", { onclick: exportLine }, "Download these tasks"),
    ),
    faultList,
  );
}
