// The page's start: what its fixed controls do, and what happens when the window is left or entered.
import { desk, setPins } from "./desk.js";
import { $, guarded, once, showAlert } from "./dom.js";
import { wireGoal } from "./goal.js";
import { wireJobs } from "./jobs.js";
import { Kept, behind } from "./keeping.js";
import { noteChanges, onDelete, openBlank, openFile, openTab, route } from "./navigation.js";
import { judgeToday, solve, takeScenarioTasks } from "./running.js";
import { wireStart } from "./start.js";
import { stepAskedBy } from "./steps.js";
import { OFFERED_COLUMNS } from "./tasks.js";
import { formAsTyped } from "./typing.js";

const DOUBLE_TAP = { ms: 350, pixels: 20 };

$("#goal").onsubmit = guarded((event) => (event.preventDefault(), solve()));
$("#judge").onclick = guarded(judgeToday);
$("#blank").onclick = guarded(openBlank);
$("#revert").onclick = guarded(once(takeScenarioTasks));
$("#pins button").onclick = () => (desk.board?.setPins ?? setPins)(new Map());
$("#copied button").onclick = () => (desk.subject.set({ copyOf: null }), noteChanges());
$("#swap").onclick = () => (desk.subject.takeReplaced(), showAlert(null));
$("#settle").onclick = () => (desk.subject.set({ replaced: null }), noteChanges());
$("#alert button").onclick = () => showAlert(null);
$("#subject-name").oninput = ({ target }) => target.value.trim() && desk.subject.set({ name: target.value.trim() });
$("#subject-name").onblur = ({ target }) => (target.value = desk.subject?.name ?? "");
$("#edit-rules").onclick = () => {
  desk.subject.showColumns(OFFERED_COLUMNS);
  openTab($("#input-tab"));
  $(".tasks .rule input")?.focus();
};
$("#work").addEventListener("input", ({ target }) => {
  if (target.form !== $("#goal") || target.name === "copy_name") return;
  const { subject, shown } = desk;
  subject.set({ form: { fields: formAsTyped(), job: shown?.job.id, asked: shown?.asked } });
  noteChanges();
});

/** A cell that is taken only when it is complete hands in what it has. */
const commit = () => document.activeElement?.dispatchEvent(new Event("commit", { bubbles: true }));

addEventListener("keydown", (event) => {
  const [step, { target }] = [stepAskedBy(event), event];
  const steps = !$("#work").hidden && (!$("#input").hidden ? desk.subject.steps : !$("#answer").hidden && desk.board);
  // A field outside the table undoes its own typing.
  const isTyping = target.matches("input:not([type=checkbox], [type=radio], .tasks *), dialog *");
  if (!step || !steps || isTyping) return;
  event.preventDefault();
  commit();
  steps[step]();
});

// The second click of a double click does nothing, whichever button has come under the pointer by then.
let lastClick = { timeStamp: -Infinity };
function dropSecondClick(event) {
  const { x, y, timeStamp } = lastClick;
  lastClick = event;
  // Some browsers do not count taps.
  const isNear =
    event.timeStamp - timeStamp < DOUBLE_TAP.ms && Math.hypot(event.x - x, event.y - y) < DOUBLE_TAP.pixels;
  const isSecond = event.detail > 1 || (event.detail === 1 && isNear && matchMedia("(pointer: coarse)").matches);
  if (!isSecond || !event.target.closest("button:not(.repeats)")) return;
  event.preventDefault();
  event.stopPropagation();
}
addEventListener("click", dropSecondClick, { capture: true });
// A link to the address that is already open changes nothing by itself.
addEventListener("click", ({ target }) => {
  if (target.closest("a")?.getAttribute("href") !== location.hash || !desk.subject) return;
  if (desk.shown) openTab($("#answer-tab"));
  catchUp();
});

function showSaving() {
  const troubled = [...behind.lines].find(({ trouble }) => trouble);
  $("#saved").textContent = troubled ? "Not saved" : behind.lines.size ? "Saving…" : "Saved";
  $("#unsaved").hidden = !troubled;
  $("#unsaved span").textContent = troubled ? `“${troubled.parts.name ?? "A line"}”: ${troubled.trouble}` : "";
}
behind.addEventListener("change", showSaving);
addEventListener("beforeunload", (event) => {
  commit();
  if (behind.lines.size) event.preventDefault();
});
addEventListener("pagehide", commit);

async function catchUp() {
  await Kept.recover();
  await desk.subject?.sync().catch(() => {});
}
for (const event of ["focus", "online"]) addEventListener(event, catchUp);
addEventListener("storage", (event) => desk.subject?.wasSaved(event) && desk.subject.sync().catch(() => {}));
addEventListener("visibilitychange", () => (document.hidden ? commit() : catchUp()));

addEventListener(
  "hashchange",
  guarded(() => route()),
);
wireJobs(onDelete);
guarded(async () => {
  await Promise.all([wireStart(openFile), wireGoal()]);
  await route();
})();
