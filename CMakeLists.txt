cmake_minimum_required(VERSION 3.16)
set(release_file ${CMAKE_CURRENT_SOURCE_DIR}/analyzer/python/sdnscope/release.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${release_file})
file(READ ${release_file} release)
if(NOT release MATCHES "VERSION = \"([0-9.]+)\"\nDATE = \"([-0-9]+)\"")
  message(FATAL_ERROR "${release_file} must give VERSION, and DATE on the next line")
endif()
set(release_date ${CMAKE_MATCH_2})
project(sdnscope VERSION ${CMAKE_MATCH_1} LANGUAGES C
  DESCRIPTION "Flow set-up time and controller placement in software-defined WANs")

option(SDNSCOPE_WERROR "Treat warnings as errors" OFF)
option(SDNSCOPE_SANITIZE "Build with ASan and UBSan" OFF)
option(SDNSCOPE_FUZZ "Build the libFuzzer targets (needs Clang; implies the sanitizers)" OFF)
option(BUILD_TESTING "Build the tests, where cmocka is found" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-adds would make the last digits depend on the processor.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -ffp-contract=off)
add_compile_definitions(_GNU_SOURCE)
if(SDNSCOPE_WERROR)
  add_compile_options(-Werror)
endif()
if(SDNSCOPE_SANITIZE OR SDNSCOPE_FUZZ)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer -g1)
  add_link_options(${sanitizers})
endif()

include(.packaging/libraries.cmake)

file(GLOB resources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  data/*.csv queries/*.sql queries/*/*.sql reports/templates/*)
list(SORT resources)
string(REPLACE ";" "," resource_list "${resources}")
add_custom_command(OUTPUT resources.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFILES=${resource_list}
          -DOUTPUT=resources.c -P ${PROJECT_SOURCE_DIR}/analyzer/base/embed.cmake
  DEPENDS ${resources} analyzer/base/embed.cmake
  VERBATIM)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS analyzer/*.c)
list(FILTER library_sources EXCLUDE REGEX "/analyzer/cli/")
file(GLOB program_sources CONFIGURE_DEPENDS analyzer/cli/*.c analyzer/cli/commands/*.c)
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS analyzer/*_kernel.c)

add_library(analyzer STATIC ${library_sources} resources.c)
target_include_directories(analyzer PUBLIC analyzer ${LIBZIP_INCLUDE_DIRS})
set_source_files_properties(analyzer/formats/table/grid/libzip.c
  PROPERTIES COMPILE_DEFINITIONS SDNSCOPE_LIBZIP="${libzip_soname}")
# Only what the readers run guides the fuzzer; its counters would slow the solvers' tests manyfold.
if(SDNSCOPE_FUZZ)
  file(GLOB_RECURSE fuzzed_sources analyzer/formats/*.c analyzer/base/number.c analyzer/base/text.c)
  set_source_files_properties(${fuzzed_sources} PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endif()
target_link_libraries(analyzer PUBLIC PkgConfig::LIBRARIES ${CSV_LIBRARY} OpenMP::OpenMP_C m
  ${CMAKE_DL_LIBS})

# The library holds each kernel's portable build. On x86-64 they are built twice more.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  target_compile_definitions(analyzer PUBLIC SDNSCOPE_X86_KERNELS)
  set(flags_AVX2 -mavx2)
  set(flags_AVX512 -mavx512f)
  foreach(level AVX2 AVX512)
    add_library(kernels_${level} OBJECT ${kernel_sources})
    target_include_directories(kernels_${level} PRIVATE analyzer)
    target_compile_definitions(kernels_${level} PRIVATE KERNEL_${level})
    target_compile_options(kernels_${level} PRIVATE ${flags_${level}})
    target_sources(analyzer PRIVATE $<TARGET_OBJECTS:kernels_${level}>)
  endforeach()
endif()

add_executable(sdnscope ${program_sources})
target_link_libraries(sdnscope PRIVATE analyzer)
# Only these files see the version, so that a new one rebuilds little.
set_source_files_properties(analyzer/cli/cluster.c analyzer/cli/main.c analyzer/cli/record.c
  PROPERTIES COMPILE_DEFINITIONS SDNSCOPE_VERSION="${PROJECT_VERSION}")
set_source_files_properties(analyzer/cli/man_page.c PROPERTIES COMPILE_DEFINITIONS
  "SDNSCOPE_VERSION=\"${PROJECT_VERSION}\";SDNSCOPE_RELEASE_DATE=\"${release_date}\"")

include(GNUInstallDirs)
# A wheel takes this component alone.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
file(RELATIVE_PATH module_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX}/lib/sdnscope)
target_compile_definitions(sdnscope PRIVATE SDNSCOPE_MODULE_FOLDER="${module_folder}")
find_package(MPI QUIET COMPONENTS C)
if(MPI_C_FOUND)
  add_library(sdnscope-mpi MODULE analyzer/cli/mpi/module.c)
  set_target_properties(sdnscope-mpi PROPERTIES PREFIX "")
  target_include_directories(sdnscope-mpi PRIVATE analyzer)
  target_link_libraries(sdnscope-mpi PRIVATE MPI::MPI_C)
  # Debian wants every library to name the C library, though this one calls nothing in it.
  target_link_libraries(sdnscope-mpi PRIVATE -Wl,--no-as-needed c)
  add_dependencies(sdnscope sdnscope-mpi)
  install(TARGETS sdnscope-mpi DESTINATION lib/sdnscope)
endif()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

install(TARGETS sdnscope)
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET sdnscope POST_BUILD COMMAND sdnscope completion > sdnscope.bash
    BYPRODUCTS sdnscope.bash)
  install(FILES ${PROJECT_BINARY_DIR}/sdnscope.bash RENAME sdnscope
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()
# Debian wants manual pages compressed.
configure_file(docs/sdnscope.1 sdnscope.1 COPYONLY)
execute_process(COMMAND gzip -9nfk sdnscope.1 WORKING_DIRECTORY ${PROJECT_BINARY_DIR})
install(FILES ${PROJECT_BINARY_DIR}/sdnscope.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} FILES_MATCHING PATTERN "*.md")

include(.packaging/python.cmake)
include(.packaging/debian.cmake)
