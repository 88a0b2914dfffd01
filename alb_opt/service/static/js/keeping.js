// The one owner of unsaved work. A line is a few named parts, and every change to one goes through `set`: it is noted
// in the browser at once, sent to the service, and sent again until the service has it.
import { Refused, ask, call } from "./api.js";
import { once } from "./dom.js";
import { counted } from "./numbers.js";
import { KEY, isBlank, keyed } from "./rows.js";

const RETRY_MS = 1500;
const PATIENCE_MS = 60_000;
/** In base64. A larger file stays in this window. */
const LARGEST_FILE = 2_000_000;
const NOTE = "unsaved:";

export const freshId = () =>
  [...crypto.getRandomValues(new Uint8Array(10))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

const WINDOW = freshId();
let edits = 0;
let recovering = null;

/** The parts besides the tasks that the user makes. */
const WORDS = { name: "the name", unit: "the unit", form: "the form", board: "the moves", pins: "the pins" };
export const partInWords = (name) => WORDS[name.split(":")[0]];

/** The lines with something unsaved, on show or not. It tells of "change". */
export const behind = Object.assign(new EventTarget(), { lines: new Set() });

/**
 * It tells of "elsewhere", with the names of the parts that another window changed, and of "copied". If two windows
 * change the tasks at once, the later becomes a copy. Of any other part the later holds, and the earlier is kept.
 */
export class Kept extends EventTarget {
  /** That of the service's line which `parts` builds on. 0 while there is none. */
  revision = 0;
  /** Why the last save failed. */
  trouble = null;
  #unsaved = new Set();
  /** By part: `editions` says who wrote the version in hand, and `bases` which stored one it was made from. */
  #editions = {};
  #bases = {};
  #note;
  #turn = Promise.resolve();
  #timer = null;
  #largestFile = LARGEST_FILE;

  /** A part named `job:ID` is a change to that job's name or line. It is passed on, and not kept. */
  constructor(id, parts = {}) {
    super();
    Object.assign(this, { id, parts });
    this.#note = `${NOTE}${id}:${WINDOW}`;
  }

  /**
   * Saves what other windows have noted, since they may have been closed. It does no harm to one that is still open.
   * Resolves to the copies made, by their lines' ids.
   */
  static recover = once(async () => {
    const copies = new Map();
    for (const key of Object.keys(localStorage).filter((key) => key.startsWith(NOTE) && !key.endsWith(WINDOW))) {
      const text = localStorage.getItem(key);
      if (!text) continue;
      const { id, parts, editions, bases } = JSON.parse(text);
      const line = new Kept(id, revived(parts));
      [line.#unsaved, line.#editions, line.#bases] = [new Set(Object.keys(parts)), editions, bases];
      try {
        await line.#exchange(true);
      } catch (error) {
        clearTimeout(recovering);
        if (!(error.status < 500)) recovering = setTimeout(Kept.recover, RETRY_MS);
        continue;
      }
      if (localStorage.getItem(key) === text) localStorage.removeItem(key);
      if (line.id !== id) copies.set(id, line.id);
    }
    return copies;
  });

  /** Null takes a part away. */
  set(changes) {
    this.#editions = { ...this.#editions, ...each(Object.keys(changes), () => ({ by: WINDOW, count: ++edits })) };
    this.parts = { ...this.parts, ...changes };
    const filings = Object.keys(this.parts).filter(isFiling);
    for (const name of [...Object.keys(changes), ...filings]) this.#unsaved.add(name);
    this.#noteUnsaved();
    this.#inTurn(false).catch(() => {});
  }

  /** The same tasks in another spelling. That is no edit, and gives way to any. */
  respell(tasks) {
    this.parts = { ...this.parts, tasks };
    this.set({ respelt: ++edits });
  }

  /** The part `replaced` holds the versions that gave way to later ones. This makes them change places. */
  takeReplaced() {
    const { replaced } = this.parts;
    this.set({ ...replaced, replaced: each(Object.keys(replaced), (name) => this.parts[name] ?? null) });
    this.dispatchEvent(new CustomEvent("elsewhere", { detail: Object.keys(replaced) }));
  }

  /** Resolves once this window has the service's latest version, and the service has all of this window's changes. */
  sync() {
    return this.#inTurn(true);
  }

  /** Whether this change to the browser's storage tells that another window has saved this line. */
  wasSaved({ key, newValue }) {
    return newValue === null && key?.startsWith(`${NOTE}${this.id}:`);
  }

  /** For a line that the user has deleted. */
  discard() {
    this.#unsaved.clear();
    this.#noteUnsaved();
  }

  #inTurn(looksFirst) {
    const exchange = async () => {
      clearTimeout(this.#timer);
      try {
        await this.#exchange(looksFirst || this.trouble !== null);
        this.trouble = null;
      } catch (error) {
        if (this.#unsaved.size) this.trouble = error.message;
        if (this.#unsaved.size && !(error.status < 500))
          this.#timer = setTimeout(() => this.sync().catch(() => {}), RETRY_MS);
        throw error;
      } finally {
        this.#noteUnsaved();
      }
    };
    return (this.#turn = this.#turn.then(exchange, exchange));
  }

  async #exchange(looksFirst) {
    if (looksFirst) await this.#takeStored();
    while (this.#unsaved.size) {
      const [{ parts }, editions, signal] = [this, this.#editions, AbortSignal.timeout(PATIENCE_MS)];
      const body = documentOf(this.#packed(parts), this.revision + 1, editions);
      try {
        await call(`lines/${this.id}?revision=${this.revision}`, { method: "PUT", body, signal, keepalive: true });
      } catch (error) {
        if (error.status === 413 && this.#largestFile) this.#largestFile = 0;
        else if ([404, 409].includes(error.status)) await this.#takeStored();
        else throw error;
        continue;
      }
      this.revision += 1;
      this.#bases = editions;
      for (const name of this.#unsaved) {
        if (isFiling(name) && parts[name])
          await call(name.replace("job:", "jobs/"), { method: "PATCH", body: parts[name] }).catch(unlessGone);
        if (this.#editions[name] !== editions[name]) continue;
        this.#unsaved.delete(name);
        if (isFiling(name)) delete this.parts[name];
      }
    }
  }

  async #takeStored() {
    const stored = await ask(`lines/${this.id}`, { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(unlessGone);
    if (!stored) {
      // A line that was deleted elsewhere is saved anew with its next change, if its tasks are at hand.
      this.revision = 0;
      if (!this.parts.tasks) this.#unsaved.clear();
      return;
    }
    if (stored.revision === this.revision) return;
    const [{ parts: theirs, editions }, mine] = [partsOf(stored), this.#packed(this.parts)];
    if (isSame(editions.tasks, this.#editions.tasks) && mine.tasks) theirs.tasks = mine.tasks;
    const differs = (name) => !isSame(theirs[name], mine[name]);
    const isOwn = (name) => editions[name]?.by === this.#editions[name]?.by;
    // A save may have arrived although its answer did not.
    const hasArrived = (name) =>
      !this.#editions[name] || (isOwn(name) && editions[name].count >= this.#editions[name].count);
    for (const name of this.#unsaved)
      if (!isFiling(name) && (!differs(name) || hasArrived(name))) this.#unsaved.delete(name);
    const clashes = [...this.#unsaved].filter((name) => !isOwn(name) && !isSame(editions[name], this.#bases[name]));
    if (clashes.includes("tasks")) return this.#becomeCopy(stored);
    const names = Object.keys({ ...mine, ...theirs }).filter((name) => !this.#unsaved.has(name) && differs(name));
    this.parts = { ...this.parts, ...revived(each(names, (name) => theirs[name])) };
    this.#editions = { ...editions, ...each([...this.#unsaved], (name) => this.#editions[name]) };
    [this.revision, this.#bases] = [stored.revision, editions];
    const losers = clashes.filter((name) => theirs[name] && partInWords(name));
    if (losers.length) {
      this.parts.replaced = { ...this.parts.replaced, ...each(losers, (name) => theirs[name]) };
      this.#editions.replaced = { by: WINDOW, count: ++edits };
      this.#unsaved.add("replaced");
      names.push("replaced");
    }
    if (names.length) this.dispatchEvent(new CustomEvent("elsewhere", { detail: names }));
  }

  /** Whichever window saves these edits comes to the same id, so there is one copy. */
  #becomeCopy(stored) {
    const copyOf = { id: this.id, name: stored.name };
    const name = `${(this.parts.name ?? stored.name).slice(0, 190)} (copy)`;
    this.parts = { file: stored.page?.parts?.file, ...this.parts, name, copyOf };
    [this.id, this.revision] = [`${this.#editions.tasks.by}${this.id.slice(-20)}${stored.revision}`, 0];
    this.dispatchEvent(new Event("copied"));
  }

  #packed({ tasks, file, ...parts }) {
    const keysOf = (rows) => rows?.map((row) => row[KEY]);
    return {
      ...parts,
      ...(file && { file: file.base64?.length > this.#largestFile ? { name: file.name } : file }),
      ...(tasks && {
        tasks: {
          table: tasks.table ?? null,
          notes: tasks.notes,
          source: tasks.source,
          keys: keysOf(tasks.table?.tasks),
          readKeys: keysOf(tasks.source?.read?.tasks),
        },
      }),
    };
  }

  #noteUnsaved() {
    const wanted = ([name]) => !this.revision || this.#unsaved.has(name);
    const parts = Object.fromEntries(Object.entries(this.#packed(this.parts)).filter(wanted));
    behind.lines[this.#unsaved.size ? "add" : "delete"](this);
    behind.dispatchEvent(new Event("change"));
    if (!this.#unsaved.size) return localStorage.removeItem(this.#note);
    try {
      localStorage.setItem(
        this.#note,
        JSON.stringify({ id: this.id, parts, editions: this.#editions, bases: this.#bases }),
      );
    } catch {
      // The browser has no room for it. The question before leaving still guards it.
      localStorage.removeItem(this.#note);
    }
  }
}

const isSame = (one, other) => JSON.stringify(one ?? null) === JSON.stringify(other ?? null);
const each = (names, valueOf) => Object.fromEntries(names.map((name) => [name, valueOf(name)]));
const isFiling = (name) => name.startsWith("job:");

function unlessGone(error) {
  if (!(error instanceof Refused && error.status === 404)) throw error;
}

/** The tasks go where every client of the service looks for them, and the rest under `page`. */
function documentOf({ name, tasks: { table, notes, ...tasks }, ...others }, revision, editions) {
  const kept = Object.entries(others).filter(([part, value]) => value != null && !isFiling(part));
  const written = ["name", "tasks", ...kept.map(([part]) => part)];
  const about = [
    table ? counted(table.tasks.filter((row) => !isBlank(row)).length, "task") : !others.product && "Not read yet",
    others.product && counted(others.product.parts.length, "part"),
    others.file && `from ${others.file.name.slice(0, 200)}`,
    others.copyOf && "edited in two windows at once",
  ];
  return {
    name: name.slice(0, 200),
    about: about.filter(Boolean).join(" · "),
    line: table ?? { tasks: [] },
    notes,
    page: {
      revision,
      editions: each(written, (part) => editions[part]),
      parts: { ...Object.fromEntries(kept), tasks },
    },
  };
}

/** What the page kept of the tasks does not hold for those that another client has written since. */
function partsOf({ name, line, notes, page, revision }) {
  const isCurrent = page?.revision === revision;
  const { source, keys, readKeys } = isCurrent ? page.parts.tasks : {};
  const rows = line.tasks.map((row) => ({ ...row, task: String(row.task ?? "") }));
  const foreign = { by: `revision ${revision}`, count: 0 };
  const table = isCurrent ? keys && line : { format: 1, ...line, tasks: rows };
  return {
    parts: { ...page?.parts, name, tasks: { table: table ?? null, notes, source, keys, readKeys } },
    editions: { ...page?.editions, ...(!isCurrent && { tasks: foreign, name: foreign }) },
  };
}

function revived(parts) {
  if (!parts.tasks) return parts;
  const { table, notes, source, keys, readKeys } = parts.tasks;
  const read = source?.read && { ...source.read, tasks: keyed(source.read.tasks, readKeys) };
  const tasks = { table: table && { ...table, tasks: keyed(table.tasks, keys) }, notes, source };
  return { ...parts, tasks: read ? { ...tasks, source: { ...source, read } } : tasks };
}
