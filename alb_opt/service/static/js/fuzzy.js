// The frontier: how much slip each number of stations allows, when the times are only estimates.
import { call } from "./api.js";
import { chart, el, fill, guarded, rememberHere, table } from "./dom.js";
import { editor } from "./editor.js";
import { counted } from "./numbers.js";
import { verdictCard } from "./verdict.js";

const LEVELS =
  "The level α says how far every task may slip towards its longest time before a station overruns the takt. " +
  "At 0 all must go well; at 1 even the longest times fit. It is not a probability.";

export async function showFuzzy(pane, job, request, words, signal) {
  const { frontier, alternatives } = job.result;
  const [fewest] = frontier;
  const chosen = el("div.editor");

  const { best, rank_by, ...asked } = request;
  let showing = new AbortController();

  /** Each balance keeps its own moves. The frontier's task table and work sheets are those of its first point. */
  async function open(key, title, balance, alpha) {
    showing.abort();
    showing = new AbortController();
    rememberHere({ point: key });
    const view = await editor({
      job,
      request: { ...asked, kind: "balancing", alpha },
      stations: balance,
      key,
      lacking: balance === fewest.balance ? [] : ["csv", "print"],
      firstChart: "ranges",
      onChange: (isOwn) => card.classList.toggle("superseded", isOwn),
      signal: AbortSignal.any([signal, showing.signal]),
    });
    fill(chosen, el("h2", title), view);
  }
  const nameOf = (point) => counted(point.stations, "station");
  const wordsOf = (point) => words.points[frontier.indexOf(point)];
  const openPoint = (point) =>
    open(nameOf(point), `${nameOf(point)}, at α = ${wordsOf(point).level}`, point.balance, point.alpha_exact);
  const openAlternative = (score, index) =>
    open(`alternative ${index + 1}`, `Alternative ${index + 1}`, score.stations, score.worst_alpha_exact);
  const opener = (label, action) =>
    el(
      "button.link",
      {
        "aria-label": label,
        onclick: guarded(() => action().then(() => chosen.scrollIntoView({ behavior: "smooth" }))),
      },
      "Show",
    );

  const points = frontier.map((point) => [
    point.stations,
    wordsOf(point).level,
    wordsOf(point).proved,
    opener(`Show ${counted(point.stations, "station")}`, () => openPoint(point)),
  ]);
  const ranks = alternatives.map((score, index) => [
    index + 1,
    ...words.ranks[index],
    opener(`Show alternative ${index + 1}`, () => openAlternative(score, index)),
  ]);
  const svg = await (await call(`jobs/${job.id}/charts/frontier`, { signal })).text();
  const card = verdictCard(job, words);
  const last = alternatives.findIndex((_, index) => history.state?.point === `alternative ${index + 1}`);
  if (last >= 0) await openAlternative(alternatives[last], last);
  else await openPoint(frontier.find((point) => nameOf(point) === history.state?.point) ?? fewest);
  fill(
    pane,
    card,
    el(
      "section.card",
      el("h2", "What each extra station buys"),
      el("p.hint", LEVELS),
      chart(svg),
      table(["Stations", "Level α", "What is proved", "Balance"], points),
    ),
    chosen,
    ranks.length > 0 &&
      el(
        "section.card",
        el("h2", `Other balances on ${counted(fewest.stations, "station")}`),
        el("p.hint", words.ranking),
        table(["Rank", "Efficiency", "Average α", "Weakest station’s α", "Balance"], ranks),
      ),
  );
}
