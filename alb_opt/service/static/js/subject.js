// The line or product being worked on. Each edit can be undone, and the service says what its cells mean.
import { Unreachable, ask } from "./api.js";
import { showAlert } from "./dom.js";
import { Kept, behind, freshId } from "./keeping.js";
import { KEY, chained, changedColumns, differences, keyed, newRow, understood, withoutBlankRows } from "./rows.js";
import { stepsOver } from "./steps.js";
import { namesIn } from "./tasks.js";

const QUIET_MS = 250;
const RETRY_MS = 1500;

/**
 * Its parts are `name`, `tasks` (the `table`, the reader's `notes` and the `source`, which is how the file was read),
 * `file`, `product`, `unit`, `form`, `emptyColumns`, `copyOf`, `replaced`, and each scenario's unsaved `board:` and
 * `pins:`. It tells of "edit" at once, and of "checked" when its faults are known.
 */
export class Subject extends Kept {
  /** Each has the `key` of its row, a `column` and a `message`. */
  faults = [];
  #furtherLabels = {};
  /** The latest check: of which `table` and `unit`, its promise, and the `line` that came of it. */
  #check = null;
  #hasTypedCells = false;
  #timer = null;

  steps = stepsOver(
    () => this.parts.tasks,
    (tasks) => this.#apply({ tasks }, null),
  );

  constructor(id, parts) {
    super(id, parts);
    this.addEventListener("elsewhere", ({ detail: names }) => {
      if (!names.includes("tasks") && !names.includes("unit")) return;
      // Undoing would take back the other window's change.
      this.steps.forget();
      this.#hasTypedCells = false;
      this.#announce("elsewhere");
    });
  }

  /** It is saved with its first change. */
  static of({ id = freshId(), table, notes = [], source, ...parts }) {
    const rows = table && { format: 1, ...table, tasks: keyed(table.tasks) };
    return new Subject(id, { ...parts, tasks: { table: rows ?? null, notes, source } });
  }

  /** Null if there is no such line. */
  static async saved(id) {
    const subject = [...behind.lines].find((line) => line.id === id && line instanceof Subject) ?? new Subject(id);
    await subject.sync().catch((error) => {
      if (!subject.parts.tasks) throw error;
    });
    return subject.parts.tasks ? subject : null;
  }

  get name() {
    return this.parts.name;
  }

  get product() {
    return this.parts.product;
  }

  /** It may have blank rows, faults, and cells as they were typed. */
  get table() {
    return this.parts.tasks.table;
  }

  get source() {
    return this.parts.tasks.source;
  }

  /** By number, what the stations are called. A new one continues the plant's series. */
  get labels() {
    return { ...this.#furtherLabels, ...this.table?.station_labels };
  }

  get address() {
    return `#line=${this.id}`;
  }

  /** The line as it is sent to the service. There is none while the file cannot be read. */
  get line() {
    if (!this.table || this.source?.isUnread) return null;
    if (this.#isChecked() && this.#check.line) return this.#check.line;
    const { demands, time_unit = this.parts.unit || undefined, ...line } = withoutBlankRows(this.table);
    // The file's demands no longer hold once a model has come or gone.
    const stillHold = demands && String(Object.keys(demands).sort()) === String(namesIn(line, "time:").sort());
    return { ...line, ...(time_unit && { time_unit }), ...(stillHold && { demands }) };
  }

  /** Whether the table is still what the reader made of the file. */
  get isAsRead() {
    const [read, rows] = [this.source?.read?.tasks, this.table && withoutBlankRows(this.table).tasks];
    if (!read) return true;
    return read.length === rows.length && read.every((row, place) => !changedColumns(row, rows[place]).length);
  }

  /** What a job is told of the file. None of it need be true of an edited table. */
  get provenance() {
    if (!this.isAsRead) return { notes: ["The tasks were edited in the page, and differ from the file’s."] };
    return { notes: this.parts.tasks.notes, mapping: this.source?.mapping ?? undefined };
  }

  /** Edits of one `group` in a row are one step. `by` lets a view tell its own edits from those that it must draw. */
  edit(changes, { group, by } = {}) {
    this.steps.mark(group);
    this.#apply({ tasks: { ...this.parts.tasks, ...changes } }, by);
  }

  editRows(rows, options) {
    const tasks = this.source?.keepsOrder ? chained(this.table.tasks, rows) : rows;
    this.edit({ table: { ...this.table, tasks }, ...(!this.source && { notes: [] }) }, options);
  }

  setUnit(unit) {
    this.#apply({ unit }, null);
  }

  showColumns(columns) {
    this.set({ emptyColumns: [...new Set([...(this.parts.emptyColumns ?? []), ...columns])] });
  }

  /** The tasks of a scenario, in place of the table's. */
  takeTasksOf({ tasks, station_labels }) {
    const keys = new Map(this.table.tasks.map((row) => [row.task, row[KEY]]));
    const rows = tasks.map((row) => ({ ...row, [KEY]: keys.get(row.task) ?? newRow()[KEY] }));
    this.edit({ table: { ...this.table, station_labels, tasks: rows } });
  }

  differsFrom({ tasks }) {
    const own = this.line?.tasks;
    return Boolean(own) && (own.length !== tasks.length || differences(tasks, own).length > 0);
  }

  #apply(parts, by) {
    this.#hasTypedCells = true;
    this.set(parts);
    this.#announce(by);
  }

  #announce(by) {
    this.checkSoon(QUIET_MS);
    this.dispatchEvent(new CustomEvent("edit", { detail: by }));
  }

  checkSoon(delay = 0) {
    clearTimeout(this.#timer);
    const onError = (error) => (error instanceof Unreachable ? this.checkSoon(RETRY_MS) : showAlert(error.message));
    this.#timer = setTimeout(() => this.check().catch(onError), delay);
  }

  #isChecked() {
    return this.#check?.table === this.table && this.#check.unit === this.parts.unit;
  }

  /** Resolves once `line` and `faults` are those of the table as it stands. */
  async check() {
    for (let check = null; check !== this.#check || !this.#isChecked();) {
      if (!this.#isChecked()) {
        this.#check = { table: this.table, unit: this.parts.unit };
        this.#check.done = this.#ask(this.#check);
      }
      check = this.#check;
      await check.done.catch((error) => {
        if (check === this.#check) this.#check = null;
        throw error;
      });
    }
  }

  async #ask(check) {
    const { table, line } = this;
    const answer = line?.tasks.length ? await ask("preview", { body: { line } }) : { faults: [] };
    if (check !== this.#check || !this.#isChecked()) return;
    check.line = answer.line;
    this.#furtherLabels = answer.station_labels;
    this.faults = answer.faults.map((fault) => ({ ...fault, key: line.tasks[fault.row - 1]?.[KEY] }));
    // A window that only shows the line writes nothing.
    if (this.#hasTypedCells && (answer.line ?? answer.draft)) {
      check.table = understood(table, line, answer.line ?? answer.draft);
      if (check.table !== table) this.respell({ ...this.parts.tasks, table: check.table });
    }
    this.dispatchEvent(new Event("checked"));
  }
}
