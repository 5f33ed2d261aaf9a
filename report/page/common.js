// The data, and helpers for every part. Names reach the page only as text nodes and attribute values.

const data = JSON.parse(document.getElementById("data").textContent);
const { airports, flights, aircraft, crews } = data;
const itineraries = data.itineraries.map(([name, passengers, legs, works, moves]) => {
  const moved = moves.reduce((total, [count]) => total + count, 0);
  return { name, passengers, legs, works, moves, staying: passengers - moved };
});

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

function offsetAt(airport, time) {
  if (byId("clock").value === "utc") return 0;
  const offsets = airports[airport].offsets;
  return (offsets.findLast(([from]) => from <= time) ?? offsets[0])[1];
}

const isoAt = (airport, time) => new Date((time + offsetAt(airport, time)) * 60000).toISOString();
const dateAt = (airport, time) => isoAt(airport, time).slice(0, 10);
const hoursAt = (airport, time) => isoAt(airport, time).slice(11, 16);
const zoneName = (airport) => (byId("clock").value === "utc" ? "UTC" : `${airports[airport].name} time`);

// A time on another day than the first flight's says how many days later it is.
function clockAt(airport, time) {
  const first = flights[firstFlight];
  const days = (Date.parse(dateAt(airport, time)) - Date.parse(dateAt(first.origin, first.std))) / 86400000;
  return hoursAt(airport, time) + (byId("clock").value === "utc" ? "Z" : "") + (days ? `${days > 0 ? "+" : ""}${days}` : "");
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
