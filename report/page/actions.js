// What has to be done, the most urgent first.

const ACTIONS_PER_PAGE = 50;
const FLIGHT_ACTIONS = ["cancel", "restore", "retime", "swap aircraft", "call out", "hold in the air", "divert"];
let actionsShown = ACTIONS_PER_PAGE;

function actionRow([due, kind, subject, from, to, decision]) {
  const index = FLIGHT_ACTIONS.includes(kind) ? flightNamed.get(subject) : -1;
  const flight = flights[index];
  if (["cancel", "restore", "retime", "hold in the air", "divert"].includes(kind)) {
    [from, to] = [from, to].map((text) => text.replace(/(?<=^| at )\d{4}-\d\d-\d\dT\d\d:\d\dZ/g, (time) => clock(minuteOf(time))));
  }
  const open = () => {
    selectFlight(index);
    byId("flight").scrollIntoView({ block: "nearest" });
  };
  const cells = [clock(due), kind, flight ? element("button", { class: "link", click: open }, subject) : subject, from, to,
    decision ? `${decision}${decisions[decision - 1].forced ? ", forced" : ""}` : ""];
  return element("tr", {}, cells.map((cell) => element("td", {}, cell)));
}

function showActions() {
  const kind = byId("action-kind").value;
  const wanted = byId("action-search").value.trim().toLowerCase();
  const decision = Number(byId("action-decision").value);
  const found = data.actions.filter((action) => (!decision || action[5] === decision) &&
    (!kind || action[1] === kind) && (!wanted || action.slice(2, 5).some((text) => text.toLowerCase().includes(wanted))));
  byId("action-count").textContent = `${whole(found.length)} of ${counted(data.actions.length, "action")}`;
  byId("actions").tHead.rows[0].cells[0].textContent = `By (${zoneName()})`;
  show(byId("actions").tBodies[0], found.slice(0, actionsShown).map(actionRow));
  byId("more-actions").hidden = found.length <= actionsShown;
}
