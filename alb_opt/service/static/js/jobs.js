// The drawer of saved lines, each with its scenarios, and of the jobs that are under no line.
import { ask, call } from "./api.js";
import { $, el, fill, guarded, once } from "./dom.js";
import { behind } from "./keeping.js";
import { counted } from "./numbers.js";
import { deleteJob, scenarioName, scenariosOf, standing, when } from "./scenarios.js";

const PAGE = 50;

/** `onDelete` is given the id of the line or the job. */
export function wireJobs(onDelete) {
  const drawer = $("#jobs");
  const unfolded = new Map();
  const link = (href, title, ...details) =>
    el(
      "a",
      { href, onclick: () => drawer.close() },
      el("strong", title),
      details.map((text) => el("span.hint", text)),
    );

  function entry(name, anchor, remove, ...more) {
    const onclick = guarded(async () => {
      const id = await remove();
      if (!id) return;
      await onDelete(id);
      await list();
    });
    return el("li", el("div", anchor, el("button", { onclick, "aria-label": `Delete ${name}` }, "Delete")), more);
  }

  function jobEntry(job) {
    const name = job.line_id ? scenarioName(job) : [job.name || "Unnamed", job.scenario].filter(Boolean).join(" - ");
    const anchor = link(`#job=${job.id}`, name, standing(job), when(job.created));
    return entry(name, anchor, async () => (await deleteJob(job)) && job.id);
  }

  function lineEntry({ id, name, about, changed, scenarios }, index) {
    async function remove() {
      if (!confirm(`Delete the line “${name}” and its ${counted(scenarios, "scenario")}?`)) return null;
      await call(`lines/${id}`, { method: "DELETE" });
      return id;
    }
    const jobs = el("ul");
    const ontoggle = guarded(async ({ target }) => {
      unfolded.set(id, target.open);
      if (target.open) fill(jobs, (await scenariosOf(id)).map(jobEntry));
    });
    const open = unfolded.get(id) ?? index === 0;
    const folder =
      scenarios > 0 && el("details", { open, ontoggle }, el("summary", counted(scenarios, "scenario")), jobs);
    return entry(name, link(`#line=${id}`, name || "Unnamed", about, when(changed)), remove, folder);
  }

  /** Resolves to how many there are on the first page. */
  async function listing(section, path, key, view) {
    const [items, more] = [el("ul"), $(":scope > button", section)];
    async function showMore() {
      const entries = (await ask(`${path}limit=${PAGE}&offset=${items.childElementCount}`))[key];
      items.append(...entries.map(view));
      more.hidden = entries.length < PAGE;
    }
    more.onclick = guarded(once(showMore));
    await showMore();
    $("ul", section).replaceWith(items);
    section.hidden = !items.childElementCount;
    return items.childElementCount;
  }

  async function list() {
    const counts = await Promise.all([
      listing($("#saved-lines"), "lines?", "lines", lineEntry),
      listing($("#other-jobs"), "jobs?line_id=&", "jobs", jobEntry),
    ]);
    $("#nothing-saved").hidden = counts.some(Boolean);
  }
  $("#open-jobs").onclick = guarded(async () => {
    await Promise.allSettled([...behind.lines].map((line) => line.sync()));
    unfolded.clear();
    await list();
    drawer.showModal();
  });
  drawer.addEventListener("click", (event) => event.target === drawer && event.x < drawer.offsetLeft && drawer.close());
}
