// The frontier: how much slip each number of stations allows, when the times are only estimates.
import { call } from "./api.js";
import { chart, el, fill, guarded, rememberHere, table } from "./dom.js";
import { editor } from "./editor.js";
import { counted, percent, shown } from "./numbers.js";
import { verdictCard } from "./verdict.js";

const LEVELS =
  "The level α says how far every task may slip towards its longest time before a station overruns the takt. " +
  "At 0 all must go well; at 1 even the longest times fit. It is not a probability.";

export async function showFuzzy(pane, job, request, summary, signal) {
  const { frontier, alternatives } = job.result;
  const [fewest, safest] = [frontier[0], frontier.at(-1)];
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
  const openPoint = (point) =>
    open(nameOf(point), `${nameOf(point)}, at α = ${shown(point.alpha)}`, point.balance, point.alpha_exact);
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
    shown(point.alpha),
    point.alpha === 1
      ? "Even the longest times fit"
      : point.status === "optimal"
        ? "Proved the highest there is"
        : `None is higher than ${shown(point.upper_bound)}`,
    opener(`Show ${counted(point.stations, "station")}`, () => openPoint(point)),
  ]);
  const ranks = alternatives.map((score, index) => [
    index + 1,
    percent(score.efficiency),
    shown(score.mean_alpha),
    shown(score.worst_alpha),
    opener(`Show alternative ${index + 1}`, () => openAlternative(score, index)),
  ]);
  const svg = await (await call(`jobs/${job.id}/charts/frontier`, { signal })).text();
  const reach = (point) =>
    `${counted(point.stations, "station")} for ${point.alpha === 1 ? "the longest times" : `α = ${shown(point.alpha)}`}`;
  const allProved = job.result.status === "optimal" && frontier.every(({ status }) => status === "optimal");
  const card = verdictCard(job, {
    ...summary,
    title: [...new Set([fewest, safest])].map(reach).join(", "),
    claim: `It is proved that even if all goes well, no line with fewer than ${counted(job.result.lower_bound, "station")} keeps this takt and your rules.`,
    status: allProved ? "optimal" : "feasible",
  });
  const last = alternatives.findIndex((_, index) => history.state?.point === `alternative ${index + 1}`);
  if (last >= 0) await openAlternative(alternatives[last], last);
  else await openPoint(frontier.find((point) => nameOf(point) === history.state?.point) ?? fewest);
  const total = `${job.result.count_capped ? "at least " : ""}${counted(job.result.alternative_count, "way")}`;
  const standing = job.result.ranking.proved === alternatives.length ? "proved to be the best" : "the best found";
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
        el("p.hint", `Of ${total} to do it, these are ${standing}.`),
        table(["Rank", "Efficiency", "Average α", "Weakest station’s α", "Balance"], ranks),
      ),
  );
}
