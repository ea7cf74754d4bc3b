// The frame of the console: who is signed in, and which view the address names.

import { accountView, signInView } from "./account.js";
import { get, poll, post } from "./api.js";
import { auditView, traceView } from "./audit.js";
import { language } from "./catalogue.js";
import { Notice, button, element, fill } from "./dom.js";
import { _ } from "./gettext.js";
import { jobsView } from "./jobs.js";
import { policyView } from "./policy.js";
import { printView } from "./print.js";
import { queuesView } from "./queues.js";
import { releaseView } from "./release.js";
import { usageView } from "./usage.js";

/**
 * @type {{name: string, title: string, show: (page: Page) => Promise<void>, needs?: "name" | "admin",
 *   unlisted?: boolean}[]}
 */
const views = [
  { name: "queues", title: _("Queues"), show: queuesView },
  { name: "print", title: _("Print"), show: printView, needs: "name" },
  { name: "jobs", title: _("Jobs"), show: jobsView },
  { name: "trace", title: _("Trace"), show: traceView, needs: "admin" },
  { name: "audit", title: _("Audit"), show: auditView, needs: "admin" },
  { name: "usage", title: _("Usage"), show: usageView, needs: "admin" },
  { name: "policy", title: _("Policy"), show: policyView, needs: "admin" },
  { name: "account", title: _("Account"), show: accountView, needs: "name", unlisted: true },
  { name: "release", title: _("Release"), show: releaseView, unlisted: true },
  { name: "sign-in", title: _("Sign in"), show: signInView, unlisted: true },
];

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

class Frame {
  /** @param {Session} session */
  constructor(session) {
    this.session = session;
    this.leaving = new AbortController();
  }

  /** @param {Session} session */
  takeSession(session) {
    this.session = session;
    if (session.user && location.hash === "#sign-in") history.replaceState(null, "", "#jobs");
    this.show(true);
  }

  /** A session also ends by itself, or in another tab, and then what it showed has to go. */
  async checkSession() {
    const before = this.session;
    const session = await get("session", null).catch(() => null);
    part("offline").hidden = session !== null;
    if (session && before === this.session && JSON.stringify(session) !== JSON.stringify(before)) {
      this.takeSession(session);
    }
  }

  /** @param {string} current */
  showHeader(current) {
    const { user, admin } = this.session;
    /** @type {(name: string, text: string) => HTMLElement} */
    const link = (name, text) =>
      element("a", { href: `#${name}`, "aria-current": name === current && "page" }, text);
    const listed = views.filter((view) => !view.unlisted && (admin || view.needs !== "admin"));
    fill(part("views"), ...listed.map((view) => link(view.name, view.title)));
    const signOut = () => post(this.session, "session/end").catch(() => null).then(() => this.checkSession());
    if (user) {fill(part("account"), link("account", user), button(_("Sign out"), signOut,
      { class: "small" }));}
    else fill(part("account"), link("sign-in", _("Sign in")));
  }

  /** @param {boolean} takeFocus */
  show(takeFocus) {
    this.leaving.abort();
    this.leaving = new AbortController();
    const [name, query] = location.hash.slice(1).split("?");
    const view = views.find((each) => each.name === name) || views[0];
    const { session } = this;
    const allowed = view.needs === "admin" ? session.admin : !view.needs || session.user;
    const root = element("div", { class: `view-${allowed ? view.name : "sign-in"}` });
    const notice = new Notice();
    document.title = `${view.title} – Quire`;
    this.showHeader(view.name);
    fill(part("main"), notice.node, root);
    if (takeFocus) part("main").focus({ preventScroll: true });
    /** @type {Page} */
    const page = {
      root,
      session,
      parameters: new URLSearchParams(query),
      signal: this.leaving.signal,
      sessionChanged: (changed) => this.takeSession(changed),
    };
    notice.attempt(() => (allowed ? view.show(page) : signInView(page, view.needs === "admin")));
  }
}

async function start() {
  const frame = new Frame(await get("session", null));
  document.documentElement.lang = language;
  part("skip").textContent = _("Skip to the content");
  part("offline").textContent = _("The server is not answering. Trying again…");
  part("views").setAttribute("aria-label", _("Console"));
  part("skip").addEventListener("click", () => part("main").focus());
  addEventListener("hashchange", () => frame.show(true));
  document.addEventListener("visibilitychange", () => frame.checkSession());
  poll(new AbortController().signal, 5000, () => frame.checkSession());
  frame.show(false);
}

start().catch((error) => fill(part("main"), element("p", { class: "notice bad" }, error.message)));
