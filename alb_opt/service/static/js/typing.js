// What stands in the form, valid or not, so that it can be saved with the line and put there again.
import { $ } from "./dom.js";

const form = $("#goal");
const inputs = () => [...form.elements].filter((field) => field.matches("input, select:not([name=time_unit])"));
const isTicked = (field) => ["checkbox", "radio"].includes(field.type);

/** The declared options have no names, so they go by their labels. */
function keyOf(field) {
  if (field.name) return field.type === "radio" ? `${field.name}=${field.value}` : field.name;
  const words = [...field.closest("label").childNodes].filter((node) => node.nodeType === Node.TEXT_NODE);
  return [field.closest(".per-name")?.firstChild, ...words].map((node) => node?.textContent).join("/");
}

export const formAsTyped = (selector = "*") =>
  inputs()
    .filter((field) => field.matches(selector))
    .map((field) => [keyOf(field), isTicked(field) ? field.checked : field.value]);

export function typeAgain(entries) {
  const values = new Map(entries);
  for (const field of inputs().filter((field) => values.has(keyOf(field)))) {
    const [property, value] = [isTicked(field) ? "checked" : "value", values.get(keyOf(field))];
    if (field[property] !== value && field.closest("details")) field.closest("details").open = true;
    field[property] = value;
  }
}
