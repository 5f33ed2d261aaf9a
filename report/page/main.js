// Fills the controls, wires them, and draws the page.

function fillControls() {
  const served = airports.map((airport, index) => index).filter((index) => movements[index] > 0);
  served.sort((a, b) => airports[a].name.localeCompare(airports[b].name));
  for (const id of ["airport", "load-airport", "clock"]) {
    fill(byId(id), {}, served.map((index) => element("option", { value: index }, airports[index].name)));
  }
  byId("clock").value = movements[data.focus] > 0 ? data.focus : busiestAirport;
  byId("forced").checked = decisions.length <= DECISIONS_AT_FIRST || decisions.every((decision) => decision.forced);
  byId("actions-title").textContent = `Actions, against ${AGAINST}`;
  byId("load-airport").value = congested[0]?.[0] ?? (most(delayMinutes) > 0 ? delayMinutes.indexOf(most(delayMinutes)) : busiestAirport);
  fill(byId("action-kind"), {}, [...new Set(data.actions.map((action) => action[1]))].sort().map((kind) => element("option", {}, kind)));
  byId("view").disabled = crews.length === 0;
  byId("changed").checked = allRows.aircraft.some(isChanged);
}

function showAllWithTimes() {
  showWhatHappened();
  showResponse();
  showDecisions();
  showTimeline();
  showFlight();
  showLoad();
  showActions();
}

function wireControls() {
  const on = (ids, handler) => ids.forEach((id) => byId(id).addEventListener("input", handler));
  on(["clock"], showAllWithTimes);
  on(["view", "search", "airport", "changed"], () => {
    byId("timeline").scrollTop = 0;
    showTimeline();
  });
  on(["zoom"], showTimeline);
  on(["load-airport"], showLoad);
  on(["forced"], showDecisions);
  byId("more-decisions").addEventListener("click", () => {
    decisionsShown *= 4;
    showDecisions();
  });
  on(["action-decision", "action-kind", "action-search"], showActions);
  byId("more-actions").addEventListener("click", () => {
    actionsShown *= 4;
    showActions();
  });
  byId("timeline").addEventListener("scroll", drawRowsInSight);
  window.addEventListener("resize", showTimeline);
}

showVerdict();
showAlternatives();
showCosts();
showProgress();
if (flights.length) {
  fillControls();
  wireControls();
  showAllWithTimes();
}
