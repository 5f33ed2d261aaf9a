#include <algorithm>

#include "instances/checker/audit.hpp"
#include "instances/time_zone.hpp"

namespace irops {

void audit_recorded_movements(Audit& audit) {
  for (const FlightId id : audit.network().flights.ids()) {
    const Movement* const real = audit.movement(id);
    if (real == nullptr) {
      continue;
    }
    const Flight& flight = audit.scheduled(id);
    const FlightPlan& flown = audit.flown(id);
    if (!flown.operated) {
      audit.violation("movement", "{} is cancelled, but it left at {}", flight.name, format_time(real->departed));
    } else if (flown.departure != real->departed) {
      audit.violation("movement", "{} leaves at {}, but it left at {}", flight.name, format_time(flown.departure),
                      format_time(real->departed));
    } else if (real->arrived && flown.arrival != *real->arrived) {
      audit.violation("movement", "{} lands at {}, but it landed at {}", flight.name, format_time(flown.arrival),
                      format_time(*real->arrived));
    } else if (real->landed_at.valid() && real->landed_at != flight.destination) {
      audit.violation("movement", "{} lands at {}, but it landed at {}", flight.name, audit.code(flight.destination),
                      audit.code(real->landed_at));
    }
  }
}

void audit_diversions(Audit& audit) {
  const Network& network = audit.network();
  const Time now = audit.now();
  const std::vector<Diversion>& diversions = audit.plan().diversions;
  const auto onward_of = [&](std::size_t each) { return FlightId(audit.plan().first_onward() + each); };
  Table<FlightId, AirportId> bound_for(network.flights.size());
  for (std::size_t each = diversions.size(); each-- > 0;) {  // An onward leg may be diverted too, and comes later.
    const FlightId onward = onward_of(each);
    bound_for[diversions[each].flight] =
        bound_for[onward].valid() ? bound_for[onward] : audit.scheduled(onward).destination;
  }
  for (const Diversion& diversion : diversions) {
    const FlightId id = diversion.flight;
    if (audit.movement(id)->landed_at.valid()) {
      continue;
    }
    const std::string& name = audit.scheduled(id).name;
    const Time due = audit.arrival_after(id, diversion.departed);
    if (diversion.departed > now) {
      audit.violation("diversion", "{} is diverted, but it has not left", name);
    } else if (diversion.landed > now && diversion.landed < due) {
      audit.violation("diversion", "{} reaches {} at {}, before it is due at {} at {}", name,
                      audit.code(diversion.airport), format_time(diversion.landed), audit.code(bound_for[id]),
                      format_time(due));
    } else if (std::ranges::none_of(network.alternates, [&](const Alternate& listed) {
                 return listed.airport == bound_for[id] && listed.alternate == diversion.airport;
               })) {
      audit.breach(true, "unlisted_alternate", "{} diverts to {}, which alternates.csv does not list for {}", name,
                   audit.code(diversion.airport), audit.code(bound_for[id]));
    }
  }
}

}  // namespace irops
