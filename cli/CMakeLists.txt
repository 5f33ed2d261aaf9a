# Each name is a file commands/<name>_command.cpp that defines add_<name>_commands. Help lists the commands in this order.
set(commands
  solve
  check
  report
  generate
  validate
  import
  roadef
  learn
  explain
  rules
  compare
  simulate
  export
  partition
  tree
)

foreach(command IN LISTS commands)
  string(APPEND declarations "void add_${command}_commands(Commands& commands);\n")
  string(APPEND calls "  add_${command}_commands(commands);\n")
endforeach()
configure_file(commands/all_commands.cpp.in all_commands.cpp @ONLY)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

irops_add_module(cli ${CMAKE_CURRENT_BINARY_DIR}/all_commands.cpp)
# Nothing here is worth optimising, and the option parser is slow to compile.
target_compile_options(irops_cli PRIVATE -O1)
target_link_libraries(irops_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})
target_link_libraries(irops_cli PUBLIC irops_learning irops_report)

# A wheel cannot count on the MPI that it was built with, and Open MPI leaks under the sanitizers.
if(IROPS_MPI AND NOT SKBUILD AND NOT IROPS_SANITIZE)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
  if(MPI_FOUND)
    set_source_files_properties(process/mpi_cluster.cpp PROPERTIES COMPILE_DEFINITIONS IROPS_HAS_MPI)
    target_link_libraries(irops_cli PRIVATE MPI::MPI_CXX)
  endif()
endif()

add_executable(irops main.cpp)
target_link_libraries(irops PRIVATE irops_cli)
# A plug-in may call the functions that its headers declare.
set_target_properties(irops PROPERTIES ENABLE_EXPORTS ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
