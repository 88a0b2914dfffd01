// The form that says what is wanted. It shows only what suits the line or product at hand.
import { COLUMNS } from "../../declared.js";
import { Refused, ask } from "./api.js";
import { $, $$, el, fill, sentence } from "./dom.js";
import { counted, typed } from "./numbers.js";
import {
  barOptions,
  givenOptions,
  hasCrews,
  isStraight,
  restoreOptions,
  showOptions,
  suggestOptions,
} from "./options.js";
import { RANGE_FIELDS, TAKT_FIELDS, describePace, exactTakt, followTakt, showPace, taktValues } from "./takt.js";
import { columnsOf, hasColumn, namesIn } from "./tasks.js";

const form = $("#goal");
const fields = form.elements;
const TIME_LIMITS = [2, 10, 30, 60, 300, 1800];
const STATION_FIELDS = ["stations", "most_stations", "workers"];
const ACTIONS = {
  solve: "Balance the line",
  sweep: "Show the staircase",
  fuzzy: "Compare station counts",
};
const PRODUCT_FIELDS = ["minimize", "max_tool_changes", "max_handling", "max_joining"];

const QUIET_MS = 120;

let subject = null;
/** The latest question to the service about the form, and its answer. */
let outlining = { body: null, timer: null, answer: {} };

export async function wireGoal() {
  const cap = (await ask("limits")).max_time_limit;
  const usual = Math.min(10, cap);
  const choice = (value) =>
    el(
      "option",
      { value, selected: value === usual },
      value < 60 ? counted(value, "second") : counted(value / 60, "minute"),
    );
  fill(fields.time_limit, [...new Set([...TIME_LIMITS.filter((seconds) => seconds <= cap), usual])].map(choice));
  form.addEventListener("input", ({ target }) => {
    if (target === fields.time_unit) subject.setUnit(target.value);
    followTakt(target);
    describeGoal();
  });
}

/** Fills the form from an earlier request, or from the file alone. With no request, what was typed stays. */
export function resetGoal(next, request) {
  if (subject !== next) outlining = { answer: {} };
  subject = next;
  const { line, product } = subject;
  const demands = request?.demands ?? line?.demands ?? {};
  const models = line ? namesIn(line, "time:") : [];
  const demandField = (model) =>
    el(
      "label.field",
      model,
      el("input", { "data-model": model, inputmode: "decimal", placeholder: "equal", value: demands[model] }),
    );
  fill($("#demands"), models.map(demandField));
  if (request) {
    form.reset();
    if (subject.parts.unit === undefined && !subject.table?.time_unit && request.line?.time_unit)
      subject.parts.unit = request.line.time_unit;
    const [stations, most_stations] = [request.stations].flat().flatMap((end) => String(end ?? "").split(".."));
    const limits = Object.entries(product?.limits ?? {}).map(([name, value]) => [
      name.replace(/^(max_)?/, "max_"),
      value,
    ]);
    const values = { ...Object.fromEntries(limits), ...request, ...taktValues(line, request), stations, most_stations };
    values.given = givenIn(request);
    values.frontier = request.kind !== "balancing";
    if (![...fields.time_limit.options].some(({ value }) => Number(value) === values.time_limit))
      delete values.time_limit;
    if (line) restoreOptions(line, request);
    const names = product ? PRODUCT_FIELDS : [...TAKT_FIELDS, ...RANGE_FIELDS, ...STATION_FIELDS, "given", "frontier"];
    for (const name of [...names, "time_limit"]) {
      if (values[name] == null || values[name] === "none") continue;
      fields[name][fields[name].type === "checkbox" ? "checked" : "value"] = values[name];
    }
  }
  if (line && !request?.kind) suggestOptions(line);
  describeGoal();
}

function givenIn({ kind, stations, workers, available_time }) {
  if (kind === "sweep") return "range";
  if (stations || workers) return "stations";
  return available_time ? "demand" : "takt";
}

export function describeGoal() {
  const { line, product } = subject;
  const columns = line ? columnsOf(line) : [];
  const given = fields.given.value;
  const estimates = columns.includes("min");
  const isFixed = given === "takt" || given === "demand";
  const frontier = estimates && isFixed && isStraight() && fields.frontier.checked;
  const command = given === "range" ? "sweep" : frontier ? "fuzzy" : "solve";
  const suits = {
    [given]: true,
    line: !product,
    product,
    costs: (product?.operations ?? product?.liaisons)?.some((entry) => entry.cost != null),
    estimates,
    "fixed-takt": isFixed,
    frontier: isFixed && isStraight(),
    timed: given !== "stations",
    "unknown-unit": line && !subject.table.time_unit,
    tasks: line,
    models: $("#demands").childElementCount,
    today: columns.includes("station") && given !== "range",
  };
  showOptions(line, command, given !== "stations");
  suits.crews = hasCrews();
  for (const part of $$("#work [data-for]")) part.hidden = part.disabled = !suits[part.dataset.for];
  fields.stations.required = !filled(["workers"]).workers;
  fields.time_unit.value = subject.parts.unit ?? "";
  describePace(line);

  const rules = COLUMNS.filter(
    ({ name, plural, is_family }) => plural && line && hasColumn(line, is_family ? `${name}:` : name),
  );
  $("#rule-facts").textContent = rules.length
    ? `From your tasks: ${rules.map(({ plural }) => plural).join(", ")}.`
    : "Tasks can have zones, groups and fixed stations.";
  if (document.activeElement !== $("#subject-name")) $("#subject-name").value = subject.name || "Your line";
  $("#solve").textContent = product ? "Find the best sequence" : ACTIONS[command];
  $("#solve").disabled = !line && !product;
  askOutline();
  showOutline();
}

function askOutline() {
  const isSound = subject.line?.tasks.length > 0 && !subject.faults.length;
  const { kind, line, notes, mapping, ...job } = wantedJob();
  const body = isSound ? { kind, line, job, near: typed(fields.cycle_time.value) } : null;
  if (JSON.stringify(body) === outlining.body) return;
  clearTimeout(outlining.timer);
  // What was said of the form as it was is no reason to refuse it now.
  const turn = { body: JSON.stringify(body), answer: body ? { ...outlining.answer, isOld: true } : {} };
  outlining = turn;
  if (!body) return;
  turn.timer = setTimeout(async () => {
    turn.answer = await ask("outline", { body }).catch((error) => {
      if (!(error instanceof Refused)) turn.body = null;
      return {};
    });
    if (turn === outlining) showOutline();
  }, QUIET_MS);
}

function showOutline() {
  const [{ line, product }, { answer }] = [subject, outlining];
  const work = answer.total_work ? ` · total time ${answer.total_work}` : "";
  $("#subject-facts").textContent = product
    ? counted(product.parts.length, "part")
    : line
      ? counted(line.tasks.length, "task") + work
      : "Not read yet";
  if (answer.isOld) return;
  showPace(answer);
  barOptions(answer.refused ?? {});
  const isFilledIn = !$$("input:invalid, select:invalid", form).length;
  $("#refusal").textContent = isFilledIn && answer.refusal ? sentence(answer.refusal) : "";
}

/** What the form asks, to tell whether that has changed. */
export function askedInForm() {
  const { line, product, notes, mapping, time_limit, ...asked } = wantedJob();
  return JSON.stringify({ ...asked, unit: subject.parts.unit || undefined });
}

/** The named fields that show and are filled in. */
function filled(names) {
  const value = (field) => (field.type === "checkbox" ? field.checked : typed(field.value));
  const used = names
    .map((name) => fields[name])
    .filter((field) => !field.closest("[hidden]:not(main)") && value(field));
  const isCount = (field) => field.type === "number" || field.name === "time_limit";
  return Object.fromEntries(used.map((field) => [field.name, isCount(field) ? Number(field.value) : value(field)]));
}

/** What the form says of the line, as far as `command` takes it. */
export function lineOptions(command) {
  const demands = $$("#demands input").map((field) => [field.dataset.model, typed(field.value)]);
  const given = demands.filter(([, demand]) => demand);
  const pace = filled(TAKT_FIELDS);
  return {
    ...pace,
    ...(pace.cycle_time && { cycle_time: exactTakt(pace.cycle_time) }),
    ...givenOptions(command),
    ...(given.length && { demands: Object.fromEntries(given) }),
  };
}

export function wantedJob() {
  const { line, product } = subject;
  const options = { ...subject.provenance, ...filled(["time_limit", ...PRODUCT_FIELDS]) };
  // An empty field lifts the limit in the product's file, which it showed at first.
  if (product)
    return {
      kind: "sequence",
      max_tool_changes: "none",
      max_handling: "none",
      max_joining: "none",
      ...options,
      mapping: undefined,
      product,
    };
  const { stations, most_stations, workers, frontier } = filled([...STATION_FIELDS, "frontier"]);
  const isSweep = fields.given.value === "range";
  const command = isSweep ? "sweep" : frontier ? "fuzzy" : "solve";
  return {
    kind: command === "solve" ? "balancing" : command,
    ...options,
    ...lineOptions(command),
    ...(isSweep && { cycle_time: Object.values(filled(RANGE_FIELDS)) }),
    stations: most_stations ? [stations, most_stations] : stations,
    workers,
    // The file's demands are part of what a result is verified against. They go only if the form says "equal".
    line: { ...line, demands: lineOptions("solve").demands && line?.demands },
  };
}
