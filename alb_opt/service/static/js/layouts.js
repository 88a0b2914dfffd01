// One menu for the shape of the line. The shapes exclude one another, although the service takes three options for them.
import { $, el } from "./dom.js";

export const LAYOUTS = { straight: "Straight", u: "U-shaped", "two-sided": "Two-sided: left and right" };
const CREWS = { workers_per_station: "Several workers at a station", parallel: "Parallel stations" };
const USUAL_CREW = 2;

/** `named` gives an option's control. The last two shapes are straight layouts with a number, which shows with them. */
export function layoutMenu(named) {
  const menu = $("select", named("layout").node);
  const chosenCrew = () => menu.selectedOptions[0]?.dataset.crew;
  for (const choice of menu.options) choice.textContent = LAYOUTS[choice.value];
  for (const [name, words] of Object.entries(CREWS)) {
    menu.append(el("option", { value: "straight", "data-crew": name }, words));
    $("input", named(name).node).required = true;
  }
  menu.addEventListener("input", () => {
    for (const name of Object.keys(CREWS)) named(name).write(name === chosenCrew() ? USUAL_CREW : null);
  });

  const hasCrews = () => !named("layout").node.hidden && (menu.value === "two-sided" || Boolean(chosenCrew()));
  const showOnlyIf = ({ node }, suits) => (node.hidden = node.disabled = node.hidden || !suits);

  /** After the options' fields were shown or filled in. */
  function follow(hasTakt) {
    const given = Object.keys(CREWS).find((name) => named(name).read() !== undefined);
    if (given) $(`[data-crew=${given}]`, menu).selected = true;
    for (const name of Object.keys(CREWS)) showOnlyIf(named(name), name === chosenCrew());
    showOnlyIf(named("minimize"), hasCrews() && hasTakt);
  }

  function bar(reasons) {
    for (const choice of menu.options) {
      const reason = !choice.selected && reasons[choice.dataset.crew ?? choice.value];
      Object.assign(choice, { disabled: Boolean(reason), title: reason || "" });
    }
  }
  const isStraight = () =>
    menu.value === "straight" && Object.keys(CREWS).every((name) => !named(name).read()) && !chosenCrew();
  return { follow, bar, hasCrews, isStraight };
}
