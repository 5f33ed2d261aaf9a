// One flight: why it is late, and what became of its passengers.

let selectedFlight = -1;

const flightLink = (index) => element("button", { class: "link", click: () => selectFlight(index) }, flights[index].name);
const flightLinks = (legs) => legs.map((leg, position) => [position > 0 && ", ", flightLink(leg)]);

function causeWords(flight, { kind, inbound, crew, passengers }) {
  const from = inbound >= 0 && [" from ", flightLink(inbound)];
  return {
    disruption: () => "the disruption keeps it on the ground",
    aircraft: () => [`waits for aircraft ${aircraft[flight.tail].name}`, from],
    outage: () => `aircraft ${aircraft[flight.tail].name} is out of service`,
    crew: () => [`waits for crew ${crews[crew].name}`, from],
    passengers: () => [`held for ${counted(passengers, "passenger")}`, from],
    departure_capacity: () => `waits for departure capacity at ${airports[flight.origin].name}`,
    arrival_capacity: () => `waits for arrival capacity at ${airports[flight.destination].name}`,
    choice: () => (data.fromStart || now !== null ? "held by choice, or since an earlier plan" : "held by choice: no rule or connection needs it"),
  }[kind]();
}

function reasons(flight) {
  if (!flight.operated) return [flight.grounded ? "The disruption cancels it." : "The plan cancels it."];
  let since = flight.std;
  const lines = flight.causes.map((cause) => {
    const minutes = cause.until - since;
    since = cause.until;
    return [`${duration(minutes)}: `, causeWords(flight, cause), `, until ${clock(cause.until)}.`];
  });
  if (flight.ownDelay > 0) lines.push(`${duration(flight.ownDelay)}: its own delay, from the disruption.`);
  if (flight.ownDelay < 0 && lines.length) lines.push(`It makes up as much as ${duration(-flight.ownDelay)} on the way.`);
  if (flight.gained) lines.push(`It flies ${duration(Math.abs(flight.gained))} ${flight.gained > 0 ? "faster" : "slower"}.`);
  if (flight.holding) lines.push(`${duration(flight.holding)}: it holds in the air for a slot to land.`);
  if (flight.story) lines.push(`Cause: ${flight.story}.`);
  return lines.length ? lines : ["It is on time."];
}

function passengerLines(index) {
  const arrival = (itinerary, legs) => {
    const late = flights[legs.at(-1)].arrival - flights[itinerary.legs.at(-1)].sta;
    return `${airports[flights[legs.at(-1)].destination].name} ${late > 0 ? duration(late) + " late" : "on time"}`;
  };
  const lines = [];
  let asBooked = 0;
  for (const itinerary of itineraries) {
    const booked = itinerary.legs.includes(index);
    if (booked && itinerary.works) asBooked += itinerary.staying;
    if (booked && !itinerary.works && itinerary.staying > 0) {
      lines.push([`${itinerary.staying} cannot make their trip on `, flightLinks(itinerary.legs), "."]);
    }
    for (const [count, legs] of itinerary.moves) {
      if (!booked && legs.includes(index)) lines.push([`${count} join it, rebooked from `, flightLinks(itinerary.legs), "."]);
      else if (booked && !legs.length) lines.push([`${count} booked on `, flightLinks(itinerary.legs), " are stranded."]);
      else if (booked && flights[legs.at(-1)].operated) {
        lines.push([`${count} are rebooked on `, flightLinks(legs), `, and reach ${arrival(itinerary, legs)}.`]);
      }
    }
  }
  return flights[index].operated ? [`${asBooked} travel as booked.`, ...lines] : lines;
}

function showFlight() {
  const flight = flights[selectedFlight];
  if (!flight) return show(byId("flight"), element("p", { class: "muted" }, "Click a flight to see why it is late, cancelled or swapped, and what became of its passengers."));
  const list = (lines) => element("ul", {}, lines.map((line) => element("li", {}, line)));
  const times = (departure, arrival) => `${clock(departure)} to ${clock(arrival)}`;
  const riders = crews.filter((crew, index) => index !== data.positions[crew.position].operators[selectedFlight] && crew.flown.includes(selectedFlight));
  const crewing = data.positions.map(({ name, operators }) => {
    const crew = crews[operators[selectedFlight]];
    if (name) return `${labelOf(name)}: ${crew?.name ?? "a call-out"}.`;
    return crew ? `Crew ${crew.name}.` : "It needs a call-out.";
  }).join(" ");
  show(byId("flight"),
    element("h2", {}, `${flight.name}: ${airports[flight.origin].name} to ${airports[flight.destination].name}`),
    element("p", {}, flight.added ? "The plan adds it."
      : `Scheduled ${times(flight.std, flight.sta)} on ${aircraft[flight.plannedTail].name}.`),
    flight.operated && element("p", {},
      `Flies ${times(flight.departure, flight.arrival)} on ${aircraft[flight.tail].name}, with ${aircraft[flight.tail].seats} seats. `,
      crews.length > 0 && !aircraft[flight.tail].surface && crewing,
      riders.length > 0 && ` Deadheading: ${riders.map((crew) => crew.name).join(", ")}.`),
    element("h3", {}, delayOf(flight) > 0 ? `Why it lands ${duration(delayOf(flight))} late` : "Status"),
    list(reasons(flight)),
    decisionsOn[selectedFlight].length > 0 && [element("h3", {}, "Decisions"),
      list(decisionsOn[selectedFlight].map(({ decision, title, cause, undoing }) => `No. ${decision}: ${title}. ${cause}. ${undoing}.`))],
    element("h3", {}, "Passengers"),
    list(passengerLines(selectedFlight)));
}

function selectFlight(index) {
  selectedFlight = index;
  showFlight();
  for (const bar of document.querySelectorAll("#rows [data-flight]")) {
    bar.classList.toggle("selected", Number(bar.dataset.flight) === index);
  }
}
