// A job that has ended, shown in the way that suits its kind. The service puts the result into words.
import { ask } from "./api.js";
import { showBalance } from "./balance.js";
import { el, fill, sentence } from "./dom.js";
import { showFuzzy } from "./fuzzy.js";
import { showSequence } from "./sequence.js";
import { showSweep } from "./sweep.js";
import { hasAnswer, headCard, verdictCard } from "./verdict.js";

const VIEWS = { balancing: showBalance, sweep: showSweep, fuzzy: showFuzzy, sequence: showSequence };

export async function showAnswer(pane, job, request, signal) {
  if (!job.result) {
    const [badge, title] =
      job.state === "failed"
        ? ["Failed", "This job could not be finished"]
        : ["Stopped", "Stopped before it had an answer"];
    return fill(pane, headCard("bad", badge, title, null, job.error && el("p", sentence(job.error))));
  }
  const words = await ask(`jobs/${job.id}/summary`, { signal });
  if (hasAnswer(job)) await VIEWS[job.kind](pane, job, request, words, signal);
  else fill(pane, verdictCard(job, words));
}
