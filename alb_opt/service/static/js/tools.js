// The bar under the board: what a move breaks, what can be done with the chosen task, and saving the balance.
import { neighbour, partName, partOf, partsUnder } from "./arranging.js";
import { $, bullets, el, fill, sentence } from "./dom.js";
import { counted } from "./numbers.js";

const MOST_PROBLEMS = 50;

export function drawTools(tools, state, actions) {
  const { verdict, selected, own, pins } = state;
  // The live region stays in place, or screen readers would not announce its changes.
  if (!tools.firstChild) tools.append(el("div", { role: "status" }), el("div.row"), el("div.row"));
  const [status, ofTask, ofBalance] = tools.children;
  const button = (action, words, more) =>
    el("button", { "data-action": action, onclick: () => actions[action](), ...more }, words);
  const name =
    $("input", ofBalance) ??
    el("input", { placeholder: "Name it (optional)", "aria-label": "Name of my balance", maxlength: 200 });
  name.onkeydown = ({ key }) => key === "Enter" && actions.keep(name.value);
  tools.hidden = selected === null && !own && !verdict.failure;
  ofTask.hidden = selected === null;
  fill(status, (own || verdict.failure) && outcome(state));
  fill(ofTask, selected !== null && taskTools(state, actions));
  fill(
    ofBalance,
    el(
      "div.row",
      actions.canUndo() && button("undo", "Undo", { title: "Ctrl+Z", class: "repeats" }),
      state.moved && button("undoAll", "Undo my moves"),
    ),
    button("solve", pins.size ? `Solve again around ${counted(pins.size, "pin")}` : "Solve again"),
    own &&
      !verdict.failure && [
        name,
        el("button.primary", { "data-action": "keep", onclick: () => actions.keep(name.value) }, "Save my balance"),
      ],
  );
}

function outcome({ verdict: { failure, isFinal, violations, summary, gap }, tasksDiffer }) {
  if (failure && isFinal) return el("p.notice.bad", el("strong", "This balance cannot be judged. "), sentence(failure));
  if (failure)
    return el("p.notice.warning", el("strong", "Not checked yet. "), `${sentence(failure)} This page keeps trying.`);
  const basis = tasksDiffer ? " with the tasks as they are now" : "";
  if (!violations.length) return el("p.notice.good", el("strong", `Nothing is broken${basis}. `), summary, " ", gap);
  const problems = violations.slice(0, MOST_PROBLEMS).map(({ message }) => sentence(message));
  const heading = `This balance has ${counted(violations.length, "problem")}${basis}`;
  return el("div.notice.bad", el("strong", heading), bullets(problems));
}

function taskTools({ selected: id, pins, verdict: { stations }, canGrow, question }, actions) {
  const here = actions.stationOf(id);
  const station = stations[here - 1];
  const menu = (action, label, values, chosen, words) =>
    el(
      "select",
      {
        "data-action": action,
        "aria-label": label,
        onchange: ({ target }) => actions[action](id, values[target.selectedIndex]),
      },
      values.map((value) => el("option", { value, selected: value === chosen }, words(value))),
    );
  const upTo = (last, first = 1) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const stationName = (number) => (number ? (stations[number - 1]?.name ?? `Station ${number}`) : "At no station");
  const shift = (action, words, by) =>
    el(
      "button.repeats",
      {
        "data-action": action,
        onclick: () => actions.shift(id, by),
        disabled: neighbour(station, id, by) === undefined,
      },
      words,
    );
  const parts = partsUnder(question);
  const isBarred = !pins.has(id) && !actions.mayPin(id, here);
  const pin = { disabled: isBarred, title: isBarred && "The task’s own rule does not allow this station." };
  return el(
    "div.row.chosen",
    el("strong", `Task ${id}`),
    menu("move", `Station of task ${id}`, upTo(stations.length + canGrow, here ? 1 : 0), here, stationName),
    station && [
      parts.length > 0 && menu("assign", `Place of task ${id} in its station`, parts, partOf(station, id), partName),
      station.copies &&
        menu(
          "setCopies",
          "Copies of this station",
          upTo(question.parallel),
          station.copies,
          (copies) => `Built ${copies}×`,
        ),
      shift("earlier", "Earlier", -1),
      shift("later", "Later", 1),
      el(
        "button",
        { "data-action": "pin", onclick: () => actions.pin(id), ...pin },
        pins.has(id) ? "Unpin" : "Pin here",
      ),
    ],
    el("button.link", { onclick: () => actions.select(null) }, "Deselect"),
  );
}
