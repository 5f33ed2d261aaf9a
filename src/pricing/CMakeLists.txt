irops_add_module(pricing connection_limits.cpp copy_search.cpp day.cpp day_commitments.cpp duty_network.cpp duty_search.cpp
                 hold_costs.cpp rotation_timing.cpp timing_slack.cpp trip_search.cpp)
target_link_libraries(irops_pricing PUBLIC irops_instances)
