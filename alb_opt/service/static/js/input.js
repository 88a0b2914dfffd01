// The tab "Your data": what the file leaves open, how it was read, and the task table.
import { columnsCard } from "./columns.js";
import { $, el, fill, guarded } from "./dom.js";
import { openFile } from "./navigation.js";
import { counted } from "./numbers.js";
import { reread } from "./opening.js";
import { questionsCard } from "./questions.js";
import { productCard } from "./sequence.js";
import { tasksCard } from "./table.js";
import { columnName } from "./tasks.js";

let showing = new AbortController();

export function showInput(subject) {
  showing.abort();
  showing = new AbortController();
  const { signal } = showing;
  const { source, line, product } = subject;
  // What was read with the table stays the same object until the file is read again.
  const isRedone = () => subject.source !== source && JSON.stringify(subject.source) !== JSON.stringify(source);
  subject.addEventListener("edit", () => isRedone() && showInput(subject), { signal });
  if (product) return fill($("#input"), productCard(subject));

  const choose = guarded(async (choices) => {
    $("#input").inert = true;
    try {
      // Another sheet is another line, and the one that was edited stays saved.
      const isOtherSheet = choices.sheet && choices.sheet !== source.choices.sheet && source.read;
      await (isOtherSheet ? openFile(subject.parts.file, {}, choices) : reread(subject, choices));
    } catch (error) {
      showInput(subject);
      throw error;
    } finally {
      $("#input").inert = false;
    }
  });
  const cards = [source && columnsCard(subject, choose, signal), line && tasksCard(subject, signal)];
  if (subject.faults.length) cards.reverse();
  fill($("#input"), parkedNotice(source?.parked ?? []), source && questionsCard(source, choose), cards);
}

function parkedNotice(parked) {
  const columns = [...new Set(parked.map(([, column]) => `“${columnName(column)}”`))].join(", ");
  const text = `${counted(parked.length, "edit")} in ${columns} cannot apply to the file as it is now read. Nothing is lost: change the meaning back, or undo.`;
  return parked.length > 0 && el("p.notice.warning", text);
}
