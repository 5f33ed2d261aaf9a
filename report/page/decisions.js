// The decisions, the most urgent first, and the alternatives side by side.

const DECISIONS_AT_FIRST = 8;
const { decisions } = data;
const flightNamed = new Map(flights.map((flight, index) => [flight.name, index]));
const actionCounts = decisions.map(() => 0);
for (const action of data.actions) if (action[5]) actionCounts[action[5] - 1]++;
const decisionsOn = flights.map(() => []);
for (const decision of decisions) for (const name of decision.flights) decisionsOn[flightNamed.get(name)]?.push(decision);
let decisionsShown = DECISIONS_AT_FIRST;

function decisionRow({ decision, due, forced, title, cause, undo_cost: cost, undoing }) {
  const open = () => {
    byId("action-decision").value = decision;
    byId("action-kind").value = byId("action-search").value = "";
    showActions();
    byId("actions").scrollIntoView({ block: "center" });
  };
  const undone = cost === null ? (forced ? "Forced" : "Not alone") : `${cost < -0.5 ? "saves" : "costs"} $${whole(Math.abs(cost))}`;
  return element("tr", {},
    element("td", { class: "muted short" }, decision),
    element("td", { class: "total short" }, clock(minuteOf(due))),
    element("td", {}, element("div", { class: "title" }, title + "."),
      element("div", { class: "muted" }, `${cause}. `, !forced && cost === null && `${undoing}. `,
        element("button", { class: "link", click: open }, counted(actionCounts[decision - 1], "action")))),
    element("td", { class: "number" + (cost === null ? " muted" : "") }, undoing.includes("not priced") ? "Not priced" : undone));
}

function showDecisions() {
  const chosen = decisions.filter((decision) => !decision.forced);
  const found = byId("forced").checked ? decisions : chosen;
  const none = data.verdict.violationCount ? "A plan that breaks the rules is not explained." : "There is nothing to decide.";
  byId("decision-count").textContent = decisions.length
    ? `${whole(chosen.length)} chosen and ${whole(decisions.length - chosen.length)} forced, against ${AGAINST}` : none;
  byId("decisions").hidden = found.length === 0;
  show(byId("decisions").tBodies[0], found.slice(0, decisionsShown).map(decisionRow));
  byId("more-decisions").hidden = found.length <= decisionsShown;
}

function showAlternatives() {
  const plans = data.alternatives;
  const dropped = data.search?.dropped ?? [];
  byId("alternatives").hidden = plans.length + dropped.length === 0;
  const row = (label, values, attributes = {}) => element("tr", attributes, element("td", {}, label), values.map((value) =>
    element("td", { class: "number" + (value === least(values) && value < most(values) ? " least" : "") }, whole(value))));
  const parts = [...new Set(plans.flatMap((plan) => Object.keys(plan.costs.parts)))];
  fill(byId("alternatives"), {}, [
    plans.length > 0 && element("table", {},
      element("thead", {}, element("tr", {}, element("th", {}, "The least in each row is underlined"),
        plans.map((plan) => element("th", { class: "number" }, labelOf(plan.name))))),
      element("tbody", {},
        row("Cost in dollars", plans.map((plan) => plan.costs.cost), { class: "total" }),
        row("Dollars more than letting delays run", plans.map((plan) => plan.costs.cost - data.unrecovered.cost)),
        Object.keys(plans[0].figures).map((label) => row(label, plans.map((plan) => plan.figures[label]))),
        parts.map((part) => row(`${labelOf(part)} ($)`, plans.map((plan) => plan.costs.parts[part] ?? 0), { class: "muted" })))),
    dropped.map(({ name, reason }) => element("p", { class: "muted" }, `No ${name} plan is given: ${reason}.`)),
  ]);
}
