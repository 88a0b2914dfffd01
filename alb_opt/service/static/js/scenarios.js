// A line's scenarios: each job that was run on it, under a name.
import { ask, call } from "./api.js";
import { comparison } from "./comparison.js";
import { desk, jobOnShow } from "./desk.js";
import { $, el, fill, guarded, once, rememberHere } from "./dom.js";
import { counted, timed } from "./numbers.js";
import { differingOptions } from "./options.js";
import { copyScenario } from "./running.js";
import { hasAnswer } from "./verdict.js";

const PRODUCT_LIMITS = { max_tool_changes: "tool changes", max_handling: "handling", max_joining: "joining" };
const STATES = { queued: "Waiting", running: "Running", failed: "Failed", cancelled: "Stopped early" };

export const scenariosOf = async (lineId, signal) => (await ask(`jobs?line_id=${lineId}&limit=1000`, { signal })).jobs;
export const scenarioName = (job) => job.scenario || "Unnamed scenario";
export const standing = (job) => [STATES[job.state], job.headline].filter(Boolean).join(" · ");
export const when = (time) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** What was asked, in a few words. */
export function defaultName(request) {
  const { kind, stations, cycle_time, demand, available_time, demands, minimize, balance } = request;
  const limits = Object.entries(PRODUCT_LIMITS).filter(([name]) => (request[name] ?? "none") !== "none");
  if (kind === "sequence")
    return [`Least ${minimize ?? "time"}`, ...limits.map(([name, words]) => `${words} up to ${request[name]}`)].join(
      ", ",
    );
  const [mix, pins] = [Object.values(demands ?? {}), Object.keys(request.pins ?? {}).length];
  const number = (value) => (/^[\d.]+\/[\d.]+$/.test(value) ? timed(value) : [value].flat().join(" to "));
  const goal = [
    balance === "today" && "today’s balance",
    available_time && `demand ${demand ?? mix.join(" + ")}`,
    kind === "fuzzy" && "frontier",
    cycle_time && `${kind === "sweep" ? "takts" : "takt"} ${number(cycle_time)}`,
    request.utilization && `utilization ${request.utilization}`,
    stations && (Array.isArray(stations) ? `${stations.join(" to ")} stations` : counted(stations, "station")),
    request.workers && counted(request.workers, "worker"),
    mix.length > 0 && (demand || !available_time) && `mix ${mix.join(" : ")}`,
    pins && counted(pins, "pin"),
  ];
  const words = [...goal, ...differingOptions(request)].filter(Boolean).join(", ") || "scenario";
  return words[0].toUpperCase() + words.slice(1, 180);
}

export function unlike(name, jobs) {
  const taken = new Set(jobs.map(({ scenario }) => scenario));
  const stem = name.replace(/ \(\d+\)$/, "").slice(0, 190);
  let free = name.slice(0, 200);
  for (let number = 2; taken.has(free); number++) free = `${stem} (${number})`;
  return free;
}

/** Above a result: its name, which can be typed over, and what can be done with it. */
export function scenarioBar(job) {
  function oninput({ target }) {
    const [{ subject }, part] = [desk, `job:${job.id}`];
    job.scenario = target.value.trim();
    subject.set({ [part]: { ...subject.parts[part], scenario: job.scenario } });
  }
  const name = el("input", { value: job.scenario, placeholder: "Name this scenario", maxlength: 200, oninput });
  const button = (words, action) => el("button", { onclick: guarded(once(action)) }, words);
  return el(
    "div.row.scenario",
    el("label", el("span.hint", "Scenario"), name),
    button("Copy and change", () => copyScenario(job)),
    hasAnswer(job) && button("Print", () => print("result.html")),
    hasAnswer(job) && job.result.stations && button("Print work sheets", () => print("result.sheets.html")),
  );
}

/** The report is printed from a frame, in which no script runs. */
async function print(file) {
  const srcdoc = await (await call(`jobs/${(await jobOnShow("print")).id}/${file}`)).text();
  const onload = ({ target }) => target.contentWindow.print();
  $("iframe.printing")?.remove();
  document.body.append(
    el("iframe.printing.unseen", { sandbox: "allow-same-origin allow-modals", title: "The report", srcdoc, onload }),
  );
}

export async function deleteJob(job) {
  if (!confirm(`Delete “${job.scenario || job.name || "Unnamed"}”, and its result?`)) return false;
  await call(`jobs/${job.id}`, { method: "DELETE" });
  return true;
}

/** The list, with the two that are ticked side by side under it. At first those are the open one and its neighbour. */
export async function showScenarios(pane, jobs, { openId, onDelete, signal }) {
  const comparable = jobs
    .filter(({ kind, headline }) => ["balancing", "fuzzy"].includes(kind) && headline)
    .map(({ id }) => id);
  const atFirst = [...new Set([openId, ...comparable])].filter((id) => comparable.includes(id)).slice(0, 2);
  let ticked = (history.state?.compared ?? atFirst).filter((id) => comparable.includes(id));
  const [sides, boxes] = [el("div"), new Map()];

  async function compare() {
    for (const [id, box] of boxes) box.checked = ticked.includes(id);
    const wanted = ticked;
    const olderFirst = comparable.filter((id) => wanted.includes(id)).reverse();
    const view = wanted.length === 2 && (await comparison(olderFirst, signal));
    if (wanted === ticked) fill(sides, view);
  }

  function row(job) {
    const onchange = guarded(({ target }) => {
      ticked = target.checked ? [...ticked, job.id].slice(-2) : ticked.filter((id) => id !== job.id);
      rememberHere({ compared: ticked });
      return compare();
    });
    const name = scenarioName(job);
    boxes.set(
      job.id,
      el("input", {
        type: "checkbox",
        disabled: !comparable.includes(job.id),
        "aria-label": `Compare ${name}`,
        onchange,
      }),
    );
    const remove = guarded(async () => (await deleteJob(job)) && onDelete(job.id));
    const cells = [
      el("label.tick", boxes.get(job.id)),
      el("a", { href: `#job=${job.id}` }, name),
      standing(job),
      el("span.hint", when(job.created)),
      el("button.link", { onclick: remove, "aria-label": `Delete ${name}` }, "Delete"),
    ];
    return el(
      "tr",
      cells.map((cell) => el("td", cell)),
    );
  }

  const help =
    jobs.length > 1
      ? "Tick two to compare them."
      : "Change the demand or a rule and balance again, to have a second one to compare.";
  const list = el("div.scrolls", el("table.scenarios", el("tbody", jobs.map(row))));
  fill(pane, el("section.card", el("div.row", el("h2", "Scenarios of this line"), el("p.hint", help)), list), sides);
  await compare();
}
