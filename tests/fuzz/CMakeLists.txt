# One target a reader. Each starts from the seeds, which all of them share.
foreach(reader table xlsx gml graphml json sndlib sndlib_xml nodes flows)
  string(TOUPPER ${reader} constant)
  add_executable(fuzz_${reader} fuzz_reader.c)
  target_compile_definitions(fuzz_${reader} PRIVATE READER=READER_${constant})
  target_link_libraries(fuzz_${reader} PRIVATE analyzer)
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus_${reader})
  add_test(NAME fuzz_${reader} COMMAND fuzz_${reader} -seed=1 -runs=6000 -max_len=2048 -timeout=20
    -dict=${CMAKE_CURRENT_SOURCE_DIR}/words.dict corpus_${reader} ${CMAKE_CURRENT_SOURCE_DIR}/seeds)
endforeach()
