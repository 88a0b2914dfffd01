// The first screen: a file, pasted cells or an example. Each ends as a File for `onFile`.
import { ask, call, download } from "./api.js";
import { $, el, fill, guarded } from "./dom.js";

export async function wireStart(onFile) {
  const open = guarded(onFile);
  $("#file").onchange = ({ target }) => {
    if (target.files.length) open(target.files[0]);
    target.value = "";
  };
  $("#paste").onsubmit = (event) => {
    event.preventDefault();
    open(new File([$("#cells").value], "Pasted cells.txt"));
  };
  $("#template").onclick = guarded(() => download("template.xlsx", "line-template.xlsx"));
  wireDropping(open);

  const { examples } = await ask("examples");
  const pick = guarded(async ({ name, title, cycle_time, options }) => {
    const content = await (await call(`examples/${name}`)).blob();
    await onFile(new File([content], name.replace(/^[^.]*/, title)), { ...options, cycle_time });
  });
  const card = (example) =>
    el("button", { onclick: () => pick(example) }, example.title, el("span.hint", example.description));
  fill($("#examples"), examples.map(card));
}

/** A file may be dropped anywhere: a near miss would otherwise make the browser leave the page. */
function wireDropping(open) {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  const highlight = (on) => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener("dragleave", () => highlight(false));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    highlight(false);
    open(event.dataTransfer.files[0]);
  });
}
