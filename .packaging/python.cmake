# The Python module. Its folder is chosen at installation, because --prefix may come only then.
# It lies three folders below the prefix, which is how the module finds its own program.
install(CODE "set(python_sources \"${PROJECT_SOURCE_DIR}/analyzer/python/sdnscope\")" COMPONENT python)
install(CODE [[
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
  set(python_folder "${prefix}/lib/python3/dist-packages")
  if(NOT prefix STREQUAL "/usr" OR NOT EXISTS /etc/debian_version)
    execute_process(COMMAND python3 -c
      "import site; print(*site.getsitepackages(), site.getusersitepackages(), sep=';', end='')"
      OUTPUT_VARIABLE searched_folders ERROR_QUIET)
    foreach(folder IN LISTS searched_folders)
      get_filename_component(its_prefix "${folder}/../../.." ABSOLUTE)
      if(its_prefix STREQUAL prefix)
        set(python_folder "${folder}")
        break()
      endif()
    endforeach()
  endif()
  file(GLOB python_files "${python_sources}/*.py" "${python_sources}/py.typed")
  file(INSTALL ${python_files} DESTINATION "${python_folder}/sdnscope"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
]] COMPONENT python)
