// A printer's release page. A phone reaches it by the QR code, and a tablet beside the printer stays on it.

import { get, pause, poll, visitCall } from "./api.js";
import { signInView } from "./account.js";
import { balanceList } from "./balance.js";
import { Notice, badge, button, element, field, fill, form, updateRows } from "./dom.js";
import { _ } from "./gettext.js";
import { jobProgress } from "./jobs.js";
import { jobState, shortTime } from "./words.js";

/** A tablet forgets its visitor after this long without a touch. */
const idleMilliseconds = 30000;

class WaitingJobs {
  /**
   * @param {Page} page
   * @param {string} path Of the printer in the API.
   * @param {string} visit The token of a badge or a PIN, or empty for whoever is signed in.
   */
  constructor(page, path, visit) {
    this.page = page;
    this.path = path;
    this.visit = visit;
    this.notice = new Notice();
    this.rows = element("ul", { class: "jobs card", "aria-label": _("Your waiting jobs") });
    this.empty = element("p", { class: "empty", hidden: true }, _("No job of yours is waiting."));
    this.balance = element("div");
    /** @type {WaitingJob[]} */
    this.ready = [];
    this.all = button("", () => this.release(this.ready, false), { class: "primary", hidden: true });
    this.node = element("div", { class: "stack" },
      this.notice.node, this.rows, this.empty, this.all, this.balance);
  }

  /**
   * @param {string} route
   * @param {object | null} body
   */
  call(route, body = null) {
    return visitCall(this.page.session, this.visit, `${this.path}/${route}`, body);
  }

  async refresh() {
    /** @type {{jobs: WaitingJob[], balances: Balance[]}} */
    const { jobs, balances } = await this.call("jobs");
    updateRows(this.rows, jobs, (job) => String(job.id), (job) => this.row(job));
    this.ready = jobs.filter((job) => !job.shortfall);
    this.all.hidden = this.ready.length < 2;
    this.all.textContent = _("Print all {count} here", { count: this.ready.length });
    this.empty.hidden = jobs.length > 0;
    fill(this.balance, balanceList(balances));
  }

  /**
   * @param {WaitingJob[]} jobs
   * @param {boolean} anyway
   */
  release(jobs, anyway) {
    return this.notice.attempt(async () => {
      for (const job of jobs) await this.call(`jobs/${job.id}/release`, { anyway });
      await this.refresh();
      this.follow(jobs).catch(() => null);
    });
  }

  /**
   * Tells the person at the printer how it goes, since a quota or the printer may still stop a job.
   * @param {WaitingJob[]} jobs
   */
  async follow(jobs) {
    for (const { id } of jobs) {
      for (let going = true; going && this.node.isConnected; await pause(500)) {
        /** @type {Job} */
        const job = await this.call(`jobs/${id}`);
        this.notice.say(jobState(job.state)[0] || "busy", `${job.title}: ${job.message}`);
        if (job.finished && job.state !== "completed") return;
        going = !job.finished && job.state !== "pending-held";
      }
    }
  }

  /** @param {WaitingJob} job */
  row(job) {
    const label = job.shortfall ? _("Print anyway") : _("Print here");
    return element("li", {},
      badge(job.shortfall ? "wait" : "good", job.shortfall ? _("Check") : _("Ready")),
      element("div", {}, element("h2", {}, job.title),
        element("p", { class: "quiet" }, `${shortTime(job.submitted)} · ${jobProgress(job)}`),
        job.shortfall && element("p", { class: "notice wait" }, job.shortfall),
        !job.shortfall && job.loses_color && element("p", {}, _("It prints in black and white here."))),
      element("div", { class: "actions" }, job.allowed &&
        button(label, () => this.release([job], Boolean(job.shortfall)),
          { class: job.shortfall ? "" : "primary", "aria-label": `${label}: ${job.title}` })));
  }
}

/**
 * @param {Page} page
 * @param {string} path
 * @param {boolean} takesBadges
 * @param {HTMLElement} place
 */
function askForCode(page, path, takesBadges, place) {
  const notice = new Notice();
  const plain = { autocomplete: "off", autocapitalize: "none", spellcheck: "false", required: true };
  // A reader types the badge's number and Enter, so the field keeps the focus and needs no keyboard.
  const card = element("input", { ...plain, name: "badge", type: "password", inputmode: "none" });
  const name = element("input", { ...plain, name: "pin-name" });
  const pin = element("input", { ...plain, name: "pin", type: "password", inputmode: "numeric" });
  /** @param {object} code */
  const enter = (code) => notice.attempt(async () => {
    card.value = pin.value = "";
    const { visit, user, seconds } = await visitCall(page.session, "", `${path}/visit`, code);
    const list = new WaitingJobs(page, path, visit);
    const over = new AbortController();
    const leave = () => {
      if (over.signal.aborted) return;
      over.abort();
      list.call("visit/end", {}).catch(() => null);
      askForCode(page, path, takesBadges, place);
    };
    let idle = setTimeout(leave, idleMilliseconds);
    setTimeout(leave, 1000 * seconds);
    list.node.addEventListener("click", () => {
      clearTimeout(idle);
      idle = setTimeout(leave, idleMilliseconds);
    });
    await list.refresh();
    fill(place,
      element("div", { class: "spread" }, element("h2", {}, user), button(_("Done"), leave)), list.node);
    poll(over.signal, 1500, async () => (page.signal.aborted ? leave() : list.refresh()));
  });
  fill(place, notice.node,
    takesBadges && form({ class: "card stack" }, () => enter({ badge: card.value }),
      field(_("Hold your badge to the reader"), card)),
    form({ class: "card stack" }, () => enter({ name: name.value, pin: pin.value }),
      field(_("Name"), name), field(_("PIN"), pin), element("button", { class: "primary" },
        _("Show my jobs"))));
  if (!takesBadges) return;
  card.focus();
  place.onclick = ({ target }) => target instanceof HTMLInputElement || card.focus();
}

/** @param {Page} page */
export async function releaseView(page) {
  const at = encodeURIComponent(page.parameters.get("at") || "");
  const path = `stations/${at}`;
  /** @type {Queue & {takes_badges: boolean}} */
  const printer = await get(path, page.signal);
  const place = element("div", { class: "stack" });
  const tablet = page.parameters.has("tablet");
  fill(page.root, element("h1", {}, _("Print at {printer}", { printer: printer.description })),
    printer.location && element("p", { class: "lead" }, printer.location),
    printer.reasons.length > 0 && printer.message && element("p", { class: "notice wait" }, printer.message),
    place);
  if (tablet) return askForCode(page, path, printer.takes_badges, place);
  if (!page.session.verified) {
    await signInView({ ...page, root: place, session: { ...page.session, takes_guests: false } });
    return place.append(element("a", { href: `#release?at=${at}&tablet` },
      _("Use a PIN or a badge instead")));
  }
  const list = new WaitingJobs(page, path, "");
  await list.refresh();
  fill(place, list.node);
  poll(page.signal, 1500, () => list.refresh());
}
