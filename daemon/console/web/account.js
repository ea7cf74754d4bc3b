// Signing in, and a person's own print URL.

import { get, post } from "./api.js";
import { balanceList } from "./balance.js";
import { Notice, button, check, copyable, element, field, fill, form } from "./dom.js";
import { _, gettextParts } from "./gettext.js";
import { instructions } from "./queues.js";
import { fullTime } from "./words.js";

/**
 * @param {Session} session
 * @param {boolean} forAdmin
 * @returns {import("./dom.js").Child[]}
 */
function signInAdvice(session, forAdmin) {
  if (!session.takes_passwords) {
    return [
      forAdmin ? _("This page is for administrators, and this server has no accounts yet.")
        : _("This server has no accounts, so a name is enough. It goes on your pages, unverified."), " ",
      ...gettextParts(
        "To make an administrator, run {command} on the server, and add the name to {key} in the conf file.",
        { command: element("code", {}, "quire user add NAME"), key: element("code", {}, "admins") }),
    ];
  }
  if (!session.private) {
    const secure = element("a", { href: location.href.replace(/^http:/, "https:") },
      _("the secure address"));
    return gettextParts("Passwords are taken only over TLS. To sign in with one, go to {link}.",
      { link: secure });
  }
  if (forAdmin) return [_("This page is for administrators.")];
  return session.takes_guests ? [_("No account? Give only a name. It goes on your pages, unverified.")] : [];
}

/** @param {Page} page */
export async function signInView(page, forAdmin = false) {
  const { session } = page;
  const withPassword = session.takes_passwords && session.private;
  const withName = session.takes_guests && !forAdmin;
  const name = element("input", {
    name: "name", required: true, autocomplete: "username", autocapitalize: "none", spellcheck: "false",
  });
  const password = element("input", {
    name: "password", type: "password", required: !withName, autocomplete: "current-password",
  });
  const shared = element("input", { name: "shared", type: "checkbox" });
  const notice = new Notice();
  const signIn = () => notice.attempt(async () => {
    const login = { name: name.value, password: password.value, shared: shared.checked };
    page.sessionChanged(await post(session, "session", login));
  });
  const fields = [
    field(_("Name"), name),
    withPassword && field(_("Password"), password),
    check(_("Shared device: sign out after two idle minutes"), shared),
    notice.node,
    element("button", { class: "primary" }, withPassword ? _("Sign in") : _("Continue")),
  ];
  fill(page.root, form({ class: "card stack" }, signIn,
    element("h1", {}, withPassword || !withName ? _("Sign in") : _("Who is printing?")),
    ...(withPassword || withName ? fields : []),
    element("p", { class: "quiet" }, ...signInAdvice(session, forAdmin))));
  name.focus();
}

/** @param {Page} page */
async function personalUrlCard(page) {
  const body = element("div", { class: "stack", tabindex: -1 });
  const notice = new Notice();
  /** @param {string} path */
  const change = (path) => () => notice.attempt(async () => {
    show(await post(page.session, path));
    body.focus();
  });
  /** @param {{created: string | null, urls?: Record<string, string>}} state */
  const show = ({ created, urls }) => fill(body,
    element("p", {}, urls ? _("Add your printers now: these addresses are not shown again.")
      : created ? _("You have had one since {time}. A new one takes its place.", { time: fullTime(created) })
        : _("You have none.")),
    ...Object.entries(urls || {}).map(([queue, uri]) =>
      element("div", { class: "stack tight" },
        element("h3", {}, queue), copyable(uri), instructions(queue, uri, false))),
    element("div", { class: "actions" },
      button(created ? _("Get a new URL") : _("Get a URL"), change("personal-url"),
        { class: urls ? "" : "primary" }),
      created && button(_("Revoke"), change("personal-url/revoke"), { class: "danger" })));
  show(await get("personal-url", page.signal));
  return element("section", { class: "card stack" },
    element("h2", {}, _("Personal print URL")),
    element("p", { class: "quiet" },
      _("For a device that cannot sign in, such as Windows or Android. Whatever it prints to this address " +
      "carries your verified name, so keep the address as secret as a password.")),
    body, notice.node);
}

/** @param {Page} page */
async function pinCard(page) {
  const pin = element("input", {
    name: "new-pin", type: "password", inputmode: "numeric", autocomplete: "new-password", required: true,
  });
  const notice = new Notice();
  /** @param {string} value */
  const set = (value) => notice.attempt(async () => {
    remove.hidden = !(await post(page.session, "pin", { pin: value })).set;
    pin.value = "";
    notice.say("good", value ? _("Your PIN is set.") : _("You have no PIN now."));
  });
  const hidden = !(await get("pin", page.signal)).set;
  const remove = button(_("Remove the PIN"), () => set(""), { class: "danger", hidden });
  return form({ class: "card stack" }, () => set(pin.value),
    element("h2", {}, _("PIN")),
    element("p", { class: "quiet" },
      _("With your name, it releases your jobs on a tablet beside a printer.")),
    field(_("A new PIN of 4 to 16 digits"), pin), notice.node,
    element("div", { class: "actions" }, element("button", {}, _("Set the PIN")), remove));
}

/** @param {Page} page */
export async function accountView(page) {
  const { user, verified, admin } = page.session;
  const standing = admin ? _("You are signed in as an administrator.")
    : verified ? _("You are signed in, so your pages carry a verified name.")
      : _("You have given only a name. A locked job and a personal print URL need a password.");
  fill(page.root, element("h1", {}, user), element("p", { class: "lead" }, standing),
    element("div", { class: "stack" },
      balanceList((await get("balance", page.signal)).balances),
      verified ? await personalUrlCard(page)
        : page.session.takes_passwords && element("a", { class: "button", href: "#sign-in" }, _("Sign in")),
      verified && await pinCard(page)));
}
