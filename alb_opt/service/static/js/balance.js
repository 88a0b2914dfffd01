// A balance: one that was solved for, today's, or one that the user made.
import { isShared } from "./arranging.js";
import { $, bullets, el, fill, fold, sentence } from "./dom.js";
import { editor } from "./editor.js";
import { counted } from "./numbers.js";
import { figures, verdictCard } from "./verdict.js";

const MOST_PROBLEMS = 50;

export async function showBalance(pane, job, request, words, signal) {
  const { result } = job;
  const [{ machines }, overrun] = [words, modelWarning(result)];
  const card = verdictCard(
    job,
    { ...words, folded: movesFold(result, request.line.station_labels) },
    result.violations && el("div.notice.bad", bullets(result.violations.slice(0, MOST_PROBLEMS).map(sentence))),
    figures(Object.entries(words.figures)),
    (machines || overrun) && el("p", machines && [el("strong", "Machines needed: "), `${machines}. `], overrun),
  );
  if (request.balance)
    $(".badge", card).prepend(request.balance === "today" ? "Today’s balance · " : "Your own balance · ");
  const onChange = (isOwn) => card.classList.toggle("superseded", isOwn);
  fill(pane, card, await editor({ job, request, stations: result.stations, onChange, signal }));
}

function movesFold({ moves, stations, refinements = [] }, labels) {
  const label = (number) => stations[number - 1]?.label ?? labels?.[number] ?? `station ${number}`;
  const entry = (move) => `Task ${move.task}: from ${label(move.from_station)} to ${label(move.to_station)}`;
  const aim = refinements.find(({ goal }) => goal === "moves");
  const standing = aim && (aim.status === "optimal" ? "the fewest possible" : "the fewest found in time");
  const summary = [`${counted(moves.length, "move")} from today’s balance`, standing].filter(Boolean).join(", ");
  return moves.length > 0 && fold(summary, bullets(moves.map(entry)));
}

function modelWarning({ stations, question }) {
  const count = stations.filter(({ overloads }) => Object.keys(overloads ?? {}).length).length;
  const warning = `The average of the models fits, but some model runs over at ${counted(count, "station")}.`;
  const remedy = isShared(question) ? "" : ", or tick “Every model must fit”";
  return count > 0 && el("span.hint", `${warning} See the Models chart${remedy}.`);
}
