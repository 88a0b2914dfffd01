// A job while it runs: the best answer and the proved limit close in, until it ends or is stopped.
import { Unreachable, ask, call, events } from "./api.js";
import { hasCrews } from "./arranging.js";
import { bullets, chart, el, fill, guarded } from "./dom.js";
import { counted } from "./numbers.js";
import { figures } from "./verdict.js";

const REDRAW_MS = 400;
const RECONNECT_MS = 1500;

/** Resolves to the job once it has ended. It carries on across a restart of the service. */
export async function watch(pane, id, request, signal) {
  const view = progressView(id, request, signal);
  // Most small jobs end before anyone could read this.
  const reveal = setTimeout(() => signal.aborted || fill(pane, view.card), 150);
  const ticker = setInterval(view.tick, REDRAW_MS);
  try {
    for (;;) {
      try {
        for await (const [name, data] of events(`jobs/${id}/events`, signal)) {
          if (name === "progress") view.onProgress(data);
          else if (data.finished) return data;
          else view.onState(data);
        }
      } catch (error) {
        if (!(error instanceof Unreachable)) throw error;
      }
      view.onLost();
      await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
    }
  } finally {
    clearTimeout(reveal);
    clearInterval(ticker);
  }
}

function progressView(id, request, signal) {
  const title = el("h2", "Waiting for its turn…");
  const message = el("p.notice", { role: "status", hidden: true });
  const clock = el("progress", { max: request.time_limit, value: 0, "aria-label": "Time used" });
  const [numbers, plot] = [el("div"), el("div")];
  const stop = el("button", "Stop and keep the best");
  const card = el("section.card.verdict.watching", el("div.row", title, stop), clock, message, numbers, plot);
  let zero = null;
  let [stale, drawing, isQueued] = [false, false, false];

  stop.onclick = guarded(async () => {
    await call(`jobs/${id}/cancel`, { method: "POST" });
    stop.disabled = true;
    stop.textContent = "Stopping…";
  });

  function say(text) {
    message.hidden = !text;
    message.textContent = text && text[0].toUpperCase() + text.slice(1);
  }

  return {
    card,
    onState({ state, started }) {
      say("");
      title.textContent = state === "queued" ? "Waiting for its turn…" : "Searching…";
      zero = state === "queued" ? null : Math.min(Date.now(), Date.parse(started));
      isQueued = state === "queued";
      fill(numbers);
    },
    onProgress({ shown = {}, gap, seconds, source, message: text }) {
      say(text);
      // The time limit stands still while the search is compiled.
      zero = text ? null : Math.min(zero ?? Infinity, Date.now() - 1000 * seconds);
      if (request.kind === "sweep") return fill(numbers, el("p", text ? "" : source));
      title.textContent = gap === 0 ? `Proved best in ${quantity(request)}. ${stillToDo(request)}` : "Searching…";
      const unit = (request.stations ?? request.workers) && request.line.time_unit;
      const [best, bound] = [shown.objective, shown.lower_bound].map((text) =>
        [text ?? "–", text && unit].filter(Boolean).join(" "),
      );
      fill(
        numbers,
        figures([
          [`Best so far (${quantity(request)})`, best],
          ["Proved: nothing below", bound],
          ["Still in doubt", shown.gap ?? "–"],
        ]),
      );
      stale = true;
    },
    onLost: () => say("The connection was lost. The job is safe, and this page keeps trying."),
    async tick() {
      if (zero) clock.value = (Date.now() - zero) / 1000;
      if (isQueued && !drawing) {
        drawing = true;
        const hold = await whatHoldsUp(id, signal).catch(() => null);
        if (isQueued && hold && hold.textContent !== numbers.textContent) fill(numbers, hold);
        drawing = false;
      }
      if (!stale || drawing) return;
      [stale, drawing] = [false, true];
      // A chart that does not come is no loss: the numbers are there, and the next news tries again.
      const svg = await call(`jobs/${id}/charts/convergence`, { signal }).then(
        (answer) => answer.text(),
        () => null,
      );
      if (svg) fill(plot, chart(svg));
      drawing = false;
    },
  };
}

async function whatHoldsUp(id, signal) {
  const inState = async (state) => (await ask(`jobs?state=${state}&limit=1000`, { signal })).jobs;
  const [running, queued] = await Promise.all(["running", "queued"].map(inState));
  const ahead = queued.length - 1 - queued.findIndex((job) => job.id === id);
  const link = (job) =>
    el("a", { href: `#job=${job.id}` }, [job.name || "Unnamed", job.scenario].filter(Boolean).join(" - "));
  const more = ahead > 0 ? `, and ${counted(ahead, "waiting job")} must go first` : "";
  return el("div", el("p", `The service is busy with these${more}. Open one to stop it.`), bullets(running.map(link)));
}

function stillToDo(request) {
  if (request.kind === "fuzzy") return "Now tracing the frontier…";
  const aims = [
    hasCrews(request) && (request.minimize === "stations" ? "saving workers" : "saving stations"),
    request.fewest_moves && "moving fewer tasks",
    request.smooth && "evening out the work",
  ];
  return `Now ${aims.filter(Boolean).join(", then ") || "checking the answer"}…`;
}

function quantity(request) {
  const { kind, minimize, stations, workers } = request;
  if (kind === "sequence") return `total ${minimize ?? "time"}`;
  if (stations == null && workers == null) return hasCrews(request) ? (minimize ?? "workers") : "stations";
  return Array.isArray(stations) || String(stations).includes("..") ? "stations × cycle time" : "cycle time";
}
