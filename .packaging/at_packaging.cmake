# CPack runs this before it makes a package.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

set(work ${CPACK_PACKAGE_DIRECTORY}/debian-extras)
file(REMOVE_RECURSE ${work})

function(run_tool)
  execute_process(COMMAND ${ARGV} WORKING_DIRECTORY ${work}
    RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE complaint
    OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${ARGV0} failed: ${status}\n${complaint}")
  endif()
  set(output "${output}" PARENT_SCOPE)
endfunction()

# CPack's own search would take in the MPI module, and so make MPI a requirement.
file(WRITE ${work}/debian/control "")
run_tool(dpkg-shlibdeps -O ${CPACK_SDNSCOPE_PROGRAM})
string(REPLACE "shlibs:Depends=" "" depends "${output}")
# The schema needs a newer SQLite than the linked symbols show.
string(REGEX MATCH "libsqlite3-0 \\(>= ([^)]*)\\)" by_symbols "${depends}")
if(by_symbols AND CMAKE_MATCH_1 VERSION_LESS CPACK_SDNSCOPE_SQLITE)
  string(REPLACE "${by_symbols}" "libsqlite3-0 (>= ${CPACK_SDNSCOPE_SQLITE})" depends "${depends}")
endif()
# libzip is loaded and not linked, so its package is found by its file.
run_tool(dpkg-query --search */${CPACK_SDNSCOPE_LIBZIP})
string(REGEX MATCH "^[^:,]+" libzip_package "${output}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${depends}, ${libzip_package}")

run_tool(date -R)
file(WRITE ${work}/doc/changelog "sdnscope (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Package of sdnscope ${CPACK_PACKAGE_VERSION}.

 -- ${CPACK_PACKAGE_CONTACT}  ${output}
")
run_tool(gzip -9n doc/changelog)
file(COPY ${CPACK_SDNSCOPE_SOURCE}/.packaging/copyright DESTINATION ${work}/doc)
run_tool(chmod 644 doc/changelog.gz doc/copyright)
set(CPACK_INSTALLED_DIRECTORIES ${work}/doc usr/share/doc/sdnscope)
