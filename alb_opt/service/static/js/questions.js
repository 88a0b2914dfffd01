// What the sheet leaves open, as a short form, and the answers that were given to it.
import { saveFile } from "./api.js";
import { $, el, fold, guarded, sentence } from "./dom.js";
import { counted, shown } from "./numbers.js";

/** `answer` is the one in force, if there is one. `read()` gives what is chosen or typed now. */
function field({ key, text, choices, typed, answer }) {
  // A lone choice only asks for a yes.
  const isLone = choices.length === 1 && !typed;
  const choice = ({ value, label, tasks, total_work }) =>
    el(
      "label.tick.choice",
      el("input", { type: "radio", name: key, value, checked: value === answer || isLone, required: true }),
      el("span", sentence(label)),
      tasks != null &&
        el("span.hint", counted(tasks, "task"), total_work != null && `, total work ${shown(total_work)}`),
    );
  const isTyped = answer != null && !choices.some(({ value }) => value === answer);
  const other = el("input", { type: "radio", name: key, checked: isTyped || !choices.length, hidden: !choices.length });
  const words = el("input", { value: isTyped && answer, oninput: () => (other.checked = true), "aria-label": text });
  const follow = () => (words.required = other.checked);
  follow();
  const node = el(
    "fieldset.question",
    { oninput: follow },
    el("legend", sentence(text)),
    choices.map(choice),
    typed && el("label.tick.choice.typed", other, el("span", choices.length ? "Or type it:" : "It should be:"), words),
  );
  return { node, key, read: () => (typed && other.checked ? words.value.trim() : $(":checked", node)?.value) };
}

function answersForm(questions, { choices }, reread, ...more) {
  const fields = questions.map(field);
  function onsubmit(event) {
    event.preventDefault();
    const given = fields.map(({ key, read }) => [key, read()]).filter(([, answer]) => answer);
    reread({ ...choices, answers: { ...choices.answers, ...Object.fromEntries(given) } });
  }
  return el(
    "form.questions",
    { onsubmit },
    fields.map(({ node }) => node),
    more,
  );
}

export function questionsCard(source, reread) {
  const { questions } = source;
  if (!questions.length) return null;
  const go = el("button.primary", questions.length > 1 ? "Use these answers" : "Use this answer");
  return el(
    "section.card.asking",
    el("h2", `${counted(questions.length, "question")} about your file`),
    el(
      "p.hint",
      "The file does not settle this, and the balance depends on it. ",
      questions.some(({ choices }) => choices.length > 1) && "The likeliest answer comes first. ",
      "If no answer fits, say below what a column means, or mend the file.",
    ),
    answersForm(questions, source, reread, el("div.row", go, savedAnswers(source, reread))),
  );
}

/** A change takes effect at once. */
export function answeredFold(source, reread, isOpen) {
  if (!source.answered.length) return null;
  const form = answersForm(source.answered, source, reread);
  form.onchange = () => form.checkValidity() && form.requestSubmit();
  return Object.assign(fold(`Your answers (${source.answered.length})`, form), { open: isOpen, id: "answered" });
}

/** Saved answers are the reader's mapping, which the command takes too. */
export function savedAnswers({ choices: { precedence } }, reread) {
  const onchange = guarded(async ({ target }) => {
    const [file] = target.files;
    const mapping = await new Response(file).json().catch(() => null);
    target.value = "";
    if (mapping?.constructor !== Object) throw new Error(`${file.name} is not a file of saved answers.`);
    await reread({ precedence, mapping });
  });
  const input = el("input.saved-answers", { type: "file", accept: ".json", hidden: true, onchange });
  return el("span", el("button.link", { type: "button", onclick: () => input.click() }, "Use saved answers"), input);
}

export function savingAnswers({ mapping, choices }, name) {
  const onclick = () => saveFile(new Blob([JSON.stringify(mapping, null, 1)]), `${name}-answers.json`);
  const isAnswered = mapping && (choices.answers || choices.columns || choices.mapping);
  return isAnswered && el("button.link", { onclick, title: "For the next sheet of this kind" }, "Save these answers");
}
