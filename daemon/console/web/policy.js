// For administrators: the policy in force, with a sample of each queue's sheets. Nothing is set here.

import { get, post } from "./api.js";
import { Notice, element, facts, fill } from "./dom.js";
import { _, gettextParts } from "./gettext.js";
import { fetchPreview } from "./preview.js";

/**
 * Keys as the conf file names them. One that is empty is left out.
 * @param {Record<string, unknown>} values
 * @returns {[string, string][]}
 */
function settings(values) {
  return Object.entries(values).map(([key, value]) => [key, [value].flat().join(", ")]);
}

/** @param {QueuePolicy} policy */
function queueFacts(policy) {
  const { overlays, breaks, ...rest } = policy;
  /** @type {[string, string][]} */
  const marks = overlays.map(({ name, text, qr, image, position }) => [`overlay ${name}`,
    [text && `“${text}”`, qr && `QR code of “${qr}”`, image, `at ${position}`].filter(Boolean).join(", ")]);
  /** @type {[string, string][]} */
  const rules = breaks.map(({ at, when, insert, only }) => ["break",
    [`${insert} ${when} ${at}`, ...settings(only).map((condition) => condition.join(": "))].join("; ")]);
  return facts([...marks, ...rules, ...settings({ ...rest, name: "", description: "" })]);
}

/** @param {Page} page */
export async function policyView(page) {
  /** @type {{file: string, server: Record<string, unknown>, queues: QueuePolicy[]}} */
  const { file, server, queues } = await get("policy", page.signal);
  // One at a time, and only once it is in sight, since each is a run of the filters.
  let samples = Promise.resolve();
  /** @param {QueuePolicy} queue */
  const queueCard = (queue) => {
    const notice = new Notice();
    const desk = element("div", { class: "desk" }, notice.node);
    const sample = () => notice.attempt(async () => {
      if (page.signal.aborted) return;
      notice.say("busy", _("Laying out a sample…"));
      const begun = await post(page.session, `queues/${encodeURIComponent(queue.name)}/sample`);
      fill(desk, await fetchPreview(page.session, begun, page.signal));
    });
    const watcher = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      watcher.disconnect();
      samples = samples.then(sample);
    }, { rootMargin: "100%" });
    watcher.observe(desk);
    return element("section", { class: "workbench" },
      element("div", { class: "card stack" },
        element("div", { class: "spread" },
          element("h2", {}, queue.description), element("code", {}, `[queue.${queue.name}]`)),
        queueFacts(queue)),
      desk);
  };
  fill(page.root, element("h1", {}, _("Policy")),
    element("p", { class: "lead" }, ...gettextParts(
      "These settings are in force. To change them, edit {file} and reload the server.",
      { file: element("code", {}, file) })),
    element("div", { class: "stack" }, ...queues.map(queueCard),
      element("section", { class: "card stack" }, element("h2", {}, _("Server")), facts(settings(server)))));
}
