# Writes OUTPUT, the C definition of RESOURCES, from the comma-separated FILES under ROOT.
string(REPLACE "," ";" FILES "${FILES}")
set(arrays "")
set(rows "")
set(count 0)
foreach(path IN LISTS FILES)
  file(READ "${ROOT}/${path}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char file${count}[] = {${bytes}0};\n")
  string(APPEND rows "{\"${path}\", (const char *)file${count}},\n")
  math(EXPR count "${count} + 1")
endforeach()
file(WRITE "${OUTPUT}" "#include \"base/resource.h\"\n${arrays}"
  "const Resource RESOURCES[] = {\n${rows}};\nconst size_t RESOURCE_COUNT = ${count};\n")
