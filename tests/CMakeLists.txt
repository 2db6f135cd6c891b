pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
find_package(Python3 COMPONENTS Interpreter)
if(NOT CMOCKA_FOUND OR NOT Python3_FOUND)
  message(STATUS "The tests need cmocka and Python 3, and are not built")
  return()
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC analyzer PkgConfig::CMOCKA)

file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source IN LISTS unit_tests)
  string(REGEX REPLACE "/test_(.*)\\.c" "_\\1" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# A file whose every test is skipped exits with 77.
file(GLOB command_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS command_tests)
  string(REGEX REPLACE ".*/test_(.*)\\.py" "cli_\\1" name ${script})
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B ${script})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
    "SDNSCOPE=$<TARGET_FILE:sdnscope>;SDNSCOPE_SANITIZED=$<OR:$<BOOL:${SDNSCOPE_SANITIZE}>,$<BOOL:${SDNSCOPE_FUZZ}>>")
  if(name MATCHES "install|examples|browser|open_vswitch")
    set_tests_properties(${name} PROPERTIES LABELS plain-build)
  endif()
endforeach()

# A new build folder knows no test's time. The longest start first, so that none runs alone at the end.
set_tests_properties(cli_pip_install cli_release_interface cli_reading_properties PROPERTIES COST 100)
set_tests_properties(cli_browser cli_depth cli_examples cli_options cli_release_values cli_simulate
  cli_sites cli_stability cli_steering cli_traffic cli_unused cli_usage PROPERTIES COST 30)

if(SDNSCOPE_FUZZ)
  add_subdirectory(fuzz)
endif()

# Built by the benchmark. Declared here so that the checks know how it compiles.
pkg_check_modules(IGRAPH QUIET IMPORTED_TARGET igraph)
if(IGRAPH_FOUND)
  add_executable(igraph_peer EXCLUDE_FROM_ALL bench/igraph_peer.c)
  target_link_libraries(igraph_peer PRIVATE PkgConfig::IGRAPH analyzer)
endif()
