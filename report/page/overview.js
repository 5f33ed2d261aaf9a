// The first screen: what happened, what the plan does, and what it costs.

const STATUS_WORDS = {
  optimal: "proved its plan optimal",
  gap_reached: "reached the gap that was asked for",
  finished: "had nothing left to try",
  time_limit: "stopped at its time limit",
  work_limit: "stopped at its work limit",
  interrupted: "was interrupted",
};
// A plan of an earlier release has its freeze only in its summary.
const now = data.now ?? (minuteOf(data.search?.now) || null);

function factTable(facts) {
  const rows = facts.map(([label, value]) =>
    element("tr", {}, element("td", {}, label), element("td", { class: "number" }, whole(value))));
  return element("table", {}, element("tbody", {}, rows));
}

// How many scheduled movements the capacities leave no room for, by airport, the worst first.
function shortfalls() {
  const scheduled = airports.map(() => ({ departures: [], arrivals: [] }));
  for (const flight of flights.filter((each) => !each.added && !aircraft[each.plannedTail].surface)) {
    scheduled[flight.origin].departures.push(flight.std);
    scheduled[flight.destination].arrivals.push(flight.sta);
  }
  const found = new Map();
  for (const capacity of data.capacities) {
    const { airport, from, to } = capacity;
    const excess = sum(["departures", "arrivals"], (side) => Math.max(0,
      scheduled[airport][side].filter((time) => from <= time && time < to).length - (capacity[side] ?? Infinity)));
    if (excess > 0) found.set(airport, (found.get(airport) ?? 0) + excess);
  }
  return [...found].sort((a, b) => b[1] - a[1]);
}
const congested = shortfalls();

const eventWords = ({ words, from, to }) => (from === null ? words : `${words} from ${clock(from)} to ${clock(to)}`);

function showWhatHappened() {
  const lines = data.events.map((event) => element("li", {}, eventWords(event) + "."));
  show(byId("happened"), lines.length ? element("ul", {}, lines) : element("p", {}, "Nothing."),
    element("p", { class: "muted" },
      now !== null && `It is now ${clock(now)}, and what has left is frozen. `,
      `The day has ${counted(flights.length, "flight")}, ${counted(aircraft.length, "aircraft", "aircraft")}, `,
      `${counted(crews.length, "crew")} and ${counted(sum(itineraries, (each) => each.passengers), "passenger")}.`));
}

function showResponse() {
  const flown = flights.filter((flight) => flight.operated);
  const moves = itineraries.flatMap((itinerary) => itinerary.moves);
  const facts = [
    ["Flights that the plan cancels", flights.filter((flight) => !flight.operated && !flight.grounded).length],
    [`Flights landing ${LATE} minutes or more late`, flown.filter((flight) => delayOf(flight) >= LATE).length],
    ...(flown.some((flight) => flight.added) ? [["Flights added", flown.filter((flight) => flight.added).length]] : []),
    ["Flights on another aircraft", flown.filter((flight) => flight.tail !== flight.plannedTail).length],
  ];
  if (crews.length) {
    facts.push(
      ["Line crews with a new duty", crews.filter((crew) => crew.note === "line" && `${crew.planned}` !== `${crew.flown}`).length],
      ["Reserves used", crews.filter((crew) => crew.note === "reserve" && crew.flown.length).length],
      ["Flights that need a call-out", new Set(callOuts.map(({ leg }) => leg)).size]);
  }
  if (data.problem === "crew") {
    const missed = itineraries.filter(({ works, legs }) => !works && legs.every((leg) => flights[leg].operated));
    facts.push(["Passengers missing a connection", sum(missed, (each) => each.passengers)]);
  } else {
    facts.push(
      ["Passengers rebooked", sum(moves, ([count, legs]) => (legs.length ? count : 0))],
      ["Passengers stranded", sum(moves, ([count, legs]) => (legs.length ? 0 : count))]);
  }
  fill(byId("response"), {}, [data.fromStart && element("p", { class: "muted" }, "Over the whole day, against the schedule."), factTable(facts), recoveryLine()]);
}

function recoveryLine() {
  if (data.backOnPlan === null) return element("p", {}, "The operation is not back on plan by its last departure.");
  if (flights.every((flight) => flight.std >= data.backOnPlan)) return false;
  return element("p", {}, `Back on plan from ${clock(data.backOnPlan)}: in every later hour, nine in ten flights leave on time.`);
}

function showCosts() {
  const both = [data.verdict, data.unrecovered];
  const row = (label, values, attributes = {}) =>
    element("tr", attributes, element("td", {}, label), values.map((value) => element("td", { class: "number" }, whole(value))));
  const parts = Object.keys({ ...data.unrecovered.parts, ...data.verdict.parts });
  parts.sort((a, b) => (data.verdict.parts[b] ?? 0) - (data.verdict.parts[a] ?? 0));
  byId("costs").append(element("table", {},
    element("thead", {}, element("tr", {}, element("th", {}, "Dollars"),
      ["This plan", "Letting delays run"].map((heading) => element("th", { class: "number" }, heading)))),
    element("tbody", {},
      row("Total", both.map((verdict) => verdict.cost), { class: "total" }),
      parts.map((part) => row(labelOf(part), both.map((verdict) => verdict.parts[part] ?? 0))))));
}

function showVerdict() {
  const { cost, violationCount, violations } = data.verdict;
  const first = flights[firstFlight];
  document.title = byId("title").textContent = "Recovery plan" + (first ? `, ${dateAt(first.origin, first.std)}` : "");
  if (data.verdict.pastViolations.length) {
    byId("past").hidden = false;
    byId("past").append(element("ul", {}, data.verdict.pastViolations.map((message) => element("li", {}, message))));
  }
  if (violationCount) {
    fill(byId("verdict"), { class: "illegal" }, [`Do not fly this plan: it breaks the rules ${counted(violationCount, "time")}.`]);
    byId("violations").hidden = false;
    byId("violations").append(element("ul", {}, violations.map((message) => element("li", {}, message))));
    return;
  }
  const saved = data.unrecovered.cost - cost;
  const comparison = Math.abs(saved) < 1 ? "the same as" : `${dollars(Math.abs(saved))} ${saved > 0 ? "less" : "MORE"} than`;
  fill(byId("verdict"), saved <= -1 ? { class: "illegal" } : {}, [
    `It keeps every rule${data.verdict.pastViolations.length ? " from here on" : ""}, and costs ${dollars(cost)}: ${comparison} letting delays run${data.fromStart ? " on the plan in force" : ""}.`]);
}

function searchSentence() {
  const { status, seconds, lower_bound: bound, bound_on: bounded, bound_given: given, gap, schedule_objective: estimate } = data.search;
  const ofEstimate = bounded === "schedule_objective" && ["optimal", "gap_reached"].includes(status) ? ", for an estimate of the cost" : "";
  const ending = Object.hasOwn(STATUS_WORDS, status) ? `After ${seconds} s the search ${STATUS_WORDS[status]}${ofEstimate}. ` : "";
  if (typeof bound !== "number") return ending + "It gave no lower bound.";
  const plans = given ? `No plan that keeps the ${given}` : "No plan";
  if (bounded === "cost") {
    return ending + (gap < 1 ? `${plans} costs less than ${dollars(bound)}, a gap of ${(100 * gap).toFixed(1)}%.`
      : "Its lower bound is too weak to judge the plan by.");
  }
  return ending + `${plans} has a schedule objective below ${dollars(bound)}` +
    (typeof estimate === "number" ? `, and this one's is ${dollars(estimate)}. ` : ". ") +
    "That is an estimate made before crews and rebookings are known: the bound, and any proof, are not of the cost.";
}
