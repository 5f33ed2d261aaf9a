// What has to be done, the most urgent first.

const ACTIONS_PER_PAGE = 50;
const FLIGHT_ACTIONS = ["cancel", "restore", "retime", "swap aircraft", "call out"];
const flightNamed = new Map(flights.map((flight, index) => [flight.name, index]));
let actionsShown = ACTIONS_PER_PAGE;

function actionRow([due, kind, subject, from, to]) {
  const index = FLIGHT_ACTIONS.includes(kind) ? flightNamed.get(subject) : -1;
  const flight = flights[index];
  if (kind === "cancel" || kind === "retime") {
    [from, to] = [flight.std, flight.departure].map((time) =>
      (time === undefined ? "" : `${clockAt(flight.origin, time)} at ${airports[flight.origin].name}`));
  }
  const open = () => {
    selectFlight(index);
    byId("flight").scrollIntoView({ block: "nearest" });
  };
  const cells = [clockAt(busiestAirport, due), kind, flight ? element("button", { class: "link", click: open }, subject) : subject, from, to];
  return element("tr", {}, cells.map((cell) => element("td", {}, cell)));
}

function showActions() {
  const kind = byId("action-kind").value;
  const wanted = byId("action-search").value.trim().toLowerCase();
  const found = data.actions.filter((action) =>
    (!kind || action[1] === kind) && (!wanted || action.slice(2).some((text) => text.toLowerCase().includes(wanted))));
  byId("action-count").textContent = `${whole(found.length)} of ${counted(data.actions.length, "action")}`;
  byId("actions").tHead.rows[0].cells[0].textContent = `By (${zoneName(busiestAirport)})`;
  show(byId("actions").tBodies[0], found.slice(0, actionsShown).map(actionRow));
  byId("more-actions").hidden = found.length <= actionsShown;
}
