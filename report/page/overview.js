// The first screen: what happened, what the plan does, and what it costs.

const STATUS_WORDS = {
  optimal: "proved its plan optimal",
  gap_reached: "reached the gap that was asked for",
  finished: "had nothing left to try",
  time_limit: "stopped at its time limit",
  work_limit: "stopped at its work limit",
  interrupted: "was interrupted",
};
const MOST_AIRPORTS_NAMED = 6;

function factTable(facts) {
  const rows = facts.map(([label, value]) =>
    element("tr", {}, element("td", {}, label), element("td", { class: "number" }, whole(value))));
  return element("table", {}, element("tbody", {}, rows));
}

// How many scheduled movements the capacities leave no room for, by airport, the worst first.
function shortfalls() {
  const scheduled = airports.map(() => ({ departures: [], arrivals: [] }));
  for (const flight of flights) {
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

function showWhatHappened() {
  const facts = [
    ["Flights that cannot fly", flights.filter((flight) => flight.grounded).length],
    [`Flights with ${LATE} minutes or more of their own delay`, flights.filter((flight) => flight.ownDelay >= LATE).length],
    ["Hours of such delay", sum(flights, (flight) => (flight.ownDelay >= LATE ? flight.ownDelay : 0)) / HOUR],
    ["Flights that cannot leave on time", flights.filter((flight) => flight.earliest > flight.std).length],
    ["Scheduled movements above airport capacity", sum(congested, ([, excess]) => excess)],
    ["Aircraft out of service", aircraft.filter((each) => each.outages.length).length],
    ["Crews absent", crews.filter((crew) => crew.note === "absent").length],
  ].filter(([, value]) => value > 0);
  const worst = congested.slice(0, MOST_AIRPORTS_NAMED).map(([airport, excess]) => `${airports[airport].name} ${excess}`);
  fill(byId("happened"), {}, [
    element("p", { class: "muted" },
      `To ${counted(flights.length, "flight")}, ${counted(aircraft.length, "aircraft", "aircraft")}, `,
      `${counted(crews.length, "crew")} and ${counted(sum(itineraries, (each) => each.passengers), "passenger")}.`),
    facts.length ? factTable(facts) : element("p", {}, "Nothing of note."),
    worst.length > 0 && element("p", { class: "muted" }, `Most above capacity: ${worst.join(", ")}.`),
  ]);
}

function showResponse() {
  const flown = flights.filter((flight) => flight.operated);
  const moves = itineraries.flatMap((itinerary) => itinerary.moves);
  const facts = [
    ["Flights cancelled by choice", flights.filter((flight) => !flight.operated && !flight.grounded).length],
    [`Flights landing ${LATE} minutes or more late`, flown.filter((flight) => delayOf(flight) >= LATE).length],
    ["Flights on another aircraft", flown.filter((flight) => flight.tail !== flight.plannedTail).length],
  ];
  if (crews.length) {
    facts.push(
      ["Line crews with a new duty", crews.filter((crew) => crew.note === "line" && `${crew.planned}` !== `${crew.flown}`).length],
      ["Reserves used", crews.filter((crew) => crew.note === "reserve" && crew.flown.length).length],
      ["Flights that need a call-out", flown.filter((flight) => flight.crew < 0).length]);
  }
  if (data.problem === "crew") {
    const missed = itineraries.filter(({ works, legs }) => !works && legs.every((leg) => flights[leg].operated));
    facts.push(["Passengers missing a connection", sum(missed, (each) => each.passengers)]);
  } else {
    facts.push(
      ["Passengers rebooked", sum(moves, ([count, legs]) => (legs.length ? count : 0))],
      ["Passengers stranded", sum(moves, ([count, legs]) => (legs.length ? 0 : count))]);
  }
  byId("response").append(factTable(facts));
}

function showCosts() {
  const both = [data.verdict, data.unrecovered];
  const row = (label, values, attributes = {}) =>
    element("tr", attributes, element("td", {}, label), values.map((value) => element("td", { class: "number" }, whole(value))));
  const parts = Object.keys({ ...data.unrecovered.parts, ...data.verdict.parts });
  parts.sort((a, b) => (data.verdict.parts[b] ?? 0) - (data.verdict.parts[a] ?? 0));
  const label = (part) => part[0].toUpperCase() + part.slice(1).replaceAll("_", " ").replace("allouts", "all-outs");
  byId("costs").append(element("table", {},
    element("thead", {}, element("tr", {}, element("th", {}, "Dollars"),
      ["This plan", "Letting delays run"].map((heading) => element("th", { class: "number" }, heading)))),
    element("tbody", {},
      row("Total", both.map((verdict) => verdict.cost), { class: "total" }),
      parts.map((part) => row(label(part), both.map((verdict) => verdict.parts[part] ?? 0))))));
}

function showVerdict() {
  const { cost, violationCount, violations } = data.verdict;
  const first = flights[firstFlight];
  document.title = byId("title").textContent = "Recovery plan" + (first ? `, ${dateAt(first.origin, first.std)}` : "");
  if (violationCount) {
    fill(byId("verdict"), { class: "illegal" }, [`Do not fly this plan: it breaks the rules ${counted(violationCount, "time")}.`]);
    byId("violations").hidden = false;
    byId("violations").append(element("ul", {}, violations.map((message) => element("li", {}, message))));
    return;
  }
  const saved = data.unrecovered.cost - cost;
  byId("verdict").textContent = `It keeps every rule, and costs $${whole(cost)}: ` +
    (Math.abs(saved) < 1 ? "the same as" : `$${whole(Math.abs(saved))} ${saved > 0 ? "less" : "more"} than`) + " letting delays run.";
}

function searchSentence() {
  const { status, seconds, lower_bound: bound, bound_on: bounded, bound_given: given, gap } = data.search;
  const ending = Object.hasOwn(STATUS_WORDS, status) ? `After ${seconds} s the search ${STATUS_WORDS[status]}. ` : "";
  if (typeof bound !== "number") return ending + "It gave no lower bound.";
  const plans = given ? `No plan that keeps the ${given}` : "No plan";
  if (bounded === "cost") return ending + `${plans} costs less than $${whole(bound)}, a gap of ${(100 * gap).toFixed(1)}%.`;
  return ending + `${plans} has a schedule objective below $${whole(bound)}. ` +
    "That is an estimate made before crews and rebookings are known: the bound, and any proof, are not of the cost.";
}
