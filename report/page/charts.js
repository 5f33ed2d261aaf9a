// Airport load against capacity, and cost and bound over solve time.

const CHART = { width: 440, left: 52, right: 24, top: 20, bottom: 20, ticks: 4, hourLabels: 6 };
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 }).format;

function roundStep(span) {
  const power = 10 ** Math.floor(Math.log10(span / CHART.ticks));
  return Math.max(1, power * [1, 2, 5, 10].find((factor) => power * factor * CHART.ticks >= span));
}

// Axes and a title. `draw` gets the two scales, and returns the marks.
function chart({ title, height, xRange: [x0, x1], yRange: [low, high], xTicks }, draw) {
  const step = roundStep(Math.max(1, high - low));
  const y0 = Math.floor(low / step) * step;
  const y1 = Math.max(y0 + step, Math.ceil(high / step) * step);
  const x = (value) => CHART.left + ((value - x0) / (x1 - x0 || 1)) * (CHART.width - CHART.left - CHART.right);
  const y = (value) => CHART.top + ((y1 - Math.min(value, y1)) / (y1 - y0)) * (height - CHART.top - CHART.bottom);
  const grid = [];
  for (let value = y0; value <= y1; value += step) {
    grid.push(shape("line", { class: "grid", x1: x(x0), x2: x(x1), y1: y(value), y2: y(value) }),
      shape("text", { x: CHART.left - 6, y: y(value) + 4, "text-anchor": "end" }, compact(value)));
  }
  return shape("svg", { viewBox: `0 0 ${CHART.width} ${height}`, role: "img", "aria-label": title },
    shape("text", { x: CHART.left, y: 11 }, title), grid,
    xTicks.map(([value, label]) => shape("text", { x: x(value), y: height - 4, "text-anchor": "middle" }, label)),
    draw(x, y));
}

function loadChart(airport, side) {
  const [end, scheduled, recovered] = side === "departures" ? ["origin", "std", "departure"] : ["destination", "sta", "arrival"];
  const limits = data.capacities.filter((each) =>
    each.airport === airport && each[side] !== null && each.to > horizon.from && each.from <= horizon.to);
  // Hours begin where the capacities do, which in some zones is on the half hour.
  const start = horizon.from - ((((horizon.from - (limits[0]?.from ?? 0)) % HOUR) + HOUR) % HOUR);
  const hourCount = Math.floor((horizon.to - start) / HOUR) + 1;
  const stop = start + hourCount * HOUR;
  const [before, after] = [new Map(), new Map()];
  const count = (hours, time) => {
    const hour = start + Math.floor((time - start) / HOUR) * HOUR;
    hours.set(hour, (hours.get(hour) ?? 0) + 1);
  };
  for (const flight of flights.filter((each) => each[end] === airport)) {
    count(before, flight[scheduled]);
    if (flight.operated) count(after, flight[recovered]);
  }
  const hourly = (limit) => (limit[side] * HOUR) / (limit.to - limit.from);
  const xTicks = [];
  for (let time = start; time < stop; time += HOUR * Math.ceil(hourCount / CHART.hourLabels)) xTicks.push([time, clock(time)]);
  const peak = most([1, ...before.values(), ...after.values()]);
  const high = most([peak, ...limits.map(hourly).filter((rate) => rate <= 2 * peak)]);
  const title = `Hourly ${side}, ${zoneName()}`;
  return chart({ title, height: 130, xRange: [start, stop], yRange: [0, high], xTicks }, (x, y) => {
    const bars = (hours, kind, words, from, to) => [...hours].map(([hour, value]) =>
      shape("rect", { class: kind, x: x(hour + from), width: x(hour + to) - x(hour + from), y: y(value), height: y(0) - y(value) },
        shape("title", {}, `${clock(hour)}: ${value} ${words}`)));
    return [bars(before, "scheduled-load", "scheduled", 6, 20), bars(after, "load", "in this plan", 22, 54),
      limits.filter((limit) => hourly(limit) <= high).map((limit) => shape("path", {
        class: "capacity", d: `M${x(Math.max(start, limit.from))} ${y(hourly(limit))}H${x(Math.min(stop, limit.to))}`,
      }, shape("title", {}, `At most ${limit[side]} in ${duration(limit.to - limit.from)}`)))];
  });
}

function showLoad() {
  const airport = Number(byId("load-airport").value);
  show(byId("load"), loadChart(airport, "departures"), loadChart(airport, "arrivals"),
    element("p", { class: "muted" }, "Thin bars are the schedule, wide ones this plan, and lines the capacity."));
}

function progressChart(points) {
  const [lastSeconds, lastCost] = points.at(-1);
  const end = Math.max(lastSeconds, Number(data.search.seconds) || 0);
  const bounds = data.search.bound_on === "cost" && data.search.gap < 1 ? points.filter(([, , bound]) => bound !== null) : [];
  // The first plans cost many times the last, and would flatten the part that matters.
  const lastBound = bounds.at(-1)?.[2] ?? lastCost;
  const high = Math.max(lastBound, Math.min(points[0][1], lastCost + Math.abs(lastCost)));
  const low = Math.min(lastCost, lastBound) - 0.1 * Math.abs(lastCost);
  const xTicks = [0, 0.25, 0.5, 0.75, 1].map((share) => [share * end, `${compact(share * end)} s`]);
  const title = "Dollars: the best plan's cost (solid)" + (bounds.length ? " and the lower bound (dashed)" : "");
  return chart({ title, height: 280, xRange: [0, end], yRange: [low, high], xTicks }, (x, y) => {
    const steps = (kind, series) => series.length > 0 && shape("path", {
      class: kind, d: series.map(([at, value], index) => (index ? `H${x(at)}V${y(value)}` : `M${x(at)} ${y(value)}`)).join("") + `H${x(end)}`,
    });
    return [steps("cost", points), steps("bound", bounds.filter(([, , bound]) => bound >= low).map(([at, , bound]) => [at, bound]))];
  });
}

function showProgress() {
  if (!data.search) {
    return show(byId("progress"), element("p", { class: "muted" }, "No search is on record for this plan: it was made or edited elsewhere."));
  }
  show(byId("progress"), data.search.progress?.length > 0 && progressChart(data.search.progress), element("p", {}, searchSentence()));
}
