// The queues, their printers' state and supplies, and how to add each.

import { get, poll, post } from "./api.js";
import { Notice, badge, button, copyable, element, fill, switcher, updateRows } from "./dom.js";
import { _, gettextParts } from "./gettext.js";
import { count, paperName, phrase } from "./words.js";

const systems = ["Windows", "macOS", "Linux", "iOS", "Android", "ChromeOS"];
/** In this order, since Android also says Linux and an iPhone also says Mac. */
const signs = [["Android", "Android"], ["iPhone", "iOS"], ["iPad", "iOS"], ["CrOS", "ChromeOS"],
  ["Mac", "macOS"], ["Linux", "Linux"]];

/**
 * @param {string} system
 * @param {string} name
 * @param {string} uri
 * @returns {(string | HTMLElement)[][]}
 */
function steps(system, name, uri) {
  const [scheme, , address, ...rest] = uri.split("/");
  const protocol = scheme === "ipps:" ? "IPPS" : "IPP";
  const byParts = [[_("As the address, give"), copyable(address)],
    [_("Choose the protocol {protocol}.", { protocol })],
    [_("As the queue, give"), copyable(rest.join("/"))]];
  const command = [_("In a terminal, run"), copyable(`lpadmin -p ${name} -E -v '${uri}' -m everywhere`)];
  const web = uri.replace(/^ipp/, "http");
  const profile = element("a", { href: `/api/v1/queues/${name}/airprint.mobileconfig` },
    _("the AirPrint profile"));
  /** @type {Record<string, (string | HTMLElement)[][]>} */
  const bySystem = {
    Windows: [[_("In PowerShell, run as an administrator"),
      copyable(`Add-Printer -Name '${name}' -IppURL '${web}'`)],
    [_("Or open Settings, Printers & scanners, Add device, Add manually.")],
    [_("Choose “by IP address or hostname”, and the type IPP device.")],
    [_("Give the address"), copyable(web)]],
    macOS: [command],
    Linux: [command],
    iOS: rest[1] === "print" ? [
      gettextParts("In Safari, download {link}, and install it in Settings.", { link: profile }),
      [_("In an app, tap Share, then Print, and pick this queue.")]]
      : [[_("iOS cannot add a printer by its address. Ask for an AirPrint profile with"), copyable(uri)],
        [_("Or upload your document under Print.")]],
    Android: [[_("Open Settings, Printing, Default Print Service, Add printer.")],
      [_("Give the address"), copyable(uri)]],
    ChromeOS: [[_("Open Settings, Printers, Add printer.")], ...byParts],
  };
  return bySystem[system];
}

/**
 * @param {string} name
 * @param {string} uri
 * @param {boolean} announced Whether devices find it by themselves.
 */
export function instructions(name, uri, announced) {
  const [, guess] = signs.find(([sign]) => navigator.userAgent.includes(sign)) || ["", systems[0]];
  const list = element("ol", { class: "steps" });
  /** @param {number} index */
  const show = (index) =>
    fill(list, ...steps(systems[index], name, uri).map((step) => element("li", {}, ...step)));
  return element("details", {},
    element("summary", {}, _("Add it to your device")),
    announced && element("p", { class: "quiet" },
      _("Most devices list it by themselves. If yours does not:")),
    switcher(_("System"), systems, show, systems.indexOf(guess)), list);
}

/** @param {Supply} supply */
function supplyRow({ name, color, level }) {
  const filled = element("span");
  filled.style.width = `${level || 0}%`;
  // A cartridge of several inks lists a colour for each.
  if (/^#[0-9a-f]{6}$/i.test(color)) filled.style.background = color;
  return element("li", {}, element("span", {}, name), element("span", { class: "level" }, filled),
    element("span", {}, level === null ? _("unknown") : `${level}%`));
}

/** @param {Queue} queue */
function stateBadge({ paused, accepting, state, reasons }) {
  if (!accepting) return badge("bad", _("Not accepting jobs"));
  if (paused) return badge("wait", _("Paused"));
  if (state === "stopped") return badge("bad", _("Stopped"));
  if (reasons.includes("offline-report") || reasons.includes("connecting-to-device")) {
    return badge("bad", _("Offline"));
  }
  return state === "idle" ? badge("good", _("Ready")) : badge("busy", _("Printing"));
}

/** @param {Queue} queue */
function traits({ defaults, access, merges, pool }) {
  const imposition = defaults["imposition-template"];
  return [
    paperName(defaults.media),
    phrase(imposition === "none" ? defaults.sides : imposition),
    phrase(defaults["print-color-mode"]),
    pool.length > 0 && _("Prints at {printers}", { printers: pool.join(", ") }),
    merges && _("Mail merge from CSV"),
    access.verify_by.length > 0 && _("Verified names only"),
    access.secure_release && _("Release at the printer"),
    access.require_tls && _("TLS only"),
  ].filter(Boolean).join(" · ");
}

/**
 * @param {Queue} queue
 * @param {(() => unknown) | null} togglePause Only an administrator has it.
 * @param {boolean} releases Whether jobs are released at its printer.
 */
function queueState(queue, togglePause, releases) {
  const name = encodeURIComponent(queue.name);
  const where = [queue.default && _("Default queue"), queue.location,
    queue.printer].filter(Boolean).join(" · ");
  const reasons = queue.reasons.filter((reason) => !/paused|offline|connecting/.test(reason))
    .map((reason) => phrase(reason.replace(/-(report|warning|error)$/, "")) + ".");
  const trouble = [queue.message, ...reasons].join(" ").trim();
  return element("div", { class: "stack tight" },
    element("div", { class: "spread" }, element("h2", {}, queue.description), stateBadge(queue)),
    where && element("p", { class: "quiet" }, where),
    element("p", {}, traits(queue)),
    (queue.reasons.length > 0 || !queue.accepting) && trouble && element("p", { class: "notice wait" },
      trouble),
    queue.supplies.length > 0 && element("ul", { class: "supplies" }, ...queue.supplies.map(supplyRow)),
    element("div", { class: "actions" },
      element("a", { class: "button primary", href: `#print?queue=${encodeURIComponent(queue.name)}` },
        _("Print a file")),
      releases && element("a", { class: "button", href: `#release?at=${name}` }, _("Release here")),
      releases && togglePause &&
        element("a", { class: "button", href: `/api/v1/stations/${name}/sheet.pdf` }, _("QR sheet")),
      togglePause && button(queue.paused ? _("Resume") : _("Pause"), togglePause),
      element("span", { class: "quiet" },
        queue.jobs ? _("{jobs} in the queue", { jobs: count(queue.jobs, "job") }) : _("No jobs"))));
}

/** @param {Page} page */
export async function queuesView(page) {
  const cards = element("div", { class: "cards" });
  const notice = new Notice();
  /** @param {Queue} queue */
  const togglePause = (queue) => () => notice.attempt(async () => {
    await post(page.session, `queues/${encodeURIComponent(queue.name)}/${queue.paused ? "resume" : "pause"}`);
    await refresh();
  });
  async function refresh() {
    /** @type {{queues: Queue[], dnssd: boolean}} */
    const { queues, dnssd } = await get("queues", page.signal);
    // The state has a row of its own, so that its changes do not close instructions that are being read.
    updateRows(cards, queues.map(({ name, uri }) => ({ name, uri })), ({ name }) => name, ({ name, uri }) =>
      element("section", { class: "card stack" },
        element("div"), copyable(uri), instructions(name, uri, dnssd)));
    const secure = queues.filter(({ access }) => access.secure_release);
    const stations = new Set(secure.flatMap(({ name, pool }) => (pool.length > 0 ? pool : [name])));
    queues.forEach((queue, at) => {
      const place = /** @type {HTMLElement} */ (cards.children[at].firstChild);
      const releases = stations.has(queue.name);
      const render = () => queueState(queue, page.session.admin ? togglePause(queue) : null, releases);
      updateRows(place, [{ queue, releases }], () => queue.name, render);
    });
  }
  await refresh();
  fill(page.root, element("h1", {}, _("Queues")), notice.node, cards);
  poll(page.signal, 3000, refresh);
}
