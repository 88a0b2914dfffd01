// The inside of a station on the board: a lane for each leg or worker, with the waits, and what the station needs.
import { partName, partOf, partsUnder } from "./arranging.js";
import { el } from "./dom.js";

/** `chip` draws a task. A straight or parallel station has no lanes, only its tasks. */
export function lanes(station, question, chip) {
  if (!station.legs && !station.schedule) return station.tasks.map(chip);
  const partsHere = new Map(station.tasks.map((id) => [id, partOf(station, id)]));
  const manned = new Set(partsHere.values());
  const parts = [...new Set([...partsUnder(question), ...manned])];
  // Of the workers that a station could still take on, one lane to drop a task in is enough.
  const spare = parts.find((part) => !manned.has(part));
  const shows = (part) => manned.has(part) || !question.workers_per_station || part === spare;
  const waits = new Map(Object.entries(station.waits ?? {}));

  function lane(part) {
    const ids = station.tasks.filter((id) => partsHere.get(id) === part);
    const { load, is_late } = station.lanes?.[part] ?? {};
    return el(
      "div.lane",
      { "data-worker": part, classes: { empty: !ids.length, late: is_late } },
      el("h4", partName(part), ids.length > 0 && el("span", load)),
      ids.map((id) => [waits.has(id) && el("p.wait", `waits ${waits.get(id)}`), chip(id)]),
    );
  }
  return parts.filter(shows).map(lane);
}

export function needs({ equipment = [], workers, copies, has_extra_workers }) {
  const words = [
    copies > 1 && `Built ${copies} times`,
    has_extra_workers && `${workers} workers`,
    equipment.join(", "),
  ].filter(Boolean);
  return words.length > 0 && el("p.hint", words.join(" · "));
}
