# What `cmake --install` and CPack deliver: the program, the library irops::irops with its headers, and the manual.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# One shared library, so that its users need none of our dependencies' headers.
add_library(irops_shared SHARED)
foreach(module IN ITEMS instances rulebook parallel lp branching pricing learning recovery studies report)
  target_sources(irops_shared PRIVATE $<TARGET_OBJECTS:irops_${module}>)
  target_link_libraries(irops_shared PRIVATE irops_${module})
endforeach()
target_compile_features(irops_shared PUBLIC cxx_std_20)
target_include_directories(irops_shared INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/irops>)
# Releases keep programs compiling, but not their binaries linking, so each has a library name of its own.
set_target_properties(irops_shared PROPERTIES OUTPUT_NAME irops EXPORT_NAME irops SOVERSION ${PROJECT_VERSION})
install(TARGETS irops)
install(TARGETS irops_shared EXPORT irops)

# The public headers of docs/architecture.md, and then whatever they include.
set(pending
  branching/branch_and_price.hpp branching/plugins.hpp branching/search.hpp branching/trace.hpp
  instances/checker.hpp instances/files.hpp instances/generator/generator.hpp instances/pins.hpp
  learning/model_file.hpp learning/rules.hpp learning/tuning.hpp
  recovery/learn.hpp recovery/solve.hpp report/report.hpp report/summary.hpp
)
set(installed "")
while(pending)
  list(POP_FRONT pending header)
  if(NOT header IN_LIST installed)
    list(APPEND installed ${header})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/irops/${folder})
    file(STRINGS ${header} included REGEX "^#include \"")
    list(TRANSFORM included REPLACE "^#include \"(.*)\"" "\\1")
    list(APPEND pending ${included})
  endif()
endwhile()

install(EXPORT irops FILE iropsConfig.cmake NAMESPACE irops:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/irops)
write_basic_package_version_file(iropsConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/iropsConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/irops)
install(FILES README.md LICENSE NOTICE.md TYPE DOC)
install(DIRECTORY docs examples rulesets TYPE DOC PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The irops authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
include(CPack)
