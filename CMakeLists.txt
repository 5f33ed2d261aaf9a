cmake_minimum_required(VERSION 3.22)
project(irops VERSION 0.2.0 DESCRIPTION "Airline recovery solver" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The same objects go into the program, the shared library and the Python module.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(IROPS_TESTS "Build the tests" ON)
option(IROPS_BENCHMARKS "Build the kernel benchmarks" OFF)
option(IROPS_PYTHON "Build the Python module, as pip does" OFF)
option(IROPS_MPI "Let irops learn run across machines, if MPI is found" ON)
option(IROPS_WERROR "Treat warnings as errors" OFF)
option(IROPS_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(IROPS_FUZZ "Link the fuzz targets with libFuzzer: see tests/fuzz/run" OFF)
option(IROPS_BUNDLE "Compile each folder as one translation unit: quicker from clean, slower after an edit" OFF)

include(cmake/Bundles.cmake)
include(cmake/Modules.cmake)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
  # GCC 12 sees an overlapping copy inside the standard library for any "literal" + std::string.
  target_compile_options(irops_options INTERFACE -Wno-restrict)
endif()
if(IROPS_SANITIZE)
  # Instrumented code compiles at -Og as fast as unoptimised, and in about half the time of -O1.
  target_compile_options(irops_options INTERFACE -Og)
endif()

find_package(fmt REQUIRED)
find_package(OpenMP REQUIRED)

# In order of dependency: a folder may use only those before it.
set(IROPS_MODULES instances rulebook parallel lp branching pricing learning recovery studies report cli)
irops_add_folders(. ${IROPS_MODULES})
if(IROPS_PYTHON)
  add_subdirectory(python)
endif()
if(NOT SKBUILD AND NOT IROPS_SANITIZE)
  include(cmake/Package.cmake)
endif()

if(IROPS_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  irops_add_folders(tests support ${IROPS_MODULES} compatibility fuzz tools)
endif()

if(IROPS_BENCHMARKS)
  find_package(benchmark REQUIRED)
  irops_add_folders(bench ${IROPS_MODULES})
  # Users build the examples by hand. These targets are for the linters.
  add_executable(recover examples/library/recover.cpp)
  target_link_libraries(recover PRIVATE irops_recovery)
  foreach(example IN ITEMS bin_packing colouring)
    add_executable(${example} examples/own_problem/${example}.cpp)
    target_link_libraries(${example} PRIVATE irops_branching)
  endforeach()
  add_library(weighted_rule MODULE examples/weighted_rule.cpp)
  target_link_libraries(weighted_rule PRIVATE irops_options)
endif()

if(IROPS_BUNDLE)
  irops_bundle_all()
endif()
