// The form's fields for the declared options. Each shows only where it applies.
import { OPTIONS } from "../../declared.js";
import { $, $$, el, fill, sentence } from "./dom.js";
import { LAYOUTS, layoutMenu } from "./layouts.js";
import { typed } from "./numbers.js";
import { hasColumn, namesIn } from "./tasks.js";

// What makes a first answer one that a plant would use. The first that suits the line is switched on.
const SUGGESTED = ["fewest_moves", "smooth"];

const more = $("#more-options");
const controls = OPTIONS.filter(({ label }) => label).map((option) =>
  option.per_name ? fieldPerName(option) : singleField(option),
);
for (const { option, node } of controls) placeOf(option).append(node);
const named = (name) => controls.find(({ option }) => option.name === name);
const isGiven = ({ option, read }) => (read() ?? option.default) !== option.default;
const suitsLine = ({ applies_with }, line) => !applies_with || hasColumn(line, applies_with);
const layouts = layoutMenu(named);
let suggested = null;

export const { hasCrews, isStraight } = layouts;

/** Beside what else the page says of its column, or else among the rules. */
function placeOf({ folded, applies_with }) {
  if (folded) return $("fieldset", more);
  return $(`[data-options="${applies_with}"]`) ?? $('[data-options=""]');
}

function inputFor({ kind, choices, default: usual, least, most, placeholder }) {
  if (kind === "switch") return el("input", { type: "checkbox" });
  if (kind === "whole") return el("input", { type: "number", min: least, max: most, placeholder });
  if (kind !== "choice") return el("input", { inputmode: "decimal", placeholder });
  const choice = (value) => el("option", { value, selected: value === usual }, value || placeholder);
  return el("select", (usual === null ? ["", ...choices] : choices).map(choice));
}

/** What an input holds, or undefined if it is empty. */
function valueOf(input, { kind }) {
  if (kind === "switch") return input.checked || undefined;
  if (!input.value.trim()) return undefined;
  if (kind === "whole" || kind === "float") return Number(typed(input.value));
  return kind === "choice" ? input.value : typed(input.value);
}

function singleField(option) {
  const input = inputFor(option);
  const isSwitch = option.kind === "switch";
  const label = isSwitch ? el("label.tick", input, option.label) : el("label.field", option.label, input);
  return {
    option,
    node: el("fieldset", label, isSwitch && el("p.hint.why")),
    read: () => valueOf(input, option),
    write(value) {
      if (isSwitch) input.checked = Boolean(value);
      else input.value = value ?? option.default ?? "";
    },
  };
}

/** One field for each name that the line has in the option's column. */
function fieldPerName(option) {
  const list = el("div.pair");
  let fields = new Map();
  return {
    option,
    node: el("fieldset.per-name", el("legend", option.label), list),
    follow(line) {
      const names = namesIn(line, option.applies_with);
      // Drawing them again would take the cursor from whoever is typing.
      if (JSON.stringify(names) === JSON.stringify([...fields.keys()])) return;
      fields = new Map(names.map((name) => [name, fields.get(name) ?? singleField({ ...option, label: name })]));
      fill(
        list,
        [...fields.values()].map(({ node }) => node),
      );
    },
    read() {
      const given = [...fields].map(([name, field]) => [name, field.read()]).filter(([, value]) => value !== undefined);
      return given.length ? Object.fromEntries(given) : undefined;
    },
    write(values) {
      const given = new Map(Object.entries(values ?? {}));
      for (const [name, field] of fields) field.write(given.get(name));
    },
  };
}

/** Shows the options that `command` takes and that suit the line, if there is one. */
export function showOptions(line, command, hasTakt) {
  for (const { option, node, follow } of controls) {
    const suits = line && suitsLine(option, line) && !option.excluded_by.map(named).some(isGiven);
    node.hidden = node.disabled = !suits || !option.commands.includes(command);
    if (suits) follow?.(line);
  }
  layouts.follow(hasTakt);
  for (const place of [more, ...$$("[data-options]")])
    place.hidden = !controls.some(({ node }) => !node.hidden && place.contains(node));
}

/** Fills the fields from an earlier request for the line. */
export function restoreOptions(line, request) {
  for (const { option, follow, write } of controls) {
    follow?.(line);
    write(request[option.name]);
  }
  more.open = controls.some((control) => control.option.folded && isGiven(control));
  suggested = request.kind || SUGGESTED.some((name) => request[name]) ? null : [];
}

/** Follows the line's columns as they change, until the user makes a choice of their own. */
export function suggestOptions(line) {
  const switches = SUGGESTED.map(named);
  if (!suggested || switches.some((control) => isGiven(control) !== suggested.includes(control))) return;
  suggested = [switches.find(({ option }) => suitsLine(option, line))];
  for (const control of switches) control.write(suggested.includes(control));
}

/** As if the user had set it. */
export function setOption(name, value) {
  const { node, option, write } = named(name);
  write(value);
  more.open ||= option.folded;
  $("input, select", node).dispatchEvent(new Event("input", { bubbles: true }));
}

/** The options that show, differ from their defaults, and are taken by `command`. */
export function givenOptions(command) {
  const taken = controls.filter(({ option, node }) => !node.hidden && option.commands.includes(command));
  return Object.fromEntries(taken.filter(isGiven).map(({ option, read }) => [option.name, read()]));
}

/** In a few words, the options of a request that a first answer would not have had. */
export function differingOptions(request) {
  const given = controls.filter(
    ({ option: { name, default: usual } }) =>
      !SUGGESTED.includes(name) && (request[name] ?? usual) !== usual && request[name] !== false,
  );
  return given.map(({ option: { name, kind, per_name } }) => {
    if (name === "layout") return LAYOUTS[request.layout].split(":")[0];
    return name.replaceAll("_", " ") + (kind === "switch" || per_name ? "" : ` ${request[name]}`);
  });
}

/** `reasons` says, by the name of a switch or a shape, why the service would not take the job with it. */
export function barOptions(reasons) {
  for (const { option, node } of controls.filter(({ option }) => option.kind === "switch")) {
    const [input, reason] = [$("input", node), reasons[option.name]];
    input.disabled = Boolean(reason) && !input.checked;
    $(".hint", node).textContent = input.disabled ? sentence(reason) : "";
  }
  layouts.bar(reasons);
}
