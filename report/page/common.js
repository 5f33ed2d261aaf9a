// The data, and helpers for every part. Names reach the page only as text nodes and attribute values.

const data = JSON.parse(document.getElementById("data").textContent);
const { airports, flights, aircraft, crews } = data;
const itineraries = data.itineraries.map(([name, passengers, legs, works, moves]) => {
  const moved = moves.reduce((total, [count]) => total + count, 0);
  return { name, passengers, legs, works, moves, staying: passengers - moved };
});

// Each position of a flight that no crew fills.
const callOuts = data.positions.flatMap(({ operators }, position) =>
  operators.flatMap((crew, leg) => (crews.length && flights[leg].operated && crew < 0 && !aircraft[flights[leg].tail].surface ? [{ leg, position }] : [])));

const HOUR = 60;
const LATE = 15; // Airlines count a flight as delayed from this many minutes.

const byId = (id) => document.getElementById(id);
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const delayOf = (flight) => (flight.operated ? flight.arrival - flight.sta : 0);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child !== false) node.append(child);
  return node;
}

const element = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const show = (node, ...children) => node.replaceChildren(fill(document.createDocumentFragment(), {}, children));

const wholeNumbers = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const whole = (value) => wholeNumbers.format(Math.round(value) + 0);
const counted = (count, one, many = one + "s") => `${whole(count)} ${count === 1 ? one : many}`;
const duration = (minutes) => (minutes < HOUR ? `${minutes} min` : `${Math.floor(minutes / HOUR)} h ${minutes % HOUR} min`);
const dollars = (amount) => `${amount < -0.5 ? "-" : ""}$${whole(Math.abs(amount))}`;
const labelOf = (key) => key[0].toUpperCase() + key.slice(1).replace(/[_-]/g, " ").replace("allouts", "all-outs");
const minuteOf = (text) => Date.parse(text) / 60000;
const AGAINST = data.fromStart ? "the plan in force" : "the schedule";

// The whole page tells the time by one clock: an airport's, or with -1 UTC.
const clockAirport = () => (byId("clock").value === "utc" ? -1 : Number(byId("clock").value));
const zoneName = () => (clockAirport() < 0 ? "UTC" : `${airports[clockAirport()].name} time`);

function isoAt(airport, time) {
  const offsets = airports[airport]?.offsets ?? [[0, 0]];
  return new Date((time + (offsets.findLast(([from]) => from <= time) ?? offsets[0])[1]) * 60000).toISOString();
}
const dateAt = (airport, time) => isoAt(airport, time).slice(0, 10);

// A time on another day than the first flight's says how many days later it is.
function clock(time) {
  const [airport, first] = [clockAirport(), flights[firstFlight]];
  const days = (Date.parse(dateAt(airport, time)) - Date.parse(dateAt(first.origin, first.std))) / 86400000;
  return isoAt(airport, time).slice(11, 16) + (airport < 0 ? "Z" : "") + (days ? `${days > 0 ? "+" : ""}${days}` : "");
}

const firstFlight = flights.reduce((best, flight, index) => (flight.std < flights[best].std ? index : best), 0);
const movements = airports.map(() => 0);
const delayMinutes = airports.map(() => 0);
for (const flight of flights) {
  movements[flight.origin]++;
  movements[flight.destination]++;
  if (flight.operated) delayMinutes[flight.origin] += flight.departure - flight.std;
}
const busiestAirport = movements.indexOf(most(movements));
const horizon = {
  from: least(flights.map((flight) => Math.min(flight.std, flight.departure ?? Infinity))),
  to: most(flights.map((flight) => Math.max(flight.sta, flight.arrival ?? -Infinity))),
};
