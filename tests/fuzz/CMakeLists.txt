# One test for each choice of --input-format, and one for each side file. All share the seeds.
set(options_header ${PROJECT_SOURCE_DIR}/analyzer/formats/import_options.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${options_header})
file(READ ${options_header} options)
string(REPLACE "\\\n" "" options "${options}")
if(NOT options MATCHES "#define INPUT_FORMAT_CHOICES +(\"auto[^\n]*)")
  message(FATAL_ERROR "INPUT_FORMAT_CHOICES was not found in ${options_header}")
endif()
string(REGEX REPLACE "[\" ]" "" choices "${CMAKE_MATCH_1}")
string(REPLACE "|" ";" formats "${choices}")

add_executable(fuzz_reader fuzz_reader.c)
target_link_libraries(fuzz_reader PRIVATE analyzer PkgConfig::LIBZIP)
target_link_options(fuzz_reader PRIVATE -fsanitize=fuzzer)

foreach(name IN LISTS formats ITEMS nodes flows masters)
  string(MAKE_C_IDENTIFIER ${name} reader)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus_${reader})
  add_test(NAME fuzz_${reader} COMMAND fuzz_reader -seed=1 -runs=6000 -max_len=2048 -timeout=20
    -dict=${CMAKE_CURRENT_SOURCE_DIR}/words.dict corpus_${reader} ${CMAKE_CURRENT_SOURCE_DIR}/seeds)
  set_tests_properties(fuzz_${reader} PROPERTIES ENVIRONMENT SDNSCOPE_FUZZ_READER=${name})
endforeach()
