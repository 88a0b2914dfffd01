// A product, and the order in which to put it together.
import { call } from "./api.js";
import { bullets, chart, el, fill, guarded, sentence, table } from "./dom.js";
import { openFile } from "./navigation.js";
import { counted, shown } from "./numbers.js";
import { figures, verdictCard } from "./verdict.js";

const MOST_ROWS = 100;

const piece = (parts) => (Array.isArray(parts) && parts.length > 1 ? `(${parts.join(", ")})` : String(parts));
const joins = (inputs = []) => inputs.map(piece).join(" + ");
const number = (value) => (value == null ? "" : shown(value));

export function productCard({ product, parts }) {
  const entries = product.operations ?? product.liaisons ?? [];
  const rows = entries
    .slice(0, MOST_ROWS)
    .map((entry) => [entry.name ?? entry.id, joins(entry.inputs ?? entry.parts), entry.tool, number(entry.time)]);
  return el(
    "section.card",
    el("h2", "Ways to join the parts"),
    el(
      "p.hint",
      `This is a product with ${counted(entries.length, "possible step")}. You get the steps to use, in order.`,
    ),
    bullets(parts.tasks.notes.map(sentence)),
    table(["Step", "Joins", "Tool", "Time"], rows),
    entries.length > MOST_ROWS && el("p.hint", `The first ${MOST_ROWS} are shown.`),
  );
}

export async function showSequence(pane, job, request, words, signal) {
  const { steps, totals, minimize, plan_count } = job.result;
  const svg = await (await call(`jobs/${job.id}/charts/tree`, { signal })).text();
  const rows = steps.map((step, index) => [
    index + 1,
    step.name || step.operation,
    joins(step.inputs),
    [step.tool, step.tool_change && el("span.hint", " (change)")],
    number(step[minimize]),
  ]);
  const balance = guarded(async () => {
    const tasks = await (await call(`jobs/${job.id}/result.csv`)).blob();
    await openFile(new File([tasks], `${job.name || "Plan"}.csv`));
  });
  fill(
    pane,
    verdictCard(
      job,
      words,
      figures([
        ["Tool changes", number(totals.tool_changes)],
        ["Handling difficulty", number(totals.handling)],
        ["Joining difficulty", number(totals.joining)],
        ["Plans to choose from", shown(plan_count)],
      ]),
    ),
    el("section.card", el("h2", "How the parts come together"), chart(svg)),
    el(
      "section.card",
      el(
        "div.row",
        el("h2", "The steps in order"),
        totals.time != null && el("button", { onclick: balance }, "Balance these steps on a line"),
      ),
      table(["", "Step", "Joins", "Tool", minimize === "cost" ? "Cost" : "Time"], rows),
    ),
  );
}
