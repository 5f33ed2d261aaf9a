cmake_minimum_required(VERSION 3.22)
project(own_problem LANGUAGES CXX)

find_package(irops 0.1 REQUIRED)
foreach(example IN ITEMS bin_packing colouring)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE irops::irops)
endforeach()
