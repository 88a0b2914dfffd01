// The part of the form that gives the pace: a takt, a shift and its demand, or a range of takts.
// The service does the arithmetic, while the user types.
import { UNITS } from "../../declared.js";
import { $, $$, el } from "./dom.js";
import { timed } from "./numbers.js";

const fields = $("#goal").elements;
fields.time_unit.append(...Object.entries(UNITS).map(([value, name]) => el("option", { value }, name)));
const SAY_UNIT = "Say which unit the task times are in.";
export const TAKT_FIELDS = ["cycle_time", "demand", "available_time", "breaks", "utilization"];
export const RANGE_FIELDS = ["shortest_takt", "longest_takt"];

/** A takt such as "1350/17", which the form shows rounded. It is sent exactly for as long as it is left alone. */
let ratio = null;
let wantsRange = false;

export const exactTakt = (text) => (ratio && text === timed(ratio) ? ratio : text);

/** What these fields show for an earlier request, or for the line alone. */
export function taktValues(line, request) {
  const isSweep = request.kind === "sweep";
  const takt = (isSweep ? null : request.cycle_time) ?? line?.cycle_time;
  ratio = /^\d+\/\d+$/.test(takt) ? takt : null;
  const [shortest_takt, longest_takt] = isSweep ? [request.cycle_time].flat().join("..").split("..") : [];
  $("#allowances").open = Boolean(request.breaks || request.utilization);
  return { cycle_time: ratio ? timed(ratio) : takt, shortest_takt, longest_takt };
}

/** What follows from the field that the user has just changed. */
export function followTakt(changed) {
  const hasDemands = $$("#demands input").every(({ value }) => value.trim());
  // The total is then the models' sum, until another is typed.
  if (changed.dataset.model && hasDemands) fields.demand.value = "";
  wantsRange = changed.name === "given" && changed.value === "range";
}

/** What can be said without the service. */
export function describePace(line) {
  const models = $$("#demands input");
  fields.demand.required = !models.length || models.some(({ value }) => !value.trim());
  fields.time_unit.setCustomValidity("");
  $("#unit-hint").textContent = line?.time_unit
    ? `A bare number is in ${UNITS[line.time_unit] ?? line.time_unit}, like the task times.`
    : "A bare number is in the unit of the task times.";
}

/** `outline` is what the service makes of the form. */
export function showPace({ lacks_unit, takt, demand, mix, range }) {
  fields.time_unit.setCustomValidity(lacks_unit ? SAY_UNIT : "");
  $("#worked-takt").textContent = lacks_unit ? SAY_UNIT : (takt ?? "");
  $("#demand-sum").textContent = mix ?? "";
  fields.demand.placeholder = demand ?? "";
  if (!wantsRange || !range || RANGE_FIELDS.some((name) => fields[name].value)) return;
  RANGE_FIELDS.forEach((name, end) => (fields[name].value = range[end]));
  fields.longest_takt.dispatchEvent(new Event("input", { bubbles: true }));
}
