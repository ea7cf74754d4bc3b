// What is left of a user's quotas, and an administrator's grants.

import { get, post } from "./api.js";
import { Notice, button, element, field, fill, form } from "./dom.js";
import { _, gettextParts } from "./gettext.js";
import { count, money } from "./words.js";

/** @type {Record<string, string>} */
const periods = { day: _("this day"), week: _("this week"), month: _("this month"), year: _("this year") };

/** @param {Balance[]} balances */
export function balanceList(balances) {
  /** @param {Balance} balance */
  const row = ({ measure, left, limit, granted, per, renewed, currency }) => {
    const noun = measure === "pages" ? "page" : "colour page";
    /** @param {number} number */
    const amount = (number) => (measure === "cost" ? money(number, currency) : count(number, noun));
    const all = limit + granted;
    return element("li", {},
      ...gettextParts("{left} of {all} {period}, until {date}", {
        left: element("strong", {}, _("{amount} left", { amount: amount(left) })),
        all: amount(all), period: periods[per], date: renewed,
      }),
      element("meter", { value: left, max: all, low: all / 10, optimum: all, "aria-hidden": "true" }));
  };
  return balances.length > 0 && element("section", { class: "card stack tight" },
    element("h2", {}, _("Balance")), element("ul", { class: "balances" }, ...balances.map(row)));
}

/** @param {Page} page */
export function grantCard(page) {
  const user = element("input", { name: "grant-user", required: true, autocapitalize: "none" });
  const amounts = [["pages", _("Pages"), "1"], ["color_pages", _("Colour pages"), "1"], ["cost", _("Money"),
    "any"]];
  const inputs = amounts.map(([name, , step]) => element("input", { name, type: "number", step }));
  const notice = new Notice();
  const result = element("div");
  /** @param {{user: string, balances: Balance[]}} answer */
  const show = (answer) => fill(result,
    balanceList(answer.balances) || element("p", {}, _("No quota covers {user}.", { user: answer.user })));
  const look = () => notice.attempt(async () =>
    show(await get(`balance?user=${encodeURIComponent(user.value)}`, page.signal)));
  const grant = () => notice.attempt(async () => {
    const given = Object.fromEntries(inputs.map((input) => [input.name, Number(input.value)]));
    show(await post(page.session, "grants", { ...given, user: user.value }));
    inputs.forEach((input) => { input.value = ""; });
  });
  return element("section", { class: "card stack" }, element("h2", {}, _("A user's quotas")),
    form({ class: "filters" }, look, field(_("Whose"), user), element("button", {}, _("Look up")),
      ...inputs.map((input, at) => field(amounts[at][1], input)), button(_("Grant extra"), grant)),
    notice.node, result);
}
