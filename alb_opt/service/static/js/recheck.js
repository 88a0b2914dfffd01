// How to re-check a result without trusting the service.
import { call, saveFile } from "./api.js";
import { isStraight } from "./arranging.js";
import { desk, jobOnShow } from "./desk.js";
import { el, guarded, once } from "./dom.js";
import { run } from "./running.js";

const link = (text, action) => el("button.link", { type: "button", onclick: guarded(once(action)) }, text);

/** Under the name that the command uses, and not the service's own. */
const download = async (path, filename) => saveFile(await (await call(path)).blob(), filename);

export function howToRecheck(job) {
  const result = link("the result", async () =>
    download(`jobs/${(await jobOnShow("json")).id}/result.json`, "result.json"),
  );
  return el(
    "p.hint.recheck",
    ["Download ", result, " and run ", el("code", "alb-opt verify result.json"), ". It needs no other file. "],
    el("span.of-the-search", ofTheSearch(job)),
  );
}

/** Where the result does not hold its whole proof. */
function ofTheSearch(job) {
  const { proof, question, status } = job.result;
  if (proof?.replayable) {
    const file = link("its proof", () => download(`jobs/${job.id}/proof`, "result.proof"));
    return ["To replay the search from a file, download ", file, " and add ", el("code", "--proof result.proof"), "."];
  }
  if (!proof || proof.kind === "certificate" || proof.search || status === "unknown") return null;
  const canWrite = proof.replayable === undefined && job.kind === "balancing" && isStraight(question);
  if (!canWrite) return "It will say what rests on the solver’s word.";
  return ["Not to take the search’s word, ", link("solve again with a proof file", () => solveWithProof(job)), "."];
}

function solveWithProof({ scenario, result: { stations } }) {
  const { request } = desk.shown;
  return run(() => ({
    body: { ...request, initial: undefined, method: "auto", proof: true },
    name: scenario ? `${scenario}, with proof` : "With proof",
    start: stations.length > 0 && !request.balance ? stations.map((station) => station.tasks) : undefined,
  }));
}
