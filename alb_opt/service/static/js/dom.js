// Building the page. Text always goes in as text nodes, so nothing that a user typed can become markup.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

/** el("button.primary", {onclick}, "Go"). Children may be nested in arrays; empty ones are left out. */
export function el(name, ...content) {
  const [tag, ...classes] = name.split(".");
  const node = document.createElement(tag);
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  node.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
    else if (key === "classes") node.classList.add(...Object.keys(value).filter((name) => value[name]));
    else if (value !== false && value != null) node.setAttribute(key, value === true ? "" : value);
  }
  return fill(node, content);
}

export function fill(node, ...content) {
  node.replaceChildren(...content.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

export function table(headings, rows) {
  const head = el(
    "thead",
    el(
      "tr",
      headings.map((heading) => el("th", { scope: "col" }, heading)),
    ),
  );
  return el(
    "div.scrolls",
    el(
      "table",
      head,
      el(
        "tbody",
        rows.map((row) =>
          el(
            "tr",
            row.map((cell) => el("td", cell)),
          ),
        ),
      ),
    ),
  );
}

export const bullets = (lines) =>
  lines.length > 0 &&
  el(
    "ul.notes",
    lines.map((line) => el("li", line)),
  );

export const fold = (summary, ...content) => el("details", el("summary", summary), content);

/** One of the report's charts, which has escaped the user's text. */
export function chart(svg) {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  return el("div.chart", { classes: { narrow: drawing.viewBox.baseVal.width < 600 } }, drawing);
}

/** The pixels to draw a station chart for, so that its text keeps its size. */
export const chartWidth = () => Math.max(300, Math.min(960, $(".stage").clientWidth - 40));

export const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}${/[.?]$/.test(text) ? "" : "."}`;

/** Belongs to this entry of the history: Back finds it again, and a link to the same address starts afresh. */
export const rememberHere = (values) => history.replaceState({ ...history.state, ...values }, "");

export function showAlert(message, tone = "") {
  $("#alert").className = tone;
  $("#alert").hidden = !message;
  $("#alert span").textContent = message ?? "";
}

/** Asking again while the action is under way does nothing. */
export function once(action) {
  let underWay = null;
  return (...values) => (underWay ??= Promise.resolve(action(...values)).finally(() => (underWay = null)));
}

/** An event handler that shows whatever goes wrong in it. */
export function guarded(action) {
  return async (...values) => {
    showAlert(null);
    document.body.classList.add("busy");
    try {
      await action(...values);
    } catch (error) {
      if (error.name !== "AbortError") showAlert(error.message);
    } finally {
      document.body.classList.remove("busy");
    }
  };
}
