// IPP's keywords and the API's numbers, as people say them.

/** @type {Record<string, string>} */
const phrases = {
  "one-sided": "One-sided",
  "two-sided-long-edge": "Two-sided, long edge",
  "two-sided-short-edge": "Two-sided, short edge",
  "saddle-stitch": "Booklet",
  "flat-stitch": "Sheets folded singly",
  "cut-and-stack": "Cut and stack",
  color: "Colour",
  monochrome: "Black and white",
};

/** @type {Record<string, [string, string]>} */
const jobStates = {
  pending: ["", "Waiting"],
  "pending-held": ["wait", "Held"],
  processing: ["busy", "Printing"],
  "processing-stopped": ["bad", "Stopped"],
  completed: ["good", "Printed"],
  canceled: ["", "Cancelled"],
  aborted: ["bad", "Failed"],
};

/** @param {string} keyword */
export function phrase(keyword) {
  return phrases[keyword] || keyword.charAt(0).toUpperCase() + keyword.slice(1).replace(/-/g, " ");
}

/**
 * @param {string} state
 * @returns {[string, string]} A tone and a word.
 */
export function jobState(state) {
  return jobStates[state] || ["", state];
}

/** @param {{user: string, verified: boolean}} job */
export function userName({ user, verified }) {
  return verified ? user : `${user} (unverified)`;
}

/** @param {string} name As PWG 5101.1 has it, such as iso_a4_210x297mm. */
export function paperName(name) {
  const [family, size, measures] = name.split("_");
  if (!measures) return name;
  if (family === "custom" || /^\d/.test(size)) return measures;
  return (family === "jis" ? "JIS " : "") + phrase(size);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString()} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * @param {number} amount
 * @param {string | null | undefined} currency
 */
export function money(amount, currency) {
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: 4 };
  return `${amount.toLocaleString(undefined, digits)} ${currency || ""}`.trim();
}

/** @param {number} bytes */
export function fileSize(bytes) {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB"];
  const power = Math.floor(Math.log2(Math.max(bytes, 1)) / 10);
  return `${(bytes / 1024 ** power).toLocaleString(undefined, { maximumFractionDigits: 1 })} ${units[power]}`;
}

/** @param {string} time Today's gets no date. */
export function shortTime(time) {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { dateStyle: today ? undefined : "medium", timeStyle: "short" });
}

/** @param {string | null} time */
export function fullTime(time) {
  return time && new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "long" });
}
