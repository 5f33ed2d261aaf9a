irops_add_module(branching budget.cpp candidates.cpp decisions.cpp dive.cpp history.cpp master.cpp neighbourhood_search.cpp
                 perturbation.cpp relaxation.cpp rules.cpp search.cpp solved_node.cpp tree.cpp)
target_link_libraries(irops_branching PUBLIC irops_lp)
