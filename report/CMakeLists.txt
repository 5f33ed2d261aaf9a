# The page's files become one string in the library. The scripts share a scope, in this order.
set(script_files page/common.js page/overview.js page/decisions.js page/flight.js page/timeline.js page/charts.js
                 page/actions.js page/main.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/page.html page/style.css ${script_files})
foreach(file IN LISTS script_files)
  file(READ ${file} text)
  string(APPEND script "${text}")
endforeach()
file(READ page/style.css style)
file(READ page/page.html page)
string(CONFIGURE "${page}" page @ONLY)
configure_file(page.cpp.in page.cpp @ONLY)

find_package(nlohmann_json REQUIRED)

irops_add_module(report ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
target_compile_definitions(irops_report PRIVATE IROPS_VERSION="${PROJECT_VERSION}")
target_compile_options(irops_report PRIVATE -O1)
target_link_libraries(irops_report PUBLIC irops_studies PRIVATE nlohmann_json::nlohmann_json)
