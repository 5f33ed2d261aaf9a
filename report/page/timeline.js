// Aircraft and crews, scheduled against recovered. Only the rows in sight are drawn, so size costs nothing.

const ROW_HEIGHT = 34; // These two are also in style.css.
const NAME_WIDTH = 130;
const SPARE_ROWS = 10;
const LEAST_TICK_WIDTH = 60;
const LETTER_WIDTH = 6.5;

const timeline = { rows: [], pixelsPerMinute: 1, drawn: new Map() };
const timelineStart = Math.floor(horizon.from / HOUR) * HOUR;
const pixelOf = (time) => NAME_WIDTH + (time - timelineStart) * timeline.pixelsPerMinute;

// Call-outs have no crew of their own, so each gets a row.
const callOutRows = callOuts.map(({ leg, position }) =>
  ({ name: "Call-out", note: flights[leg].name, planned: [], flown: [leg], id: -1, position }));
const allRows = {
  aircraft: aircraft.map((row, id) => ({ ...row, id })),
  crews: [...crews.map((row, id) => ({ ...row, id })), ...callOutRows],
};
// The worst come first: by minutes of delay, with a cancellation as three hours.
const trouble = (row) => sum(row.flown, (leg) => delayOf(flights[leg])) + sum(row.planned, (leg) => (flights[leg].operated ? 0 : 3 * HOUR));
for (const rows of Object.values(allRows)) rows.sort((a, b) => trouble(b) - trouble(a));

const isChanged = (row) => `${row.planned}` !== `${row.flown}` ||
  row.flown.some((leg) => flights[leg].departure !== flights[leg].std || delayOf(flights[leg]) >= LATE);

function bar(index, from, to, classes, words) {
  const flight = flights[index];
  const width = Math.max(2, (to - from) * timeline.pixelsPerMinute);
  const [origin, destination] = [airports[flight.origin].name, airports[flight.destination].name];
  const title = `${flight.name} ${origin} to ${destination}: ${words}`;
  return element("button", {
    class: ["bar", ...classes, index === selectedFlight && "selected"].filter(Boolean).join(" "),
    style: `left:${pixelOf(from)}px;width:${width}px`,
    title, "aria-label": title, "data-flight": index, click: () => selectFlight(index),
  }, !classes.includes("planned") && ([`${flight.name} ${origin}–${destination}`, `${flight.name} ${destination}`]
    .find((label) => label.length * LETTER_WIDTH <= width) ?? flight.name));
}

function closureBand(closure, ...children) {
  const [left, right] = [pixelOf(Math.max(closure.from, timelineStart)), pixelOf(Math.min(closure.to, horizon.to))];
  return right > left && element("div", { class: "band closure", style: `left:${left}px;width:${right - left}px` }, children);
}

const nowLine = (...children) => now !== null && now >= timelineStart && now <= horizon.to &&
  element("div", { class: "band now", style: `left:${pixelOf(now)}px` }, children);

// A row shows the closures of the airports that it was to use, or does use, meanwhile.
function closuresIn(row) {
  const legs = [...row.planned, ...row.flown].map((leg) => flights[leg]);
  return data.closures.filter(({ airport, from, to }) => legs.some((flight) =>
    (flight.origin === airport && flight.std < to && (flight.departure ?? flight.std) >= from) ||
    (flight.destination === airport && flight.sta < to && (flight.arrival ?? flight.sta) >= from)));
}

function drawRow(row, position) {
  const ofCrews = byId("view").value === "crews";
  const scheduled = row.planned.map((leg) => {
    const { std, sta, operated } = flights[leg];
    return bar(leg, std, sta, ["planned", !operated && "cancelled"], operated ? "as scheduled" : "cancelled");
  });
  const recovered = row.flown.filter((leg) => flights[leg].operated).map((leg) => {
    const flight = flights[leg];
    const delay = delayOf(flight);
    const deadhead = ofCrews && data.positions[row.position].operators[leg] !== row.id;
    const swapped = !deadhead && !row.planned.includes(leg);
    const classes = [delay >= HOUR ? "very-late" : delay >= LATE && "late", swapped && "swapped", deadhead && "deadhead"];
    const words = [delay > 0 ? `${duration(delay)} late` : "on time", swapped && "taken over", deadhead && "deadhead"];
    return bar(leg, flight.departure, flight.arrival, classes, words.filter(Boolean).join(", "));
  });
  const outages = (row.outages ?? []).map(([from, to]) => {
    const [left, right] = [pixelOf(Math.max(from, timelineStart)), pixelOf(Math.min(to, horizon.to))];
    return right > left && element("i", { class: "bar outage", style: `left:${left}px;width:${right - left}px`, title: "Out of service" });
  });
  const rests = (row.rests ?? []).map(([from, to, airport]) => {
    const [width, words] = [(to - from) * timeline.pixelsPerMinute, `Rest at ${airports[airport].name}, ${duration(to - from)}`];
    return width > 0 && element("i", { class: "bar rest", style: `left:${pixelOf(from)}px;width:${width}px`, title: words },
      words.length * LETTER_WIDTH <= width && words);
  });
  const note = [ofCrews && data.positions[row.position].name, row.note].filter(Boolean).join(", ");
  return element("div", { class: "row", style: `top:${position * ROW_HEIGHT}px` },
    element("div", { class: "name", title: row.name }, row.name, element("span", { class: "muted" }, note)),
    closuresIn(row).map((closure) => closureBand(closure)), outages, rests, scheduled, recovered, nowLine());
}

// Rows that stay in sight are kept, and with them the keyboard's focus.
function drawRowsInSight() {
  const { scrollTop, clientHeight } = byId("timeline");
  const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
  const end = Math.min(timeline.rows.length, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + SPARE_ROWS);
  for (const [position, node] of timeline.drawn) {
    if (position < first || position >= end) {
      node.remove();
      timeline.drawn.delete(position);
    }
  }
  for (let position = end - 1; position >= first; position--) {
    if (timeline.drawn.has(position)) continue;
    timeline.drawn.set(position, drawRow(timeline.rows[position], position));
    byId("rows").insertBefore(timeline.drawn.get(position), timeline.drawn.get(position + 1) ?? null);
  }
}

function drawAxis(airport) {
  const step = HOUR * Math.ceil(LEAST_TICK_WIDTH / timeline.pixelsPerMinute / HOUR);
  const ticks = [];
  for (let time = timelineStart; pixelOf(time) + LEAST_TICK_WIDTH <= pixelOf(horizon.to); time += step) {
    ticks.push(element("span", { class: "tick", style: `left:${pixelOf(time)}px` }, clock(time)));
  }
  // Closures that overlap would hide each other's words, so the airport in view goes first.
  const labelled = [];
  for (const closure of data.closures.toSorted((a, b) => (b.airport === airport) - (a.airport === airport))) {
    if (labelled.every((other) => other.to <= closure.from || closure.to <= other.from)) labelled.push(closure);
  }
  show(byId("axis"), element("div", { class: "name muted" }, zoneName()), ticks,
    labelled.map((closure) => closureBand(closure, closure.words)), nowLine(`Now, ${clock(now ?? 0)}`));
}

function showTimeline() {
  const box = byId("timeline");
  const wanted = byId("search").value.trim().toLowerCase();
  const airport = byId("airport").value === "" ? -1 : Number(byId("airport").value);
  const matches = (name) => name.toLowerCase().includes(wanted);
  const anyFlight = (row, test) => row.planned.some((leg) => test(flights[leg])) || row.flown.some((leg) => test(flights[leg]));
  const candidates = allRows[byId("view").value];
  // Whoever searches for a name wants it, changed or not.
  timeline.rows = candidates.filter((row) =>
    (wanted ? matches(row.name) || anyFlight(row, (flight) => matches(flight.name)) : !byId("changed").checked || isChanged(row)) &&
    (airport < 0 || anyFlight(row, (flight) => flight.origin === airport || flight.destination === airport)));
  byId("row-count").textContent = `${whole(timeline.rows.length)} of ${counted(candidates.length, "row")}`;

  byId("rows").style.height = `${timeline.rows.length * ROW_HEIGHT}px`;
  const room = box.clientWidth - NAME_WIDTH;
  const middle = (box.scrollLeft + room / 2) / timeline.pixelsPerMinute;
  timeline.pixelsPerMinute = (2 ** byId("zoom").value * room) / (horizon.to - timelineStart);
  byId("axis").style.width = byId("rows").style.width = `${Math.floor(pixelOf(horizon.to))}px`;
  box.scrollLeft = middle * timeline.pixelsPerMinute - room / 2;
  drawAxis(airport < 0 ? data.focus : airport);
  timeline.drawn.clear();
  show(byId("rows"));
  drawRowsInSight();
}
