// Numbers as people type and read them. The service does the arithmetic; here they are only shown.

/** A JSON number, or the text of one such as "50/3". */
export function amount(value) {
  const [top, bottom = 1] = String(value).split("/");
  return Number(top) / Number(bottom);
}

const formats = {};

export function shown(value, decimals = 3) {
  const number = amount(value);
  const digits =
    Math.abs(number) < 1 ? { maximumSignificantDigits: decimals + 1 } : { maximumFractionDigits: decimals };
  // Making a format is slow, and a large board shows thousands of numbers.
  return (formats[JSON.stringify(digits)] ??= new Intl.NumberFormat("en", digits)).format(number);
}

/** A time as the reports and charts show it, such as "79.41 s". */
export function timed(value, unit) {
  const number = amount(value);
  const size = Math.abs(number);
  const decimals = size < 100 || Number(size.toFixed(2)) === size ? 2 : 1;
  const text = String(Number(size < 1 ? number.toPrecision(3) : number.toFixed(decimals)));
  return unit ? `${text} ${unit}` : text;
}

export const counted = (count, noun) => `${shown(count)} ${noun}${count === 1 ? "" : "s"}`;

/** What was typed, with a decimal comma as a point. "1,200" could be either, so it is left for the service to refuse. */
export function typed(text) {
  const trimmed = text.trim();
  return /^[1-9]\d{0,2},\d{3}$/.test(trimmed) ? trimmed : trimmed.replace(",", ".");
}
