# How every library and test program of the project is built.

add_library(irops_options INTERFACE)
target_include_directories(irops_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(irops_options INTERFACE -Wall -Wextra -Wpedantic -Wshadow)
# Without this, position-independent code may not inline its own functions.
target_compile_options(irops_options INTERFACE -fno-semantic-interposition)
# Designated initialisers leave members at their defaults on purpose.
target_compile_options(irops_options INTERFACE -Wno-missing-field-initializers)
if(IROPS_WERROR)
  target_compile_options(irops_options INTERFACE -Werror)
endif()
if(IROPS_SANITIZE)
  target_compile_options(irops_options INTERFACE -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_definitions(irops_options INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(irops_options INTERFACE -fsanitize=address,undefined)
endif()

# Adds those of the named folders under `parent` that have something to build.
function(irops_add_folders parent)
  foreach(folder IN LISTS ARGN)
    if(EXISTS ${PROJECT_SOURCE_DIR}/${parent}/${folder}/CMakeLists.txt)
      add_subdirectory(${parent}/${folder})
    endif()
  endforeach()
endfunction()

# The library irops_<name>, from every source in this folder and below but main.cpp, and any listed after the name.
function(irops_add_module name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(REMOVE_ITEM sources main.cpp)
  add_library(irops_${name} STATIC ${sources} ${ARGN})
  target_link_libraries(irops_${name} PUBLIC irops_options fmt::fmt)
endfunction()

# The test program <name>_tests for the library irops_<name>, from every *_test.cpp in this folder.
function(irops_add_tests name)
  include(GoogleTest)
  file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE irops_${name} irops_test_support GTest::gmock GTest::gtest_main)
  # Optimising the code of assertions takes longer than running it.
  target_compile_options(${name}_tests PRIVATE -O1)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# Runs test_<name>.py for each name. The variable IROPS holds the path of the program.
function(irops_add_python_tests)
  find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
  foreach(name IN LISTS ARGN)
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest --verbose test_${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT IROPS=${PROJECT_BINARY_DIR}/irops)
  endforeach()
endfunction()
