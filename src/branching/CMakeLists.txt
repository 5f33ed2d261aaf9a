irops_add_module(branching budget.cpp candidates.cpp decisions.cpp dive.cpp master.cpp neighbourhood_search.cpp
                 perturbation.cpp relaxation.cpp rules.cpp search.cpp tree.cpp)
target_link_libraries(irops_branching PUBLIC irops_lp)
