irops_add_module(parallel)
target_link_libraries(irops_parallel PUBLIC OpenMP::OpenMP_CXX)
