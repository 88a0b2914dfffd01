// Starting a job as a new scenario of the line: once, however often it is asked for, and never on stale tasks.
import { Refused, ask } from "./api.js";
import { desk, pins } from "./desk.js";
import { $, showAlert } from "./dom.js";
import { askedInForm, lineOptions, wantedJob } from "./goal.js";
import { go, openTab } from "./navigation.js";
import { defaultName, scenariosOf, unlike } from "./scenarios.js";
import { Subject } from "./subject.js";
import { formAsTyped } from "./typing.js";

/** A quick job may end between the two clicks of a slow double click. */
const ECHO_MS = 700;
let isStarting = false;
let last = {};
/** A copy's tasks on their way into the table. */
let copying = null;

const dropped = () => new DOMException("This is already under way.", "AbortError");

/**
 * Resolves once the result shows. `prepare` runs when the line is up to date, and gives the job's `body`, and perhaps
 * its `name`, a balance to `start` from, what the form `asked` for it, and `after`: parts of the line, by the new id.
 */
export async function run(prepare) {
  if (isStarting) throw dropped();
  isStarting = true;
  const { subject, shown } = desk;
  const [address, began] = [location.hash, Date.now()];
  let id, job;
  try {
    await copying;
    await subject.sync();
    await subject.check();
    if (desk.subject !== subject || (shown && desk.shown !== shown)) throw dropped();
    job = await prepare();
    const text = JSON.stringify([job.body, job.name]);
    const isUnderWay = shown?.job.id === last.id && (!shown?.job.finished || began - last.began < ECHO_MS);
    if (text === last.text && isUnderWay) throw dropped();
    id = await submit(subject, job);
    last = { id, text, began };
  } finally {
    isStarting = false;
  }
  const form = job.asked && location.hash === address && { fields: formAsTyped(), job: id, asked: job.asked };
  subject.set({ ...job.after?.(id), ...(form && { form }) });
  await go(`#job=${id}`, { keepsForm: Boolean(form) });
}

async function submit(subject, { body, name, start }) {
  // The line has not been changed yet, or was deleted elsewhere.
  if (!subject.revision) {
    subject.set({ name: subject.name });
    await subject.sync();
  }
  const scenario = unlike(name?.trim() || defaultName(body), await scenariosOf(subject.id));
  const filed = { ...body, name: subject.name.slice(0, 200), scenario, line_id: subject.id };
  const accepted = await ask("jobs", { body: { ...filed, initial: start } }).catch((error) => {
    // A start that breaks a rule is refused, and the job can do without.
    if (start && error instanceof Refused) return ask("jobs", { body: filed });
    throw error;
  });
  return accepted.id;
}

/** Leads to the table if the line cannot be solved as it stands. */
function requireSoundLine() {
  const { product, line, faults } = desk.subject;
  if (product || (line?.tasks.length && !faults.length)) return;
  openTab($("#input-tab"));
  throw new Error(faults.length ? `Mend the tasks first: ${faults[0].message}.` : "Enter some tasks first.");
}

export const solve = () =>
  run(() => {
    requireSoundLine();
    const [body, former] = [wantedJob(), desk.shown?.job.id];
    return {
      body: { ...body, ...(pins().size && { pins: Object.fromEntries(pins()) }) },
      name: $("#copy-name").hidden ? "" : $("#copy-name input").value,
      start: body.kind === "balancing" ? desk.board?.start() : undefined,
      asked: askedInForm(),
      // The pins go with the new scenario, and the former is again as it was solved.
      after: () => former && { [`pins:${former}`]: null },
    };
  });

export const judgeToday = () =>
  run(() => {
    requireSoundLine();
    const { line, notes, mapping, time_limit, stations, workers } = wantedJob();
    const today = (stations || workers) && { stations: Math.max(...line.tasks.map(({ station }) => station ?? 0)) };
    const body = { ...lineOptions("solve"), kind: "balancing", line, notes, mapping, time_limit, ...today };
    return { body: { ...body, balance: "today", bound_from: desk.shown?.job.id }, asked: askedInForm() };
  });

/** The table gets the tasks of the scenario on show. Tasks that no scenario has are first saved as a line. */
export async function takeScenarioTasks() {
  const { subject, shown } = desk;
  await subject.sync();
  await subject.check();
  if (!shown.request.line || !subject.differsFrom(shown.request.line)) return;
  let holder = null;
  for (const job of subject.revision ? (await scenariosOf(subject.id)).slice(0, 5) : []) {
    const { line } = await ask(`jobs/${job.id}/request`);
    if (!holder && line && !subject.differsFrom(line)) holder = `the scenario “${job.scenario}”`;
  }
  if (!holder) {
    const aside = Subject.of({ table: subject.table, unit: subject.parts.unit });
    aside.set({ name: `${subject.name.slice(0, 180)} (set aside)` });
    await aside.sync();
    holder = `the saved line “${aside.name}”`;
  }
  subject.takeTasksOf(shown.request.line);
  showAlert(`The table now has this scenario’s tasks. Those that it had are in ${holder}.`, "news");
}

/** The form already asks what the scenario asked. Solving makes a new one, and leaves that as it is. */
export async function copyScenario(job) {
  $("#copy-name").hidden = false;
  $("#copy-name input").value = `Copy of ${job.scenario || job.name}`.slice(0, 200);
  $("#copy-name input").focus();
  $("#copy-name input").select();
  // On a tablet the form is above the result, and off the screen.
  scrollTo(0, 0);
  await (copying = takeScenarioTasks().finally(() => (copying = null)));
}
