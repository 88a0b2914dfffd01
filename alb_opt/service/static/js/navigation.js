// Which screen shows. The address holds the line or the job, so that a reload or a bookmark finds it again.
import { showAnswer } from "./answer.js";
import { Unreachable, ask } from "./api.js";
import { desk, pins } from "./desk.js";
import { $, el, fill, guarded, once, rememberHere, showAlert } from "./dom.js";
import { askedInForm, describeGoal, resetGoal } from "./goal.js";
import { showInput } from "./input.js";
import { Kept, partInWords } from "./keeping.js";
import { counted } from "./numbers.js";
import { blankLine, fromFile } from "./opening.js";
import { scenarioBar, scenariosOf, showScenarios } from "./scenarios.js";
import { Subject } from "./subject.js";
import { wireTabs } from "./tabs.js";
import { namesIn } from "./tasks.js";
import { formAsTyped, typeAgain } from "./typing.js";
import { watch } from "./watching.js";

const MOST_NAMED_PINS = 8;
const RETRY_MS = 1500;
let viewing = new AbortController();
let following = new AbortController();

export const openTab = wireTabs($(".stage-bar .tabs"), ({ id }) => {
  const tab = id.replace("-tab", "");
  for (const pane of ["input", "answer", "scenarios"]) $(`#${pane}`).hidden = pane !== tab;
  $("#scenario").hidden = tab !== "answer";
  rememberHere({ tab });
  noteChanges();
  if (tab === "input") showInput(desk.subject);
  if (tab === "scenarios") guarded(listScenarios)();
});

export async function go(address, { state = null, keepsForm = false } = {}) {
  history[location.hash === address ? "replaceState" : "pushState"](state, "", address);
  await route(keepsForm);
}

export const openFile = once(async (file, suggested = {}, choices = {}) => {
  const subject = await fromFile(file, choices);
  await subject.check();
  takeUp(subject);
  resetGoal(subject, { ...subject.source.asked, ...suggested });
  subject.set({ form: { fields: formAsTyped() } });
  await go(subject.address, { keepsForm: true });
});

export async function openBlank() {
  takeUp(blankLine());
  await go(desk.subject.address, { state: { isBlank: true } });
}

function takeUp(subject) {
  following.abort();
  following = new AbortController();
  Object.assign(desk, { subject, shown: null, board: null });
  const on = (name, handler) => subject.addEventListener(name, handler, { signal: following.signal });
  const modelsOf = ({ line }) => line && JSON.stringify(namesIn(line, "time:"));
  let [models, source] = [modelsOf(subject), subject.source];
  on("edit", ({ detail }) => {
    const isFirstReading = source && !source.read && subject.source?.read;
    if (models !== modelsOf(subject) || source !== subject.source) {
      const typed = formAsTyped(isFirstReading ? "*" : "[data-model]").filter(([, value]) => value);
      resetGoal(subject, isFirstReading ? {} : null);
      typeAgain(typed);
      if (isFirstReading && detail !== "elsewhere") subject.set({ form: { fields: formAsTyped() } });
    }
    [models, source] = [modelsOf(subject), subject.source];
  });
  on("elsewhere", ({ detail: names }) => {
    const [{ form }, id] = [subject.parts, desk.shown?.job.id];
    const hasOtherForm = names.includes("form") && form && form.job === id && `${form.fields}` !== `${formAsTyped()}`;
    if (hasOtherForm) typeAgain(form.fields);
    if (hasOtherForm || names.some((name) => ["tasks", "unit"].includes(name) || name.split(":")[1] === (id ?? "")))
      showAlert("This line was changed in another window. Here it is as it stands now.", "news");
  });
  for (const name of ["edit", "checked", "elsewhere"]) on(name, () => (describeGoal(), noteChanges()));
  on("pins", noteChanges);
  on("copied", () => {
    // The scenarios stay with the line that they were run on.
    history.replaceState({ tab: "input" }, "", subject.address);
    if (desk.shown) guarded(route)(true);
    $("#scenarios-tab").hidden = true;
    describeGoal();
    noteChanges();
  });
}

/** Says so when the form or the tasks are no longer those of the result, and what else bears on the next run. */
export function noteChanges() {
  const { subject, shown } = desk;
  const tasksDiffer = Boolean(shown?.request.line) && subject.differsFrom(shown.request.line);
  $("#stale").hidden = !shown || !$("#scenarios").hidden || !(tasksDiffer || askedInForm() !== shown.asked);
  $("#revert").hidden = !tasksDiffer;

  const { labels } = subject;
  const held = [...pins()].map(([id, at]) => `task ${id} at station ${labels?.[at] ?? at}`);
  const more = held.length > MOST_NAMED_PINS ? ", …" : ".";
  $("#pins").hidden = !held.length;
  $("#pins span").textContent =
    `The next run keeps ${counted(held.length, "pin")}: ${held.slice(0, MOST_NAMED_PINS).join(", ")}${more}`;

  const { copyOf } = subject.parts;
  $("#copied").hidden = !copyOf;
  fill($("#copied span"), copyOf && el("a", { href: `#line=${copyOf.id}` }, copyOf.name));
  const replaced = new Set(Object.keys(subject.parts.replaced ?? {}).map(partInWords));
  $("#replaced").hidden = !replaced.size;
  $("#replaced span").textContent = new Intl.ListFormat("en-GB").format(replaced);
}

async function listScenarios() {
  const { signal } = viewing;
  const jobs = await scenariosOf(desk.subject.id, signal);
  await showScenarios($("#scenarios"), jobs, { openId: desk.shown?.job.id, onDelete, signal });
}

/** A line or a job was deleted. */
export async function onDelete(id) {
  const { subject, shown } = desk;
  if (!subject) return;
  if (subject.id === id) {
    subject.discard();
    desk.subject = null;
    return go("#");
  }
  const left = Object.keys(subject.parts).filter((name) => name.split(":")[1] === id);
  if (left.length) subject.set(Object.fromEntries(left.map((name) => [name, null])));
  if (shown?.job.id === id) await go(subject.address, { state: { tab: history.state?.tab }, keepsForm: true });
  else if (!$("#work").hidden && !$("#scenarios").hidden) await listScenarios();
}

/** The line that the address names, or that its job was run on, as the service has it now. */
async function subjectFor(id, job, request) {
  const lineId = job ? (job.line_id ?? id) : id;
  if (desk.subject?.id === lineId) {
    await desk.subject.sync().catch(() => {});
    return desk.subject;
  }
  const saved = (!job || job.line_id) && (await Subject.saved(lineId));
  if (saved) return saved;
  if (history.state?.isBlank) return blankLine(id);
  if (!job) throw new Error("There is no such line; it may have been deleted.");
  // A job that was submitted under no line gets one with the first change.
  const { name, line: table, product, notes } = structuredClone(request);
  return Subject.of({ id, name, table, product, notes, [`job:${id}`]: { line_id: id } });
}

/** Shows what the address names. While the service cannot be reached, it keeps trying. */
export async function route(keepsForm = false) {
  viewing.abort();
  viewing = new AbortController();
  const { signal } = viewing;
  await show(keepsForm, signal).catch((error) => {
    if (error instanceof Unreachable) setTimeout(() => signal.aborted || guarded(route)(keepsForm), RETRY_MS);
    throw error;
  });
}

async function show(keepsForm, signal) {
  const pane = fill($("#answer"));
  Object.assign(desk, { shown: null, board: null });
  fill($("#scenario"));
  $("#copy-name").hidden = true;
  const [, kind, id] = location.hash.match(/^#(job|line)=(\w+)$/) ?? [];
  const showStart = (shows) => ([$("#start").hidden, $("#work").hidden] = [!shows, shows]);
  const copies = await Kept.recover();
  if (!desk.subject && copies.has(id)) return go(`#line=${copies.get(id)}`);
  if (copies.size) showAlert("Edits from a closed window met newer ones, and are under Saved lines as a copy.", "news");
  let job, request, subject;
  try {
    if (kind === "job")
      [job, request] = await Promise.all([ask(`jobs/${id}`, { signal }), ask(`jobs/${id}/request`, { signal })]);
    subject = kind && (await subjectFor(id, job, request));
  } finally {
    if (!subject && !signal.aborted) showStart(true);
  }
  if (!subject) return;
  const address = location.hash;
  if (subject !== desk.subject) {
    await subject.check();
    signal.throwIfAborted();
    takeUp(subject);
  }
  const others = job ? [] : await scenariosOf(subject.id, signal);
  const latest = !keepsForm && others.length > 0 && (await ask(`jobs/${others[0].id}/request`, { signal }));
  // Back or Forward may have come meanwhile.
  if (signal.aborted || location.hash !== address) return;
  // What was typed beside one scenario says nothing of another.
  const form = (!job || subject.parts.form?.job === job.id) && subject.parts.form;
  if (!keepsForm) resetGoal(subject, request ?? (latest || {}));
  if (job) desk.shown = { job, request, asked: form?.asked ?? askedInForm() };
  if (form && !keepsForm) typeAgain(form.fields);
  describeGoal();

  showStart(false);
  $("#answer-tab").disabled = !job;
  $("#scenarios-tab").hidden = !job?.line_id && !others.length;
  const wanted = $(`#${history.state?.tab}-tab:enabled:not([hidden])`);
  openTab(wanted ?? $(job ? "#answer-tab" : "#input-tab"));
  const underForm = $(".stage").offsetTop > $("#goal").offsetTop;
  scrollTo(0, (job || subject.source?.isUnread) && underForm ? $(".stage").offsetTop : 0);
  if (!job) return;
  document.body.classList.remove("busy");
  Object.assign(job, await watch(pane, job.id, request, signal));
  fill($("#scenario"), scenarioBar(job));
  await showAnswer(pane, job, request, signal);
  if (!$("#scenarios").hidden) await listScenarios();
}
