#pragma once

#include <limits>
#include <span>
#include <vector>

#include "pricing/timing_slack.hpp"
#include "rulebook/crew_state.hpp"

namespace irops {

/// What a crew pays for counting on a departure in [from, to].
struct TimeCharge {
  Time from;
  Time to;
  double cost = 0;
  CrewId deadheading;  ///< The one crew that pays it, as a passenger; not valid if whoever operates the flight pays.
};

/// One flight as the duty search sees it.
struct LegOffer {
  bool flown = false;
  Window window;
  Cruise cruise;
  FlightId next_on_aircraft;
  FamilyId family;  ///< Of the crews that may operate it; not valid if it needs none.
  double cover_dual = 0;
  std::vector<TimeCharge> charges;

  /// What the operator pays for holds beyond the charges. Its hurrying steps are among the charges.
  const TimingSlack* slack = nullptr;
  /// Deadheading crews pay no less than the operator. That is a fair guess at rows to come, but voids a bound.
  bool deadheads_pay = false;
  /// What a duty pays for each minute of holding the flight beyond the window's start, where no rows price holds.
  std::span<const float> hold_costs;

  // The branching decisions. They bind only the crew that operates the flight.
  FlightId required_next;
  bool has_required_previous = false;
  CrewId required_crew;
  Legs forbidden_next;
  std::vector<CrewId> forbidden_crews;

  [[nodiscard]] float hold_cost(Time departure) const {
    return hold_costs.empty() || departure <= window.earliest ? 0 : hold_costs[(departure - window.earliest).count()];
  }
};

/// A flight at its time in a plan, for deadheads alone. It may be held for as many minutes as `hold_costs` prices.
[[nodiscard]] LegOffer offer_at(const Day& day, FlightId id, const FlightPlan& flight, FlightId next_on_aircraft,
                                std::span<const float> hold_costs = {});

/// The connection network: each flight's window cut into nodes, linked along each airport's timeline. A node may be
/// boarded until its end and lands as if it left at its start, so paths over nodes bound real duties from below.
class DutyNetwork {
 public:
  /// A node lands as if it left at its start, so a wider one loosens the search's bound and a narrower one slows its
  /// pass.
  static constexpr Minutes kWidestNode{16};

  struct Node {
    FlightId flight;
    Time from;
    Time until;
    Time arrival;
    Time scheduled_arrival;
    AirportId destination;
    FamilyId family;
    CrewId required_crew;
    float operating_cost = 0;  ///< Charges less the cover_dual, at the node's start.
    float deadhead_cost = 0;
    float hold_cost = 0;  ///< Not owed by a crew that stays on its aircraft.
    // Links lead to nodes that end later, hence to lower indices. Index 0 is the end of every chain.
    int later_at_airport = 0;
    int later_worth_waiting_for = 0;  ///< At the airport.
    int later_of_flight = 0;
    int next_at_destination = 0;
    int next_on_aircraft = 0;
    int next_required = -1;  ///< -1 without a required follow-on.
    bool has_required_previous = false;
    bool worth_waiting_for = false;  ///< It is the flight's first node, or a charge ends at its start.
  };

  /// Where a crew can go on from a node after a rest.
  struct RestArcs {
    int at_destination = 0;
    int required = 0;
    // Its flight's, for a rest that ends with it.
    AirportId origin;
    Time scheduled_departure;
  };

  DutyNetwork(const Day& day, const Table<FlightId, LegOffer>& offers);
  /// Catches up with offers that have no charges or slack, and in which nothing else has changed.
  void update_cover_duals(const Day& day);

  [[nodiscard]] const LegOffer& offer(FlightId flight) const { return offers_[flight]; }
  [[nodiscard]] const Table<FlightId, LegOffer>& offers() const { return offers_; }
  /// By falling end, after the one at index 0.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  /// By node. Empty if no crew may rest.
  [[nodiscard]] const std::vector<RestArcs>& rest_arcs() const { return rest_arcs_; }
  /// The first node that can still be boarded at `ready`.
  [[nodiscard]] int first_at_airport(AirportId airport, Time ready) const;
  [[nodiscard]] int first_of_flight(FlightId flight, Time ready) const;
  /// The next node along an airport's timeline that is open at `ready` or worth waiting for.
  [[nodiscard]] int next_to_board(int node, Time ready) const {
    return nodes_[node].until < ready + kWidestNode ? nodes_[node].later_at_airport
                                                    : nodes_[node].later_worth_waiting_for;
  }

  /// Nodes' costs are floats. A sum of them along a duty is wrong by less than this.
  [[nodiscard]] double rounding_error() const { return rounding_error_; }
  [[nodiscard]] bool has_holds() const { return has_holds_; }
  [[nodiscard]] bool has_follow_ons() const { return has_follow_ons_; }

 private:
  void add_nodes(const Day& day, FlightId flight, std::vector<Node>& nodes) const;
  void append(const Day& day, Node node);
  void link(const Day& day, int index);
  void find_rounding_error(const Day& day);

  const Table<FlightId, LegOffer>& offers_;
  std::vector<Node> nodes_;
  std::vector<RestArcs> rest_arcs_;
  Table<AirportId, std::vector<std::pair<Time, int>>> timelines_;  ///< Ends and nodes, by falling end.
  Table<FlightId, int> first_node_;
  double rounding_error_ = 0;
  bool has_holds_ = false;
  bool has_follow_ons_ = false;
};

/// What a deadheading crew pays for counting on this departure. An invalid one asks for the operator's price.
[[nodiscard]] double time_charge(const LegOffer& offer, Time departure, CrewId deadheading);

/// What a duty pays for holding `flight` until `departure`. If it stays on the aircraft that it brought in at
/// `previous_departure`, it has already paid for the delay that the aircraft carries over.
[[nodiscard]] double hold_cost(const Day& day, const Table<FlightId, LegOffer>& offers, FlightId previous,
                               Time previous_departure, FlightId flight, Time departure);

}  // namespace irops
