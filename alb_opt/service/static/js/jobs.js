// The drawer of earlier jobs.
import { ask, call } from "./api.js";
import { $, el, fill, guarded } from "./dom.js";

const PAGE = 50;
const STATES = { queued: "Waiting", running: "Running", failed: "Failed", cancelled: "Stopped early" };

export function wireJobs(onDelete) {
  const drawer = $("#jobs");
  const list = $("ul", drawer);

  async function showMore() {
    const offset = list.childElementCount;
    const { jobs } = await ask(`jobs?limit=${PAGE}&offset=${offset}`);
    list.append(...jobs.map(entry));
    if (!list.childElementCount) list.append(el("li.hint", "Nothing yet. Whatever you solve is kept here."));
    $("#more-jobs").hidden = jobs.length < PAGE;
  }

  function entry(job) {
    const name = job.name || "Unnamed";
    const when = new Date(job.created).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const remove = guarded(async () => {
      if (!confirm(`Delete this job on ${name}, and its result?`)) return;
      await call(`jobs/${job.id}`, { method: "DELETE" });
      item.remove();
      onDelete(job.id);
    });
    const item = el(
      "li",
      el(
        "a",
        { href: `#job=${job.id}`, onclick: () => drawer.close() },
        el("strong", name),
        el("span", [STATES[job.state], job.headline].filter(Boolean).join(" · ")),
        el("span.hint", when),
      ),
      el("button", { onclick: remove, "aria-label": `Delete ${name}` }, "Delete"),
    );
    return item;
  }

  $("#open-jobs").onclick = guarded(async () => {
    fill(list);
    await showMore();
    drawer.showModal();
  });
  $("#more-jobs").onclick = guarded(showMore);
  drawer.addEventListener("click", (event) => event.target === drawer && event.x < drawer.offsetLeft && drawer.close());
}
