// How many people at which takt: the staircase, in which each step opens its balance.
import { call, download } from "./api.js";
import { $$, chart, chartWidth, el, fill, guarded, table } from "./dom.js";
import { run } from "./running.js";
import { verdictCard } from "./verdict.js";

const STEP_FILES = { xlsx: "Workbook", html: "Report" };

export async function showSweep(pane, job, request, words, signal) {
  const steps = job.result.steps.map((step, index) => ({ ...step, words: words.steps[index] }));
  const svgOf = async (path) => chart(await (await call(`jobs/${job.id}/charts/${path}`, { signal })).text());
  const nameOf = (step) => step.words.name;
  const [stairs, opened] = [await svgOf("staircase"), el("section.card.opened-step", { hidden: true })];
  let wanted = null;

  async function open(number) {
    wanted = number;
    const stations = await svgOf(`stations?step=${number}&width=${chartWidth()}`);
    if (wanted !== number) return;
    const step = steps[number - 1];
    for (const mark of $$("[data-step]", stairs)) mark.classList.toggle("chosen", mark.dataset.step === `${number}`);
    const file = ([format, words]) => {
      const onclick = guarded(() => download(`jobs/${job.id}/result.${format}?step=${number}`));
      return el("button", { onclick, "aria-label": `${words} of ${nameOf(step)}` }, words);
    };
    const edit = el("button", { onclick: guarded(() => keep(step)) }, "Keep as a scenario, and edit");
    const actions = el("div.downloads", Object.entries(STEP_FILES).map(file), edit);
    fill(opened, el("div.row", el("h2", nameOf(step)), actions), stations).hidden = false;
    opened.scrollIntoView({ behavior: "smooth", block: "nearest" });
  }

  function keep(step) {
    const { head_count, ...question } = step.result.question;
    const balance = step.result.stations;
    const { line, notes, mapping, pins, time_limit } = request;
    const body = {
      ...question,
      kind: "balancing",
      line,
      notes,
      mapping,
      pins,
      time_limit,
      balance,
      bound_from: job.id,
    };
    return run(() => ({ body, name: nameOf(step) }));
  }

  stairs.classList.add("staircase");
  stairs.onclick = guarded(({ target }) => {
    const mark = target.closest("[data-step]");
    return mark && open(Number(mark.dataset.step));
  });
  const hasCrews = steps.some(({ stations, workers }) => stations !== workers);
  const rows = steps.map((step, index) => [
    step.stations,
    ...(hasCrews ? [step.workers] : []),
    step.words.takt,
    step.words.efficiency,
    step.words.proved,
    el("button.link", { "aria-label": `Show ${nameOf(step)}`, onclick: guarded(() => open(index + 1)) }, "Show"),
  ]);
  const headings = ["Stations", ...(hasCrews ? ["Workers"] : []), "Shortest takt", "Efficiency", "What is proved"];
  fill(
    pane,
    verdictCard(job, words),
    el(
      "section.card",
      el("h2", "How many people at which takt"),
      el(
        "p.hint",
        `Each dot is the shortest takt that its ${job.result.counted} can keep. Click a step to see its balance.`,
      ),
      stairs,
    ),
    opened,
    el("section.card", table([...headings, "Balance"], rows)),
  );
}
