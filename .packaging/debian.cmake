# The Debian package. What needs the built program is in at_packaging.cmake.
set(CPACK_GENERATOR DEB)
# Debian requires an address. The project has none, so this one is of a domain kept for examples.
set(CPACK_PACKAGE_CONTACT "The sdnscope maintainers <sdnscope@example.org>"
  CACHE STRING "The package's maintainer, as NAME <ADDRESS>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "flow set-up time and controller placement in SDN WANs")
set(CPACK_PACKAGE_DESCRIPTION
"sdnscope reads a wide-area network, compares hop-by-hop with source-routed
flow set-up, and finds the best sites for its controllers. It writes tables,
figures and a report.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, python3, python3-pandas")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, python3-networkx")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/postinst ${CMAKE_CURRENT_LIST_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_SDNSCOPE_PROGRAM ${PROJECT_BINARY_DIR}/sdnscope)
set(CPACK_SDNSCOPE_SQLITE ${oldest_sqlite})
set(CPACK_SDNSCOPE_LIBZIP ${libzip_soname})
set(CPACK_SDNSCOPE_SOURCE ${PROJECT_SOURCE_DIR})
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/at_packaging.cmake)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
