find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

Python_add_library(_core MODULE WITH_SOABI instances.cpp learning.cpp models.cpp module.cpp own_problems.cpp rules.cpp solving.cpp)
target_link_libraries(_core PRIVATE pybind11::headers irops_learning irops_report)
# The bindings only pass calls on, and are slow to compile.
target_compile_options(_core PRIVATE -O1 -fvisibility=hidden)

if(SKBUILD)
  install(TARGETS _core DESTINATION irops)
  install(TARGETS irops DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
