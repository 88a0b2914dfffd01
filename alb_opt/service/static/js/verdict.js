// The card that heads a result: what is proved, its files, and its notes.
import { download } from "./api.js";
import { jobOnShow } from "./desk.js";
import { $, bullets, el, fold, guarded, once, sentence } from "./dom.js";
import { counted } from "./numbers.js";
import { setOption } from "./options.js";
import { howToRecheck } from "./recheck.js";

export const BADGES = {
  optimal: ["good", "Proved best"],
  feasible: ["open", "Valid, and maybe not the best"],
  infeasible: ["bad", "Proved impossible"],
  invalid: ["bad", "Not valid"],
  unknown: ["bad", "Nothing found yet"],
};
const DOWNLOADS = { xlsx: "Workbook", html: "Report", csv: "CSV", svg: "Chart", json: "JSON" };

export const hasAnswer = ({ result }) => result?.objective != null || result?.steps?.length > 0;

export const figures = (entries) =>
  el(
    "dl.figures",
    entries.map(([name, value]) => el("div", el("dt", name), el("dd", value))),
  );

export function headCard(tone, badge, title, actions, ...content) {
  return el(`section.card.verdict.${tone}`, el("div.row", el("h2", el("span.badge", badge), title), actions), content);
}

/** `words` is the service's summary. Its `folded` stands beside the notes, in the card's last row. */
export function verdictCard(job, words, ...content) {
  const { result } = job;
  const { title, claim, work, pins, savings, warnings, notes, ways, folded, status = result.status } = words;
  const [tone, badge] = BADGES[status];
  const formats = Object.keys(DOWNLOADS).filter((format) => format !== "xlsx" || job.kind !== "sequence");
  const take = (format) => once(async () => download(`jobs/${(await jobOnShow(format)).id}/result.${format}`));
  const button = (format) => el("button", { onclick: guarded(take(format)) }, DOWNLOADS[format]);
  return headCard(
    tone,
    [job.state === "cancelled" && status !== "optimal" && "Stopped early", badge, pins && "with pins"]
      .filter(Boolean)
      .join(" · "),
    title,
    hasAnswer(job) &&
      el("fieldset.downloads", { "aria-label": "Download" }, el("span.hint", "Download"), formats.map(button)),
    el("p", claim, pins && [" ", el("strong", sentence(pins))], work && el("span.hint", ` ${work}`)),
    savings.map((note) => el("p.saving", note)),
    warnings.length > 0 &&
      el("div.notice.warning", el("strong", "Check before you rely on this"), bullets(warnings.map(sentence))),
    bullets(result.conflict?.map(sentence) ?? []),
    ways && waysRound(ways),
    content,
    el(
      "div.folds",
      folded,
      notes.length > 0 && fold(counted(notes.length, "note"), bullets(notes.map(sentence))),
      result.status !== "invalid" && fold("Re-check this", howToRecheck(job)),
    ),
  );
}

function waysRound(ways) {
  const way = ({ label, option, value }) =>
    el("button", { onclick: () => (setOption(option, value), $("#goal").requestSubmit()) }, label);
  const ending = ways.length ? ", or put more people on it:" : ".";
  const advice = el("p", `A task is longer than the takt. Split it in the table${ending}`);
  return el("div.notice.ways-round", advice, ways.map(way));
}
