# Finds the libraries. One message names the packages of all that are missing.
set(missing_packages "")

function(need found package)
  if(NOT ${found})
    set(missing_packages "${missing_packages} ${package}" PARENT_SCOPE)
  endif()
endfunction()

set(oldest_sqlite 3.31) # for generated columns
set(linked_modules sqlite3>=${oldest_sqlite} gsl expat jansson nettle libutf8proc)
set(modules ${linked_modules} libzip)
set(packages libsqlite3-dev libgsl-dev libexpat1-dev libjansson-dev nettle-dev libutf8proc-dev libzip-dev)

find_package(OpenMP COMPONENTS C)
need(OpenMP_C_FOUND libomp-dev)
find_package(PkgConfig)
need(PKG_CONFIG_FOUND pkg-config)
if(PKG_CONFIG_FOUND)
  foreach(module IN LISTS modules)
    list(POP_FRONT packages package)
    string(MAKE_C_IDENTIFIER "MODULE_${module}" name)
    pkg_check_modules(${name} ${module})
    need(${name}_FOUND ${package})
  endforeach()
endif()
find_library(CSV_LIBRARY csv)
need(CSV_LIBRARY libcsv-dev)
if(missing_packages)
  message(FATAL_ERROR "Some of what sdnscope needs is missing. On Debian and Ubuntu, run:\n"
    "  sudo apt install${missing_packages}")
endif()

pkg_check_modules(LIBRARIES REQUIRED QUIET IMPORTED_TARGET ${linked_modules})
# libzip is not linked. It is loaded for workbooks, by the name that linking would have recorded.
pkg_check_modules(LIBZIP REQUIRED QUIET IMPORTED_TARGET libzip)
list(GET LIBZIP_LINK_LIBRARIES 0 libzip_file)
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${libzip_file} OUTPUT_VARIABLE libzip_headers)
if(NOT libzip_headers MATCHES "SONAME +([^ \n]+)")
  message(FATAL_ERROR "objdump found no soname in ${libzip_file}; libzip must be a shared library")
endif()
set(libzip_soname ${CMAKE_MATCH_1})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${libzip_file})
# For portable_wheel.py.
file(WRITE ${PROJECT_BINARY_DIR}/libzip.txt "${libzip_soname}\n${libzip_file}\n")
